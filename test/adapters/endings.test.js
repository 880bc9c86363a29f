// Responses that do not end by sending the whole page.
import { once } from 'node:events';
import { connect, constants } from 'node:http2';
import { caribou as forExpress } from 'caribou/express';
import { caribou as forFastify } from 'caribou/fastify';
import { caribou as forHono } from 'caribou/hono';
import { caribou as forKoa } from 'caribou/koa';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { listen, send } from '../support/http.js';
import { gate, turn } from '../support/streams.js';
import { view, viewsWith } from '../support/views.js';
import { FRAMEWORKS } from './frameworks.js';
import { serve } from './serve.js';

const STREAM = { stream: true };

let views;
beforeAll(async () => {
  ({ views } = await viewsWith({
    ...view('short', "p('é')"),
    ...view('slow', "h1('head'); defer(props.load, p)"),
    ...view('rows', "h1('head'); each(props.rows, (n) => p(n))"),
  }));
});

function endless() {
  const closed = gate();
  const next = () => turn().then(() => ({ value: 'row' }));
  const close = async () => {
    closed.resolve(true);
    return { done: true };
  };
  return { closed, rows: { [Symbol.asyncIterator]: () => ({ next, return: close }) } };
}

function setUp(name, props, status = 200) {
  const answer = () => ({ name, props, pageOptions: STREAM, status, headers: {} });
  return { views, answer, locals: () => ({}), options: { onError: vi.fn() } };
}

describe.each(FRAMEWORKS)('%s', (_, makeServer) => {
  test.each([
    ['HEAD', 200],
    ['GET', 204],
    ['GET', 304],
  ])('%s with status %i ends, and closes the list', async (method, status) => {
    const { rows, closed } = endless();
    const plan = setUp('rows', { rows }, status);
    const response = await send(`${await serve(await makeServer(plan))}/shop/page`, { method });
    expect([response.status, response.text, await closed]).toEqual([status, '', true]);
    expect(response.headers['content-length']).toBeUndefined();
    expect(plan.options.onError).not.toHaveBeenCalled();
  });

  test('a page with no waits may have status 204', async () => {
    const origin = await serve(await makeServer(setUp('short', {}, 204)));
    expect(await send(`${origin}/shop/page`)).toMatchObject({ status: 204, text: '' });
  });
});

// Express does not run on node:http2.
describe.each(FRAMEWORKS.slice(2))('%s over HTTP/2', (_, makeServer) => {
  async function request(plan, method = 'GET') {
    const server = await makeServer({ ...plan, http2: true });
    const client = connect((await listen(server)).origin);
    onTestFinished(() => {
      client.destroy();
      server.close();
    });
    const stream = client.request({ ':path': '/shop/page', ':method': method });
    stream.on('error', () => {});
    return { stream, code: new Promise((done) => stream.on('close', () => done(stream.rstCode))) };
  }

  test('a whole page ends cleanly', async () => {
    const { stream, code } = await request(setUp('slow', { load: () => turn().then(() => 'x') }));
    expect((await stream.toArray()).join('')).toBe('<h1>head</h1><p>x</p>');
    expect(await code).toBe(constants.NGHTTP2_NO_ERROR);
  });

  test('a failure after the first byte resets the stream', async () => {
    const load = gate();
    const plan = setUp('slow', { load });
    const { stream, code } = await request(plan);
    await once(stream, 'data');
    load.reject(new Error('late'));
    expect(await code).toBe(constants.NGHTTP2_INTERNAL_ERROR);
    expect(plan.options.onError.mock.calls.map(([error]) => error.message)).toEqual(['late']);
  });

  test.each(['GET', 'HEAD'])('the list is closed when %s is over', async (method) => {
    const { rows, closed } = endless();
    const { stream } = await request(setUp('rows', { rows }), method);
    await once(stream, 'response');
    if (method === 'GET') stream.close(constants.NGHTTP2_CANCEL);
    expect(await closed).toBe(true);
  });
});

const honoWith = (after, handler) =>
  new Hono()
    .use(async (c, next) => {
      await next();
      await after(c);
    })
    .use(forHono(views, { onError() {} }))
    .get('/', handler);

const replacedInHono = (props) =>
  honoWith(
    (c) => {
      c.res = c.text('other');
    },
    (c) => c.render('rows', props, STREAM),
  );

test.each(
  Object.entries({
    Express: (props) =>
      express()
        .use(forExpress(views))
        .get('/', (_, res) => {
          res.view('rows', props, STREAM);
          res.send('other');
        })
        .use((_error, _req, _res, _next) => {}),
    Fastify: (props) => {
      const app = fastify().register(forFastify, { views });
      app.addHook('onSend', async () => 'other');
      app.get('/', (_, reply) => reply.view('rows', props, STREAM));
      return app;
    },
    Hono: replacedInHono,
    Koa: (props) =>
      new Koa().use(forKoa(views)).use(async (ctx) => {
        await ctx.render('rows', props, STREAM);
        ctx.body = 'other';
      }),
  }),
)('%s closes the list of a response that is replaced', async (_, makeApp) => {
  const { rows, closed } = endless();
  const { text } = await send(await serve(makeApp({ rows })));
  expect([text, await closed]).toEqual(['other', true]);
});

describe('Hono', () => {
  test('closes the list without Node’s server, for HEAD and for a replaced response', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const [head, replaced] = [endless(), endless()];
    await replacedInHono({ rows: head.rows }).request('/', { method: 'HEAD' });
    expect(await head.closed).toBe(true);
    await replacedInHono({ rows: replaced.rows }).request('/');
    vi.advanceTimersByTime(5000);
    expect(await replaced.closed).toBe(true);
  });

  test.each([
    ['longer', (html) => `${html}<footer>more</footer>`],
    ['shorter', (html) => html.slice(0, 3)],
  ])('middleware may make the body %s', async (_, change) => {
    const after = async (c) => {
      c.res = new Response(change(await c.res.text()), c.res);
    };
    const origin = await serve(honoWith(after, (c) => c.render('short')));
    expect((await send(origin)).text).toBe(change('<p>é</p>'));
    expect((await send(origin, { method: 'HEAD' })).headers['content-length']).toBeUndefined();
  });

  test.each(['fails', 'loses its client'])('a cache cannot keep a page that %s', async (how) => {
    const load = gate();
    let copy;
    const after = (c) => {
      copy = c.res
        .clone()
        .text()
        .catch(() => 'refused');
    };
    const response = await fetch(
      await serve(honoWith(after, (c) => c.render('slow', { load }, STREAM))),
    );
    if (how === 'fails') load.reject(new Error('late'));
    else await response.body.cancel();
    expect(await copy).toBe('refused');
  });
});
