import { createServer } from 'node:http';
import helmet from '@fastify/helmet';
import { caribou as forExpress } from 'caribou/express';
import { caribou as forFastify } from 'caribou/fastify';
import { caribou as forHono } from 'caribou/hono';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { NONCE, secureHeaders } from 'hono/secure-headers';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { listen, send } from '../support/http.js';
import { typeErrors, wrongLines } from '../support/types.js';
import { view, viewsWith } from '../support/views.js';
import { FRAMEWORKS } from './frameworks.js';

let views;
beforeAll(async () => {
  const files = {
    'views/layouts/main/bou': '',
    'views/layouts/main/page.bou': "b(props.user, props.word); show('inner')",
    'views/framed/bou': '',
    'views/framed/inner.bou': 'i(props.user, props.word)',
    ...view('accent', "p('é')"),
    ...view('empty', 'div()'),
    ...view('link', "self.uriFor('/a', { b: 1 })"),
    ...view('request', 'const c = self.context(); c.method ?? c.req.method'),
    ...view('script', "javascript('1')"),
    ...view('broken', "p('start'); p(Symbol())"),
  };
  ({ views } = await viewsWith(files, { layout: 'main' }));
});

describe.each(FRAMEWORKS)('%s', (framework, makeServer) => {
  async function get(plan, { headers, method, ...setUp } = {}) {
    const answer = () => ({ status: 200, headers: {}, ...plan });
    const { origin, close } = await listen(
      await makeServer({ views, answer, locals: () => ({}), ...setUp }),
    );
    onTestFinished(close);
    return { origin, ...(await send(`${origin}/shop/page`, { headers, method })) };
  }

  test('pages of requests at the same time keep their own bytes', async () => {
    let count = 0;
    const wordOf = (index) => `${index};`.repeat(1 + ((index * 997) % 9000));
    const answer = () => ({
      status: 200,
      headers: {},
      name: 'framed',
      props: { word: wordOf(count++) },
    });
    const { origin, close } = await listen(await makeServer({ views, answer, locals: () => ({}) }));
    onTestFinished(close);
    const responses = await Promise.all(
      Array.from({ length: 30 }, () => send(`${origin}/shop/page`)),
    );
    const pages = responses.map(({ text }) => text);
    const expected = pages.map((_, index) => `<b>${wordOf(index)}</b><i>${wordOf(index)}</i>`);
    expect(pages.sort()).toEqual(expected.sort());
  });

  test('sends bytes with their length, and keeps the handler’s status and headers', async () => {
    expect(await get({ name: 'accent', status: 201, headers: { 'x-own': 'kept' } })).toMatchObject({
      status: 201,
      text: '<p>é</p>',
      headers: {
        'content-length': '9',
        'content-type': 'text/html; charset=utf-8',
        'x-own': 'kept',
      },
    });
  });

  test('around wraps the page, which keeps its options, and sees the request', async () => {
    const around = (page, c) => [c.method ?? c.req.method, page];
    for (const stream of [false, true]) {
      const plan = { name: 'empty', pageOptions: { format: 'xml', stream } };
      expect(await get(plan, { options: { around } })).toMatchObject({
        text: 'GET<div />',
        headers: { 'content-type': 'application/xml; charset=utf-8' },
      });
    }
  });

  test('answers HEAD', async () => {
    expect(await get({ name: 'accent' }, { method: 'HEAD' })).toMatchObject({
      text: '',
      headers: { 'content-length': '9' },
    });
  });

  test('types XML, unless the handler chose a type', async () => {
    const plan = { name: 'empty', pageOptions: { format: 'xml' } };
    expect(await get(plan)).toMatchObject({
      text: '<div />',
      headers: { 'content-type': 'application/xml; charset=utf-8' },
    });
    const own = await get({ ...plan, headers: { 'content-type': 'application/atom+xml' } });
    expect(own.headers['content-type']).toMatch(/^application\/atom\+xml/);
  });

  test('gives locals and frozen props to page and layout, as data', async () => {
    const props = Object.freeze({
      word: '!',
      layout: '../x',
      settings: {},
      cache: 1,
      indent: true,
    });
    const locals = () => Object.freeze({ user: 'u', word: 'yields' });
    expect((await get({ name: 'framed', props }, { locals })).text).toBe('<b>u!</b><i>u!</i>');
  });

  test('gives the request, and URLs under the mount path', async () => {
    expect((await get({ name: 'request' })).text).toBe('GET');
    const { origin, text } = await get({ name: 'link' });
    expect(text).toBe(`${origin}/shop/a?b=1`);
    expect(
      (await get({ name: 'link' }, { options: { baseUrl: 'https://example.org' } })).text,
    ).toBe('https://example.org/a?b=1');
  });

  test('believes a proxy only if the framework does', async () => {
    const headers = { 'x-forwarded-host': 'example.org:8443', 'x-forwarded-proto': 'https' };
    expect((await get({ name: 'link' }, { headers })).text).toMatch(/^http:\/\/127\.0\.0\.1:/);
    // Hono has no proxy setting.
    if (framework === 'Hono') return;
    expect((await get({ name: 'link' }, { headers, trustProxy: true })).text).toBe(
      'https://example.org:8443/shop/a?b=1',
    );
  });

  test('takes the nonce from locals or a function, never from props', async () => {
    const plan = { name: 'script', props: { nonce: 'prop', cspNonce: 'prop' } };
    expect((await get(plan)).text).toBe('<script>1</script>');
    expect((await get(plan, { locals: () => ({ cspNonce: 'a' }) })).text).toBe(
      '<script nonce="a">1</script>',
    );
    expect((await get(plan, { options: { nonce: () => 'b' } })).text).toBe(
      '<script nonce="b">1</script>',
    );
  });

  test.each([
    ['broken', 'INVALID_CONTENT'],
    ['nope', 'UNKNOWN_VIEW'],
  ])('hands the error of %s to the framework', async (name, code) => {
    expect(await get({ name })).toMatchObject({ status: 500, text: `handled ${code}` });
  });
});

test('Express’s render takes a callback', async () => {
  const app = express().use(forExpress(views));
  app.get('/', (_req, res) => res.render('accent', (_, html) => res.json({ html })));
  const { origin, close } = await listen(createServer(app));
  onTestFinished(close);
  expect(JSON.parse((await send(origin)).text)).toEqual({ html: '<p>é</p>' });
});

test('the nonces of Fastify’s and Hono’s security plugins are picked up', async () => {
  const onFastify = fastify()
    .register(helmet, { enableCSPNonces: true })
    .register(forFastify, { views });
  onFastify.get('/', (_request, reply) => reply.view('script'));
  const reply = await onFastify.inject('/');
  const onHono = new Hono().use(
    secureHeaders({ contentSecurityPolicy: { scriptSrc: [NONCE] } }),
    forHono(views),
  );
  const response = await onHono.get('/', (c) => c.render('script')).request('/');
  for (const [html, policy] of [
    [reply.body, reply.headers['content-security-policy']],
    [await response.text(), response.headers.get('content-security-policy')],
  ]) {
    expect(policy).toContain(`'nonce-${/nonce="(.+?)"/.exec(html)[1]}'`);
  }
});

test('what is neither views nor their promise is refused', () => {
  expect(() => forExpress({ views })).toThrow('the result of `loadViews()');
});

test('each adapter adds its method to the framework’s types', async () => {
  const source = `import express from 'express'; import fastify from 'fastify';
import { Hono } from 'hono'; import Koa from 'koa';
import * as e from 'caribou/express'; import * as f from 'caribou/fastify';
import * as h from 'caribou/hono'; import * as k from 'caribou/koa';
import { loadViews } from 'caribou/views';
const views = await loadViews({ autoReload: true });
express().use(e.caribou(views)).get('/', (_, res) => res.view('a', {}, { layout: false }));
fastify().register(f.caribou, { views }).get('/', (_, reply) => reply.view('a', { n: 1 }));
new Hono().use(h.caribou(views)).get('/', (c) => c.render('a', { n: 1 }, { indent: true }));
new Koa().use(k.caribou(views)).use((ctx) => ctx.render('a'));
express().get('/', (_, res) => res.view('a', {}, { layuot: false })); // wrong`;
  const packages = [
    'express',
    'fastify',
    'hono',
    'koa',
    '@types/express',
    '@types/koa',
    '@types/node',
  ];
  const errors = await typeErrors(
    { 'use.ts': source },
    { packages, options: { skipLibCheck: true, types: ['node'] } },
  );
  expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(wrongLines('use.ts', source));
});
