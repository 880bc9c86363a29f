import { html } from 'ghtml';
import { BASE_URL as base } from '../../data/site.js';
import { each } from './each.js';

const SECTIONS = [
  ['/products', 'Products'],
  ['/journal', 'Journal'],
  ['/basket', 'Basket'],
];

const navItem = ([path, label]) => html`
  <li class="nav-item"><a href="${base + path}" class="nav-link">${label}</a></li>`;

const account = (user) =>
  user
    ? html`<a href="${base}/users/${user.id}" class="account">${user.name}</a>`
    : html`<a href="${base}/sign-in" class="account">Sign in</a>`;

const layout = (
  { title = 'Oak & Linen', description = 'Things for the home and the garden.', user },
  content,
) => html`
  <!DOCTYPE html>
  <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="description" content="${description}">
      <meta property="og:title" content="${title}">
      <meta name="theme-color" content="#1f7a63">
      <title>${title}</title>
      <link rel="icon" href="/favicon.ico">
      <link rel="stylesheet" href="/css/vendor.css">
      <link rel="stylesheet" href="/css/site.css">
    </head>
    <body>
      <header class="site-header">
        <a href="${base}/" class="brand"><img src="/img/logo.svg" alt="Oak and Linen"></a>
        <nav aria-label="Main"><ul class="nav">!${each(SECTIONS, navItem)}</ul></nav>
        !${account(user)}
      </header>
      <main class="container">!${content}</main>
      <footer class="site-footer">
        <p>Delivery is free on orders over $50, and you may return anything within thirty days.</p>
        <a href="/privacy">Privacy</a>
        <a href="/terms">Terms</a>
      </footer>
      <script src="/js/vendor.js"></script>
      <script src="/js/site.js" defer></script>
    </body>
  </html>`;

const field = ({ name, label, type, value }) => html`
  <div class="field">
    <label for="${name}">${label}</label>
    <input class="input" id="${name}" name="${name}" type="${type}"!${value ? html` value="${value}"` : ''} required>
  </div>`;

export const signIn = (props) =>
  layout(
    props,
    html`
      <h1>Sign in</h1>
      !${props.error ? html`<p class="alert" role="alert">${props.error}</p>` : ''}
      <form method="post" action="${base}/sign-in">
        <input type="hidden" name="token" value="${props.token}">
        !${field({ name: 'email', label: 'Email', type: 'email', value: props.email })}!${field({ name: 'password', label: 'Password', type: 'password' })}
        <input type="submit" value="Sign in" class="btn btn-primary">
      </form>
      <p><a href="/reset">Forgot your password?</a></p>`,
  );

const commentItem = (comment) => html`
  <li class="comment" id="comment-${comment.id}">
    <a href="${base}/users/${comment.authorId}" class="author">${comment.author}</a>
    <p>${comment.text}</p>
  </li>`;

export const post = (props) =>
  layout(
    props,
    html`
      <article>
        <h1>${props.title}</h1>
        <div class="prose">!${props.content}</div>
      </article>
      <section class="comments">
        <h2>${props.comments.length} comments</h2>
        <ol>!${each(props.comments, commentItem)}</ol>
      </section>`,
  );

const tagItem = (tag) => html`<li><a href="/tags/${tag.id}" rel="tag">${tag.name}</a></li>`;

const card = (product) => html`
  <article class="!${product.onSale ? 'card sale' : 'card'}">
    <img src="${product.image}" alt="${product.name}" loading="lazy">
    <h2><a href="${base}/products/${product.slug}">${product.name}</a></h2>
    <p>${product.summary}</p>
    <p class="price">$${product.price}</p>
    <ul class="tags">!${each(product.tags, tagItem)}</ul>
  </article>`;

function pager({ pageNumber, pageCount }) {
  let links = '';
  for (let page = 1; page <= pageCount; page++) {
    links += html`<a href="${base}/products?page=${page}" class="!${page === pageNumber ? 'page current' : 'page'}">${page}</a>`;
  }
  return links;
}

export const listing = (props) =>
  layout(
    props,
    html`
      <h1>${props.title}</h1>
      <div class="grid">!${each(props.products, card)}</div>
      <nav class="pager">!${pager(props)}</nav>`,
  );
