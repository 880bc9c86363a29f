import { randomBytes, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { caribou } from 'caribou/express';
import { loadViews } from 'caribou/views';
import express, { type ErrorRequestHandler, type Request } from 'express';
import { alreadyPlaced, total } from './lib/checkout.ts';
import { isCrossSite } from './lib/cross-site.ts';
import { checkoutSchema, type Order } from './lib/orders.ts';
import type { Product } from './lib/product.ts';
import { countVisit } from './lib/visits.ts';
import { warehousesFor } from './lib/warehouses.ts';

// Props that the locals below supply, so that a handler need not.
declare module 'caribou/views' {
  interface ViewLocals {
    categories: string[];
    category: string;
    product: Product;
  }
}

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const HTMX = fileURLToPath(import.meta.resolve('htmx.org/dist/htmx.min.js'));
const products: Product[] = JSON.parse(readFileSync(here('products.json'), 'utf8'));
// In development errors show their code, so it has to be asked for, as `npm start` does.
const dev = process.argv.includes('--dev') || process.env.NODE_ENV === 'development';
const views = await loadViews({ root: here('views'), layout: 'main', dev, autoReload: dev });

const folded = (text: string): string => text.normalize('NFKC').toLowerCase();

function matches({ name, summary, tags }: Product, query: string): boolean {
  const text = folded([name, summary, ...tags].join(' '));
  return folded(query)
    .split(/[\s,]+/)
    .every((word) => text.includes(word));
}

const categories = [...new Set(products.map((product) => product.category))];
// There is no signing in: every visitor is the one customer, until the server stops.
const orders: Order[] = [];
const placedWith = (formId: string) => orders.findLast((order) => order.formId === formId);

export const app = express();
app.locals.categories = categories;

app.use((_req, res, next) => {
  res.locals.cspNonce = randomBytes(16).toString('base64');
  res.set(
    'Content-Security-Policy',
    `default-src 'self'; script-src 'nonce-${res.locals.cspNonce}'`,
  );
  next();
});
app.use(caribou(views));
app.use((req, res, next) =>
  isCrossSite(req) ? res.status(403).view('error', { status: 403 }) : next(),
);
app.use((req, res, next) => {
  // On Back a browser takes whatever it has stored for a URL, even a stale answer or a fragment.
  if (req.get('HX-Request')) res.set('Cache-Control', 'no-store');
  next();
});
app.use(express.static(here('public')));
app.get('/htmx.js', (_req, res) => res.sendFile(HTMX, { dotfiles: 'allow' }));

app.get('/', (req, res) => {
  const query = String(req.query.q ?? '');
  const category = categories.find((each) => each === req.query.category);
  const found = products.filter(
    (each) => (!category || each.category === category) && matches(each, query),
  );
  // htmx asks for the same URL as the form, and gets only the part that changes.
  const fragment = req.get('HX-Request') ? 'results' : undefined;
  res.vary('HX-Request').view('index', { category, query, products: found }, { fragment });
});

app.get('/stock', (_req, res) => {
  res.view('stock', { warehouses: warehousesFor(products) }, { stream: true });
});

app.get('/feed.xml', (_req, res) => res.view('feed', { products }));

app.param('slug', (_req, res, next, slug) => {
  res.locals.product = products.find((each) => each.slug === slug);
  res.locals.category = res.locals.product?.category;
  next(res.locals.product ? undefined : 'route');
});

app.get('/products/:slug', (req, res) => {
  countVisit(req.params.slug);
  res.view('product');
});

// Each copy of the form has an id, so that a double click differs from a second purchase.
const formIdOf = ({ query }: Request): string => (typeof query.form === 'string' ? query.form : '');

app.get('/checkout/:slug', (_req, res) => res.view('checkout', { formId: randomUUID() }));

app.get('/checkout/:slug/total', (req, res) =>
  res.view(() => total(res.locals.product, req.query.quantity)),
);

app.get('/placed/:formId', (req, res) => {
  const order = placedWith(req.params.formId);
  return order ? res.view(() => alreadyPlaced(order)) : res.sendStatus(204);
});

// `extended` nests the address for Zod. It would renumber names such as `qty[1]`, but this form has none.
app.post('/checkout/:slug', express.urlencoded({ extended: true }), (req, res) => {
  const product: Product = res.locals.product;
  // Zod reports a missing object once, and not for each of its fields.
  const values = { address: {}, ...req.body };
  const formId = formIdOf(req) || randomUUID();
  const again = { values, formId, placed: placedWith(formId) };
  if (values.update) return res.view('checkout', again);

  // A repeat is looked for first, since its order may have taken the last of the stock.
  const sent = JSON.stringify([product.slug, formIdOf(req), values]);
  const repeated = orders.find((order) => order.sent === sent);
  if (repeated) return res.redirect(303, `/account/orders/${repeated.number}`);

  const { data, error } = checkoutSchema(product.stock).safeParse(values);
  if (error) return res.status(422).view('checkout', { ...again, errors: error.issues });
  const number = orders.length + 1;
  orders.push({ ...data, number, product, formId, sent });
  product.stock -= data.quantity;
  res.redirect(303, `/account/orders/${number}`);
});

app.get('/account', (_req, res) => res.view('account/orders', { orders }));

app.get('/account/orders/:number', (req, res, next) => {
  const order = orders.find(({ number }) => String(number) === req.params.number);
  if (!order) return next();
  res.view('account/order', { orders, order });
});

app.use((_req, res) => res.status(404).view('not-found'));

const showError: ErrorRequestHandler = (error, _req, res, next) => {
  const status = error?.status >= 400 && error.status < 500 ? error.status : 500;
  if (res.headersSent || (dev && status === 500)) return next(error);
  if (status === 500) console.error(error);
  return res.status(status).view('error', { status });
};
app.use(showError);
