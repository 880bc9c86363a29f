// The props of the views of a small shop.
import { renderedMarkdown } from './kinds.js';
import { english } from './languages.js';
import { asIfFromDatabase, product } from './records.js';
import { phrase, sentence } from './text.js';

export const BASE_URL = 'https://shop.example.com';

function signedIn(random) {
  return {
    title: phrase(random, english, 2, 5),
    user: { id: random.between(1, 99_999), name: phrase(random, english, 2, 2) },
  };
}

/** It has no title and no user, so the layout's defaults apply. */
export function signIn(random) {
  return asIfFromDatabase({
    email: `${random.pick(english.words)}@example.com`,
    token: String(random.between(1e8, 1e9)),
    error: random.chance(0.5) ? sentence(random, english) : undefined,
  });
}

export function post(random) {
  return asIfFromDatabase({
    ...signedIn(random),
    description: sentence(random, english),
    content: renderedMarkdown(random, 3),
    comments: Array.from({ length: 10 }, () => ({
      id: random.between(1, 99_999),
      authorId: random.between(1, 99_999),
      author: phrase(random, english, 2, 2),
      text: random.several(1, 3, () => sentence(random, english)).join(' '),
    })),
  });
}

export function listing(random, count) {
  return asIfFromDatabase({
    ...signedIn(random),
    products: Array.from({ length: count }, () => product(random, english)),
    pageNumber: random.between(1, 5),
    pageCount: 5,
  });
}
