import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { caribou } from 'caribou/express';
import { loadViews } from 'caribou/views';
import express from 'express';
import type { Product } from './lib/product.ts';
import { countVisit } from './lib/visits.ts';
import { warehousesFor } from './lib/warehouses.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const HTMX = fileURLToPath(import.meta.resolve('htmx.org/dist/htmx.min.js'));
const products: Product[] = JSON.parse(readFileSync(here('products.json'), 'utf8'));
const views = await loadViews({
  root: here('views'),
  layout: 'main',
  autoReload: process.env.NODE_ENV !== 'production',
});

function matches({ name, summary, tags }: Product, query: string): boolean {
  return [name, summary, ...tags].some((text) => text.toLowerCase().includes(query.toLowerCase()));
}

const categories = [...new Set(products.map((product) => product.category))];

export const app = express();
app.locals.categories = categories;

app.use(express.static(here('public')));
app.get('/htmx.js', (_req, res) => res.sendFile(HTMX, { dotfiles: 'allow' }));
app.use((_req, res, next) => {
  res.locals.cspNonce = randomBytes(16).toString('base64');
  res.set(
    'Content-Security-Policy',
    `default-src 'self'; script-src 'nonce-${res.locals.cspNonce}'`,
  );
  next();
});
app.use(caribou(views));

app.get('/', (req, res) => {
  const query = String(req.query.q ?? '');
  const category = categories.find((each) => each === req.query.category);
  const found = products.filter(
    (each) => (!category || each.category === category) && matches(each, query),
  );
  // htmx asks for the same URL as the form, and gets only the part that changes.
  const fragment = req.get('HX-Request') ? 'results' : undefined;
  res
    .vary('HX-Request')
    .view('index', { title: category, category, query, products: found }, { fragment });
});

app.get('/stock', (_req, res) => {
  res.view('stock', { title: 'Stock', warehouses: warehousesFor(products) }, { stream: true });
});

app.get('/products/:slug', (req, res, next) => {
  const product = products.find(({ slug }) => slug === req.params.slug);
  if (!product) return next();
  countVisit(product.slug);
  res.render('product', { title: product.name, category: product.category, product });
});

app.use((_req, res) => res.status(404).render('not-found', { title: 'Not found' }));
