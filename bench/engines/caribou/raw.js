import { raw } from 'caribou';
import { article, div, h2, main, p } from 'caribou/html';

export function blog({ posts }) {
  main(() => {
    for (const post of posts) {
      article(() => {
        h2(post.title);
        p({ class: 'byline' }, 'By ', post.author);
        div({ class: 'prose' }, () => raw(post.html));
      });
    }
  });
}
