import { join } from 'node:path';
import { cached, createContext, defer, fragment, into, render, Template, urlFor } from 'caribou';
import { caribou as forExpress } from 'caribou/express';
import { javascript } from 'caribou/extended';
import { p } from 'caribou/html';
import { jsx } from 'caribou/jsx-runtime';
import { loadViews } from 'caribou/views';
import express from 'express';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { send } from '../support/http.js';
import { typeErrors, wrongLines } from '../support/types.js';
import { LAYOUT, view, viewsWith } from '../support/views.js';
import { FRAMEWORKS } from './frameworks.js';
import { serve } from './serve.js';

const FILES = {
  ...LAYOUT,
  'lib/link.js': `import { urlFor } from 'caribou'; import { a } from 'caribou/html';
    export const link = () => a({ href: urlFor('/b') });`,
  ...view('bare', "urlFor('/a', { b: 1 })"),
  ...view(
    'comment',
    `import { createMarkdown } from 'caribou/markdown';
    const text = createMarkdown((md) => md.disable('heading'));
    <div hx-vals={{ to: urlFor('/a') }}>{() => text('# a')}</div>`,
  ),
  ...view(
    'nested',
    `import { render, renderAsync } from 'caribou';
    cached('outer', () => render(() => render(() => cached('inner', () => urlFor('/a')))));
    defer(() => renderAsync(() => defer(Promise.resolve('/b'), (path) => urlFor(path))), (url) => url);`,
  ),
  'views/links/bou': '',
  'views/links/inner.bou': `import { link } from '../../lib/link.js';
    cached('links', () => { a({ href: urlFor('/a') }); link(); });
    defer(async () => urlFor('/c'), (url) => p(url, urlFor('/d')));`,
};
const linksAt = (at) =>
  `<main><a href="${at}/a"></a><a href="${at}/b"></a><p>${at}/c${at}/d</p></main>`;

const loaded = {};
beforeAll(async () => {
  loaded.plain = (await viewsWith(FILES, { compile: false })).views;
  loaded.compiled = (await viewsWith(FILES, { compile: true })).views;
});

describe.each(FRAMEWORKS)('%s', (framework, makeServer) => {
  /** Gives a function that answers one request with these arguments. */
  async function site(options, views = loaded.compiled) {
    let plan;
    const answer = () => ({ status: 422, headers: {}, ...plan });
    const locals = () => ({ cspNonce: 'n0' });
    const origin = await serve(await makeServer({ views, answer, locals, options }));
    return (name, props, pageOptions, headers) => {
      plan = { name, props, pageOptions };
      return send(`${origin}/shop/page`, { headers });
    };
  }

  test('a block goes through around, with the nonce and the request, and no layout', async () => {
    const token = createContext('none');
    class Method extends Template {
      page() {
        const context = this.context();
        return context.method ?? context.req.method;
      }
    }
    const get = await site({ around: (page) => token.provide(urlFor('/token'), page) });
    const response = await get(() => {
      p(token.get(), ' ', urlFor('/a', { q: 'x y' }), ' ', new Method().block());
      into('title', 'Left out');
      javascript('1');
    });
    expect(response).toMatchObject({
      status: 422,
      headers: { 'content-type': 'text/html; charset=utf-8' },
      text: '<p>/shop/token /shop/a?q=x+y GET</p><script nonce="n0">1</script>',
    });
  });

  test('a block takes options, and fails as a view does', async () => {
    const get = await site();
    const text = async (...args) => (await get(...args)).text;
    const late = () => defer(Promise.resolve('/a'), (path) => p(urlFor(path)));
    expect(await text(late, { stream: true })).toBe('<p>/shop/a</p>');
    expect(await text(jsx('b', { children: '<' }))).toBe('<b>&lt;</b>');
    expect(await text(() => p('a', () => fragment('x', 'b')), { fragment: 'x' })).toBe('b');
    expect((await get(() => p(), { format: 'xml' })).headers['content-type']).toMatch(/xml/);
    expect(await text(() => p(Symbol()))).toBe('handled INVALID_CONTENT');
    expect(await text(async () => 'a')).toMatch(/^handled [A-Z]/);
    for (const wrong of [[{ user: 'Ada' }], [{ layout: 'main' }], [{}, { stream: true }]])
      expect(await text(late, ...wrong)).toBe('handled INVALID_OPTION');
  });

  test.each(['plain', 'compiled'])('urlFor works in %s files and their modules', async (kind) => {
    const get = await site({}, loaded[kind]);
    expect((await get('bare')).text).toBe('/shop/a?b=1');
    expect((await get('links')).text).toBe(linksAt('/shop'));
    const baseUrl = 'https://example.org:8443/other/';
    expect((await get('links', {}, { baseUrl })).text).toBe(linksAt('/other'));
  });

  test('a render inside a page links as the page does', async () => {
    const get = await site();
    expect((await get('nested')).text).toBe('/shop/a/shop/b');
    expect((await get('nested', {}, { baseUrl: '/other' })).text).toBe('/other/a/other/b');
    expect((await get(() => render(() => urlFor('/a')))).text).toBe('/shop/a');
  });

  test.each(['plain', 'compiled'])('a %s file sends JSON and Markdown', async (kind) => {
    expect((await (await site({}, loaded[kind]))('comment')).text).toBe(
      '<div hx-vals="{&quot;to&quot;:&quot;/shop/a&quot;}"><p># a</p>\n</div>',
    );
  });

  test('the views may be a promise', async () => {
    const views = new Promise((resolve) => setTimeout(resolve, 30, loaded.compiled));
    expect((await (await site({}, views))('bare')).text).toBe('/shop/a?b=1');
  });

  test('views that fail to load are reported', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const started = site({}, loadViews({ root: join(import.meta.dirname, 'missing') }));
    if (framework === 'Fastify') return expect(started).rejects.toThrow(/missing/);
    const get = await started;
    expect(log.mock.calls).toMatchObject([[{ code: 'UNREADABLE' }]]);
    expect(await get('bare')).toMatchObject({ status: 500, text: 'handled UNREADABLE' });
  });

  test('the protocol that a proxy passes on cannot add to the path', async () => {
    const answer = () => ({ name: 'bare', status: 200, headers: {} });
    const views = loaded.compiled;
    const origin = await serve(
      await makeServer({ views, answer, locals: Object, trustProxy: true }),
    );
    for (const protocol of ['HTTPS', 'a/b', 'https://example.org/c']) {
      const headers = { 'x-forwarded-proto': protocol };
      expect((await send(`${origin}/shop/page`, { headers })).text).toBe('/shop/a?b=1');
    }
  });

  test.skipIf(framework === 'Hono')('a Host header cannot add to the path', async () => {
    const get = await site();
    expect((await get('bare', {}, undefined, { host: 'localhost/x' })).text).toBe('/shop/a?b=1');
  });
});

test('a cached block keeps one entry for each mount path', async () => {
  let runs = 0;
  const link = () => cached('mounted', () => p(urlFor('/a'), ++runs));
  const router = express.Router().get('/', (_req, res) => res.view(link));
  const origin = await serve(express().use(forExpress(loaded.plain)).use('/:tenant', router));
  const texts = [];
  for (const path of ['a', 'b', 'a']) texts.push((await send(`${origin}/${path}`)).text);
  expect(texts).toEqual(['<p>/a/a1</p>', '<p>/b/a2</p>', '<p>/a/a1</p>']);
});

test('handlers that send blocks do not share a cache key, and nor do applications', async () => {
  let runs = 0;
  const sending = (text) => (_req, res) => res.view(() => cached('nav', () => p(text, ++runs)));
  const application = (name) =>
    express()
      .use(forExpress(loaded.plain, { baseUrl: '/' }))
      .get('/admin', sending('admin'))
      .get('/', sending(name))
      .post('/', sending('posted'));
  const [one, two] = [await serve(application('one')), await serve(application('two'))];
  const texts = [];
  for (const [url, method] of [[`${one}/admin`], [one], [one, 'POST'], [two], [`${one}/?page=2`]])
    texts.push((await send(url, { method })).text);
  expect(texts.join('')).toBe('<p>admin1</p><p>one2</p><p>posted3</p><p>two4</p><p>one2</p>');
});

test('urlFor needs a render, and stays on the site', async () => {
  expect(() => urlFor('/a')).toThrow(/outside a render/);
  expect(render(() => urlFor('//example.org/a'))).toBe('/example.org/a');
  for (const [baseUrl, start] of [
    ['https://a.example//b.example', '/b.example'],
    ['https://a.example/\\b.example', '/%5Cb.example'],
    ['https://a.example', ''],
    ['/shop', '/shop'],
  ])
    expect(await loaded.plain.render('links', {}, { baseUrl })).toBe(linksAt(start));
});

test('the options are checked before the views have loaded', () => {
  expect(() => forExpress(new Promise(() => {}), { arund() {} })).toThrow(/Did you mean around/);
});

test('each adapter has types for a block and for a promise', async () => {
  const source = `import { urlFor } from 'caribou';
import { caribou as forExpress } from 'caribou/express';
import { caribou as forFastify } from 'caribou/fastify';
import { caribou as forHono } from 'caribou/hono';
import { a } from 'caribou/html';
import { caribou as forKoa } from 'caribou/koa';
import { loadViews } from 'caribou/views';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
const link = () => a({ href: urlFor('/a', { page: 2 }) });
express().use(forExpress(loadViews())).get('/', (_req, res) => res.view(link, { stream: true }));
fastify().register(forFastify, { views: loadViews() }).get('/', (_r, reply) => reply.view(link));
new Hono().use(forHono(loadViews())).get('/', (c) => c.render(link, { stream: true }));
new Koa().use(forKoa(loadViews())).use((ctx) => ctx.render(link));
express().get('/', (_req, res) => res.view(link, { layout: 'main' })); // wrong
express().get('/', (_req, res) => res.view(link())); // wrong
express().get('/', (_req, res) => res.view((props: { id: 1 }) => props.id)); // wrong
new Koa().use((ctx) => ctx.render(async () => 'a')); // wrong
urlFor(1); // wrong
`;
  const errors = await typeErrors(
    { 'app.mts': source },
    {
      packages: ['express', 'fastify', 'hono', 'koa', '@types'],
      options: { types: ['node'], skipLibCheck: true },
    },
  );
  expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(
    wrongLines('app.mts', source),
  );
});
