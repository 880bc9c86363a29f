import { caribou } from 'caribou/express';
import express, { type ErrorRequestHandler } from 'express';
import { assets } from './assets.ts';
import { isCrossSite } from './cross-site.ts';
import { entries, sign } from './guestbook.ts';
import { newPolicy } from './security.ts';
import { isDev } from './settings.ts';
import views from './views.ts';

export const app = express().disable('x-powered-by');
if (!isDev) app.set('env', 'production');

app.use((_req, res, next) => {
  const { nonce, headers } = newPolicy();
  res.locals.nonce = nonce;
  res.set(headers);
  next();
});
app.use(caribou(views, { assets, refresh: true }));
app.use((req, res, next) =>
  isCrossSite(req) ? res.status(403).view('error', { status: 403 }) : next(),
);
app.use(express.urlencoded({ extended: false, limit: '100kb' }));

app.get('/', (_req, res) => res.view('home'));

app.get('/guestbook', (_req, res) => res.view('guestbook', { entries }));

app.post('/guestbook', (req, res) => {
  const refused = sign(req.body);
  return refused ? res.status(422).view('guestbook', refused) : res.redirect(303, '/guestbook');
});

// Add routes above this line.
app.use((_req, res) => res.status(404).view('not-found'));

const showError: ErrorRequestHandler = (error, _req, res, next) => {
  if (res.headersSent) return next(error);
  const status = error?.status >= 400 && error.status < 500 ? error.status : 500;
  if (status === 500) console.error(error);
  return res.status(status).view('error', { status }, { error });
};
app.use(showError);
