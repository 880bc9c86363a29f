// ghtml escapes every value but one that follows a `!`: here, nested markup and constants.
import { html } from 'ghtml';
import { each } from './each.js';

const tagItem = (tag) => html`<li><a href="/tags/${tag.id}">${tag.name}</a></li>`;

const card = (product) => html`
  <article class="!${product.onSale ? 'card sale' : 'card'}" data-id="${product.id}">
    <a href="/products/${product.slug}">
      <img src="${product.image}" alt="${product.name}" loading="lazy">
      <h2>${product.name}</h2>
    </a>
    <p>${product.summary}</p>
    <p class="price">$${product.price}</p>
    <ul class="tags">!${each(product.tags, tagItem)}</ul>
  </article>`;

export const cards = ({ title, products }) => html`
  <main>
    <h1>${title}</h1>
    !${each(products, card)}
  </main>`;

const paragraph = (text) => html`<p>${text}</p>`;

const section = (chapter) => html`
  <section>
    <h2>${chapter.heading}</h2>
    !${each(chapter.paragraphs, paragraph)}
  </section>`;

export const prose = ({ title, chapters }) => html`
  <article>
    <h1>${title}</h1>
    !${each(chapters, section)}
  </article>`;

const tableRow = (row) => html`<tr><td>${row.id}</td><td>${row.message}</td></tr>`;

export const fortunes = ({ rows }) => html`
  <table>
    <thead><tr><th>id</th><th>message</th></tr></thead>
    <tbody>!${each(rows, tableRow)}</tbody>
  </table>`;
