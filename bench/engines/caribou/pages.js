import {
  a,
  article,
  h1,
  h2,
  img,
  li,
  main,
  p,
  section,
  table,
  tbody,
  td,
  th,
  thead,
  tr,
  ul,
} from 'caribou/html';

function card(product) {
  article({ class: product.onSale ? 'card sale' : 'card', 'data-id': product.id }, () => {
    a({ href: `/products/${product.slug}` }, () => {
      img({ src: product.image, alt: product.name, loading: 'lazy' });
      h2(product.name);
    });
    p(product.summary);
    p({ class: 'price' }, '$', product.price);
    ul({ class: 'tags' }, () => {
      for (const tag of product.tags) li(() => a({ href: `/tags/${tag.id}` }, tag.name));
    });
  });
}

export function cards({ title, products }) {
  main(() => {
    h1(title);
    for (const product of products) card(product);
  });
}

export function prose({ title, chapters }) {
  article(() => {
    h1(title);
    for (const chapter of chapters) {
      section(() => {
        h2(chapter.heading);
        for (const paragraph of chapter.paragraphs) p(paragraph);
      });
    }
  });
}

export function fortunes({ rows }) {
  table(() => {
    thead(() => {
      tr(() => {
        th('id');
        th('message');
      });
    });
    tbody(() => {
      for (const row of rows) {
        tr(() => {
          td(row.id);
          td(row.message);
        });
      }
    });
  });
}
