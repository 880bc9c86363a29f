import formbody from '@fastify/formbody';
import { caribou } from 'caribou/fastify';
import fastify, { type FastifyError, type FastifyReply } from 'fastify';
import { assets } from './assets.ts';
import { isCrossSite } from './cross-site.ts';
import { entries, sign } from './guestbook.ts';
import { newPolicy } from './security.ts';
import views from './views.ts';

export const app = fastify({
  bodyLimit: 100 * 1024,
  logger: { level: 'warn' },
  // A URL that cannot be read reaches no hook or plugin, so this reply has no `view`.
  frameworkErrors({ statusCode: status = 400 }, _request, reply: FastifyReply) {
    const { nonce, headers } = newPolicy();
    views.render('error', { status }, { nonce }).then(
      (page) => reply.code(status).headers(headers).type('text/html; charset=utf-8').send(page),
      (error) => reply.send(error),
    );
  },
});

await app.register(caribou, { views, assets, refresh: true });
await app.register(formbody);
app.addHook('onRequest', async (request, reply) => {
  const { nonce, headers } = newPolicy();
  reply.locals = { nonce };
  reply.headers(headers);
  if (isCrossSite(request.raw)) return reply.code(403).view('error', { status: 403 });
});

app.setNotFoundHandler((_request, reply) => reply.code(404).view('not-found'));

app.setErrorHandler<FastifyError>((error, request, reply) => {
  const { statusCode = 500 } = error;
  const status = statusCode >= 400 && statusCode < 500 ? statusCode : 500;
  if (status === 500) request.log.error(error);
  return reply.code(status).view('error', { status }, { error });
});

app.get('/', (_request, reply) => reply.view('home'));

app.get('/guestbook', (_request, reply) => reply.view('guestbook', { entries }));

app.post('/guestbook', (request, reply) => {
  const refused = sign(request.body);
  return refused ? reply.code(422).view('guestbook', refused) : reply.redirect('/guestbook', 303);
});
