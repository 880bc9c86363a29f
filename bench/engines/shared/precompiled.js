// The pages of elements.jsx in the form that the "precompile" JSX transform gives them. Preact and
// Hono recommend it for speed, but it ships with Deno, so its calls are written out here. The build
// points `jsx-runtime` at each library's own.
import { jsxAttr, jsxEscape, jsxTemplate } from 'jsx-runtime';

const tagItem = (tag) => jsxTemplate`
  <li><a ${jsxAttr('href', `/tags/${tag.id}`)}>${jsxEscape(tag.name)}</a></li>`;

const card = (product) => jsxTemplate`
  <article ${jsxAttr('class', product.onSale ? 'card sale' : 'card')} ${jsxAttr('data-id', product.id)}>
    <a ${jsxAttr('href', `/products/${product.slug}`)}>
      <img ${jsxAttr('src', product.image)} ${jsxAttr('alt', product.name)} loading="lazy">
      <h2>${jsxEscape(product.name)}</h2>
    </a>
    <p>${jsxEscape(product.summary)}</p>
    <p class="price">$${jsxEscape(product.price)}</p>
    <ul class="tags">${jsxEscape(product.tags.map(tagItem))}</ul>
  </article>`;

export const cards = ({ title, products }) => jsxTemplate`
  <main>
    <h1>${jsxEscape(title)}</h1>
    ${jsxEscape(products.map(card))}
  </main>`;

const paragraph = (text) => jsxTemplate`<p>${jsxEscape(text)}</p>`;

const section = (chapter) => jsxTemplate`
  <section>
    <h2>${jsxEscape(chapter.heading)}</h2>
    ${jsxEscape(chapter.paragraphs.map(paragraph))}
  </section>`;

export const prose = ({ title, chapters }) => jsxTemplate`
  <article>
    <h1>${jsxEscape(title)}</h1>
    ${jsxEscape(chapters.map(section))}
  </article>`;

const tableRow = (row) => jsxTemplate`
  <tr><td>${jsxEscape(row.id)}</td><td>${jsxEscape(row.message)}</td></tr>`;

export const fortunes = ({ rows }) => jsxTemplate`
  <table>
    <thead><tr><th>id</th><th>message</th></tr></thead>
    <tbody>${jsxEscape(rows.map(tableRow))}</tbody>
  </table>`;
