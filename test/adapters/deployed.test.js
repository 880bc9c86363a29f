// A site that is deployed with NODE_ENV unset, and with each framework's own error handler.
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { builtSite, site } from '../assets/site.js';
import { writeFiles } from '../support/files.js';
import { send } from '../support/http.js';
import { run, startServer } from '../support/process.js';
import { view } from '../support/views.js';

const PACKAGES = ['express', 'fastify', 'hono', '@hono/node-server', 'koa'];

/** Each mistake has the word PRIVATE beside it, and is logged with this place. */
const MISTAKES = {
  thrown: ['p(props.no.such); // PRIVATE', 'page.bou:1:'],
  guard: ["a({ onclick: 'x' }); // PRIVATE", 'page.bou:1:'],
  exposed: ["throw Object.assign(new Error('No'), { expose: true }); // PRIVATE"],
  hole: ['javascript`f("PRIVATE ${1}")`;', 'page.bou:1:'],
  syntax: ["p('PRIVATE' 1);", 'page.bou:1:'],
  pattern: ["p('PRIVATE'.replace(/(/, ''));", 'page.bou:1:'],
  decorator: ["p('PRIVATE'); const x = @dec 1; class A { @dec m() {} }", 'page.bou:1:'],
  missing: ["import './nothing.js'; // PRIVATE", 'page.bou:1:'],
  module: ["import '../../lib/syntax.js';", 'syntax.js:1:'],
  commonJs: ["import '../../lib/syntax.cjs';", 'syntax.cjs:1:'],
  typeScript: ["import '../../lib/syntax.ts';", 'syntax.ts:1:'],
  helper: ["import { fail } from '../../lib/fail.ts'; fail(); // PRIVATE", 'fail.ts:1:'],
  installed: ["import 'broken';", 'index.js:1:'],
  data: ["import data from '../../lib/data.json'; p(data);", 'data.json:1:'],
  late: [
    "p('top'); defer(new Promise((done) => setTimeout(done, 50)), () => p(props.no.such)); // PRIVATE",
    'page.bou:1:',
  ],
};

const FILES = {
  ...Object.assign({}, ...Object.entries(MISTAKES).map(([name, [page]]) => view(name, page))),
  'lib/syntax.js': "export const a = 'PRIVATE' 1;",
  'lib/syntax.cjs': "exports.a = 'PRIVATE' 1;",
  'lib/syntax.ts': "export const a: string = 'PRIVATE' 1;",
  'lib/fail.ts': 'export function fail() { null.x; } enum A {} // PRIVATE',
  'lib/data.json': '{ "key": PRIVATE }',
  'node_modules/broken/index.js': "exports.a = 'PRIVATE' 1;",
  'config.js': "export const key = 'PRIVATE';",
  'shop.sqlite': 'PRIVATE',
  'app.js': `import { once } from 'node:events';
    import { createServer } from 'node:http';
    import { getRequestListener } from '@hono/node-server';
    import { loadAssets } from 'caribou/assets';
    import { caribou as forExpress } from 'caribou/express';
    import { caribou as forFastify } from 'caribou/fastify';
    import { caribou as forHono } from 'caribou/hono';
    import { caribou as forKoa } from 'caribou/koa';
    import { loadViews } from 'caribou/views';
    import express from 'express';
    import fastify from 'fastify';
    import { Hono } from 'hono';
    import Koa from 'koa';

    const assets = await loadAssets();
    const views = await loadViews({ autoReload: true });
    const options = { assets, refresh: true };
    const page = (query) => [query.name, { assets }, { stream: 'stream' in query }];
    const onFastify = fastify({ logger: { level: 'error' } })
      .register(forFastify, { views, ...options })
      .get('/', (request, reply) => reply.view(...page(request.query)));
    const onHono = new Hono().use(forHono(views, options)).get('/', (c) => c.render(...page(c.req.query())));
    const handlers = {
      express: express().use(forExpress(views, options)).get('/', (req, res) => res.view(...page(req.query))),
      fastify: (await onFastify.ready()).routing,
      hono: getRequestListener(onHono.fetch),
      koa: new Koa()
        .use(forKoa(views, options))
        .use((ctx) => ctx.path === '/' && ctx.render(...page(ctx.query)))
        .callback(),
    };
    const server = createServer((req, res) => handlers[req.headers.framework](req, res));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    console.log('http://127.0.0.1:' + server.address().port);`,
};
const env = { ...process.env, NODE_ENV: undefined };

let server;
beforeAll(async () => {
  const cwd = await builtSite({}, PACKAGES);
  writeFiles(cwd, { ...FILES, 'dist/shop.sqlite': 'PRIVATE' });
  server = await startServer(['app.js'], { cwd, env });
  server.cwd = cwd;
});
afterAll(() => server?.stop());

describe.each(['express', 'fastify', 'hono', 'koa'])('%s', (framework) => {
  const headers = { framework, accept: 'text/html' };
  const get = (path) => send(server.origin, { path, headers });

  test('serves the build, and no other file', async () => {
    const { text } = await get('/?name=page');
    expect(text).not.toMatch(/@assets|caribou-refresh/);
    expect((await get(/src="(.*?\.js)"/.exec(text)[1])).status).toBe(200);
    for (const name of ['config.js', 'shop.sqlite', 'views/thrown/page.bou', '@vite/client'])
      for (const start of ['/', '/../', '/@assets/', `/@assets/@fs${server.cwd}/`]) {
        const { status, text } = await get(start + name);
        expect([status, text.includes('PRIVATE')], start + name).toEqual([404, false]);
      }
    for (const asked of ['script', '0.0.0'])
      expect((await get(`/page?caribou-refresh=${asked}`)).status).toBe(404);
  });

  test.each(Object.keys(MISTAKES))(
    'the error "%s" sends no source, and its place is logged',
    async (name) => {
      const logged = server.printed().length;
      const { status, text } = await get(`/?name=${name}`);
      expect(status).toBe(500);
      expect(text).not.toMatch(/PRIVATE|caribou-error/);
      const [, place = ''] = MISTAKES[name];
      await expect.poll(() => server.printed().slice(logged)).toContain(place);
    },
  );

  test('a stream that fails midway is cut, with no word of why', async () => {
    const response = await fetch(`${server.origin}/?name=late&stream`, { headers });
    let text = '';
    const read = async () => {
      for await (const chunk of response.body) text += Buffer.from(chunk);
    };
    await expect(read()).rejects.toThrow('terminated');
    expect(['', '<p>top</p>']).toContain(text);
  });
});

test('without a build it does not start, and names both ways out', async () => {
  const cwd = writeFiles(site(), {
    'app.js': `await (await import('caribou/assets')).loadAssets()`,
  });
  const { status, stderr } = await run(process.execPath, [join(cwd, 'app.js')], { cwd, env });
  expect(status).toBe(1);
  expect(stderr).toMatch(/run `vite build`.*set NODE_ENV=development/);
});
