// The data of each page.
import { english, nonLatinLanguages } from './languages.js';
import { phrase, sentence } from './text.js';

/** Strings built by joining are ropes inside V8. A database driver gives flat ones, as this does. */
export function asIfFromDatabase(record) {
  return JSON.parse(JSON.stringify(record));
}

export function product(random, language) {
  const id = random.between(1000, 999_999);
  return {
    id,
    slug: `${random.several(2, 3, () => random.pick(english.words)).join('-')}-${id}`,
    name: phrase(random, language, 2, 5),
    summary: sentence(random, language),
    image: `https://images.example.com/${id}.jpg${random.chance(0.25) ? '?w=320&h=240' : ''}`,
    price: (random.between(199, 49_999) / 100).toFixed(2),
    onSale: random.chance(0.3),
    tags: random.several(1, 4, () => ({
      id: random.between(1, 500),
      name: phrase(random, language, 1, 2),
    })),
  };
}

export function catalogue(random, count, languages = [english]) {
  return asIfFromDatabase({
    title: 'Home & garden',
    products: Array.from({ length: count }, () => product(random, random.pick(languages))),
  });
}

export function essay(random) {
  const paragraph = () => random.several(6, 16, () => sentence(random, english)).join(' ');
  return asIfFromDatabase({
    title: phrase(random, english, 4, 8),
    chapters: Array.from({ length: 8 }, () => ({
      heading: phrase(random, english, 2, 6),
      paragraphs: Array.from({ length: 5 }, paragraph),
    })),
  });
}

/** Thirteen short rows, one of them markup and one not in Latin script. */
export function fortuneTable(random) {
  const messages = [
    ...Array.from({ length: 11 }, () => sentence(random, english)),
    '<script>document.title = "A fortune is text, never code";</script>',
    sentence(random, random.pick(nonLatinLanguages)),
  ];
  const rows = messages.map((message, index) => ({ id: index + 1, message }));
  return asIfFromDatabase({ rows: rows.sort((a, b) => (a.message < b.message ? -1 : 1)) });
}
