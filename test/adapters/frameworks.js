// The same small application on each framework. `answer(url)` says what its one route should do.
import { createServer } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import fastifyCompress from '@fastify/compress';
import { createAdaptorServer } from '@hono/node-server';
import { caribou as forExpress } from 'caribou/express';
import { caribou as forFastify } from 'caribou/fastify';
import { caribou as forHono } from 'caribou/hono';
import { caribou as forKoa } from 'caribou/koa';
import expressCompression from 'compression';
import express5 from 'express';
import express4 from 'express4';
import fastify from 'fastify';
import { Hono } from 'hono';
import { compress as honoCompress } from 'hono/compress';
import Koa from 'koa';
import koaCompress from 'koa-compress';
import mount from 'koa-mount';

const onExpress =
  (express) =>
  ({ views, answer, locals, options, trustProxy, compress }) => {
    const shop = express();
    if (compress) shop.use(expressCompression({ threshold: 0 }));
    shop.use(forExpress(views, options));
    shop.get('/page', (req, res) => {
      const { name, props, pageOptions, status, headers } = answer(req.url);
      Object.assign(res.locals, locals());
      res.status(status).set(headers);
      if (pageOptions) res.view(name, props, pageOptions);
      else res.render(name, props);
    });
    const app = express().set('trust proxy', trustProxy).use('/shop', shop);
    app.use((error, _req, res, _next) => res.status(500).send(`handled ${error.code}`));
    return createServer(app);
  };

async function onFastify({ views, answer, locals, options, trustProxy, compress, http2 = false }) {
  const app = fastify({ trustProxy, http2 });
  if (compress) await app.register(fastifyCompress, { threshold: 0 });
  app.register(forFastify, { views, ...options });
  app.setErrorHandler((error, _request, reply) => reply.code(500).send(`handled ${error.code}`));
  const shop = async (scope) =>
    scope.get('/page', async (request, reply) => {
      const { name, props, pageOptions, status, headers } = answer(request.url);
      reply.locals = locals();
      return reply.code(status).headers(headers).view(name, props, pageOptions);
    });
  await app.register(shop, { prefix: '/shop' }).ready();
  return app.server;
}

function onHono({ views, answer, locals, options, compress, http2 }) {
  const shop = new Hono().get('/page', (c) => {
    const { name, props, pageOptions, status, headers } = answer(c.req.url);
    for (const [key, value] of Object.entries(locals())) c.set(key, value);
    for (const [key, value] of Object.entries(headers)) c.header(key, value);
    c.status(status);
    return c.render(name, props, pageOptions);
  });
  const app = new Hono();
  if (compress) app.use(honoCompress({ threshold: 0 }));
  app.use(forHono(views, options)).route('/shop', shop);
  app.onError((error, c) => c.text(`handled ${error.code}`, 500));
  return createAdaptorServer({
    fetch: app.fetch,
    overrideGlobalObjects: false,
    createServer: http2 ? createHttp2Server : createServer,
  });
}

function onKoa({ views, answer, locals, options, trustProxy, compress, http2 }) {
  const app = new Koa({ proxy: trustProxy });
  app.silent = true;
  app.use((ctx, next) =>
    next().catch((error) => {
      ctx.status = 500;
      ctx.body = `handled ${error.code}`;
    }),
  );
  if (compress) app.use(koaCompress({ threshold: 0 }));
  app.use(forKoa(views, options));
  app.use(
    mount('/shop', (ctx) => {
      const { name, props, pageOptions, status, headers } = answer(ctx.url);
      Object.assign(ctx.state, locals());
      ctx.status = status;
      ctx.set(headers);
      return ctx.render(name, props, pageOptions);
    }),
  );
  return (http2 ? createHttp2Server : createServer)(app.callback());
}

export const FRAMEWORKS = [
  ['Express 4', onExpress(express4)],
  ['Express 5', onExpress(express5)],
  ['Fastify', onFastify],
  ['Hono', onHono],
  ['Koa', onKoa],
];
