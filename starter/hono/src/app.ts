import { caribou } from 'caribou/hono';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { csrf } from 'hono/csrf';
import { HTTPException } from 'hono/http-exception';
import { assets } from './assets.ts';
import { entries, sign } from './guestbook.ts';
import { newPolicy } from './security.ts';
import views from './views.ts';

export const app = new Hono<{ Variables: { nonce: string } }>();

app.use((c, next) => {
  const { nonce, headers } = newPolicy();
  c.set('nonce', nonce);
  for (const [name, value] of Object.entries(headers)) c.header(name, value);
  return next();
});
app.use(caribou(views, { assets, refresh: true }));
app.use(csrf());
app.use(bodyLimit({ maxSize: 100 * 1024 }));

app.notFound((c) => {
  c.status(404);
  return c.render('not-found');
});

app.onError((error, c) => {
  const status = error instanceof HTTPException ? error.status : 500;
  if (status >= 500) console.error(error);
  c.status(status);
  return c.render('error', { status }, { error });
});

app.get('/', (c) => c.render('home'));

app.get('/guestbook', (c) => c.render('guestbook', { entries }));

app.post('/guestbook', async (c) => {
  const body = await c.req.parseBody({ all: true }).catch((cause) => {
    throw new HTTPException(400, { cause });
  });
  const refused = sign(body);
  if (!refused) return c.redirect('/guestbook', 303);
  c.status(422);
  return c.render('guestbook', refused);
});
