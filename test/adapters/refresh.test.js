import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { caribou } from 'caribou/express';
import { loadViews } from 'caribou/views';
import express from 'express';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { sendFailure } from '../../dist/adapters/refresh/node.js';
import { outdatePages } from '../../dist/adapters/refresh/pages.js';
import { describeInChromium } from '../support/browser.js';
import { projectWith, writeFiles } from '../support/files.js';
import { send } from '../support/http.js';
import { FRAMEWORKS } from './frameworks.js';
import { serve } from './serve.js';

const FILES = {
  'lib/badge.js': `import { b } from 'caribou/html'; export const badge = () => b('old');`,
  'public/site.css': 'p { color: red }',
  'views/page/bou.bou': '',
  'views/page/page.bou': `import { badge } from '../../lib/badge.js';\ndoctype(); p('one'); badge();`,
  'views/late/bou.bou': '',
  'views/late/page.bou': `p('start');\ndefer(new Promise((done) => setTimeout(done, 20)), () => p(props.no.such));`,
  'views/missing/bou.bou': '',
  'views/missing/page.bou': `throw Object.assign(new Error('gone'), { status: 404, code: 'GONE' });`,
  'views/based/bou.bou': `template('page', () => { base({ href: '/' }); p('one'); });`,
  'lib/broken.js': `export function broken(user) {\n  return user.name;\n}`,
  'views/broken/bou.bou': `import { broken } from '../../lib/broken.js';\ntemplate('page', () => p(broken()));`,
  'views/feed/bou.bou': `options({ format: 'xml' }); template('page', () => renderTag('feed'));`,
};
const PLAIN = '<!DOCTYPE html><p>one</p><b>old</b>';
const VISIT = { headers: { accept: 'text/html' } };
const POLICY = { 'content-security-policy': "default-src 'nonce-abcd'; connect-src 'self'" };

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function start(
  makeServer,
  { dev = true, autoReload = true, refresh = true, headers = POLICY } = {},
) {
  const folder = projectWith(FILES);
  const views = await loadViews({ root: join(folder, 'views'), dev: dev ?? undefined, autoReload });
  const answer = (url) => {
    const query = new URL(url, 'http://site').searchParams;
    const pageOptions = { stream: query.has('stream') };
    return { name: query.get('name') ?? 'page', pageOptions, status: 200, headers };
  };
  const locals = () => ({ nonce: 'abcd' });
  const server = await makeServer({ views, answer, locals, options: { refresh }, compress: true });
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  return { folder, server, logged, url: `${await serve(server)}/shop/page` };
}

/** Resolves once the page listens. `told` then gives all that it is sent. */
async function listenAs(url) {
  const [, version] = /data-version="(.*?)"/.exec((await send(url, VISIT)).text);
  const response = await fetch(`${url}?caribou-refresh=${version}`);
  return { version, told: response.text() };
}

describe.each(FRAMEWORKS)('%s', (_, makeServer) => {
  test('only a page that a browser visits gets the script, with its nonce', async () => {
    const { url } = await start(makeServer);
    const visited = await send(url, VISIT);
    expect(visited.text).toMatch(/^<!DOCTYPE.*<\/b><script [^>]* nonce="abcd">[^<]*<\/script>$/);
    expect(visited.headers['cache-control']).toContain('no-store');
    expect((await send(`${url}?stream`, VISIT)).text).toMatch(/<\/b><script.*<\/script>$/s);
    for (const headers of [
      {},
      { accept: 'text/html', 'hx-request': 'true' },
      { accept: 'text/html', 'sec-fetch-dest': 'empty' },
    ])
      expect((await send(url, { headers })).text).toBe(PLAIN);
    expect((await send(`${url}?name=feed`, VISIT)).text).toBe('<feed />');
  });

  test('a page that is sent as another type is left alone', async () => {
    const { url } = await start(makeServer, { headers: { 'content-type': 'text/plain' } });
    expect((await send(url, VISIT)).text).toBe(PLAIN);
  });

  test("an error that has a status, or that no browser sees, is the application's", async () => {
    const { url } = await start(makeServer);
    expect((await send(`${url}?name=missing`, VISIT)).text).toBe('handled GONE');
    expect((await send(`${url}?name=nope`)).text).toBe('handled UNKNOWN_VIEW');
    const shown = await send(`${url}?name=%3Cnope%3E`, VISIT);
    expect(shown.status).toBe(500);
    expect(shown.text).toContain('There is no view "&lt;nope&gt;"');
  });

  test.each([
    ['in production', { dev: null }, 'production'],
    ['with NODE_ENV unset', { dev: null }, undefined],
    ['with dev: false', { dev: false }, 'development'],
    ['for views that do not reload', { autoReload: false }, 'development'],
    ['unless it is asked for', { refresh: false }, 'development'],
  ])('nothing is reachable %s', async (_, options, environment) => {
    vi.stubEnv('NODE_ENV', environment);
    const { url } = await start(makeServer, options);
    for (const query of ['', '?caribou-refresh=script', '?caribou-refresh=0.0.0'])
      expect((await send(url + query, VISIT)).text).toBe(PLAIN);
    expect((await send(`${url}?name=nope`, VISIT)).text).toBe('handled UNKNOWN_VIEW');
  });

  test('a page that listens does not keep the server from closing, and logs nothing', async () => {
    const { url, server, logged } = await start(makeServer);
    const { told } = await listenAs(url);
    const ended = told.catch(() => '');
    await once(server.close(), 'close');
    expect(await ended).not.toContain('changed');
    expect(logged).not.toHaveBeenCalled();
  });
});

describe('what counts as a change', () => {
  const [[, onExpress]] = FRAMEWORKS;

  test.each([
    ['a new view', (folder) => writeFiles(folder, { 'views/new/bou.bou': '' })],
    ['a removed file', (folder) => rmSync(join(folder, 'views/late/page.bou'))],
    ['a file in public', (folder) => writeFiles(folder, { 'public/site.css': 'p {}' })],
  ])('%s', async (_, change) => {
    const { url, folder } = await start(onExpress);
    const { told } = await listenAs(url);
    change(folder);
    expect(await told).toContain('data: changed');
  });

  test('a folder or a file that is named', async () => {
    const other = projectWith({ 'css/a.css': '', 'b.css': '' });
    const watch = ['css', 'b.css', 'absent'].map((name) => join(other, name));
    const { url } = await start(onExpress, { refresh: { watch } });
    for (const name of ['css/a.css', 'b.css', 'absent/c.css']) {
      const { told } = await listenAs(url);
      writeFiles(other, { [name]: 'p {}' });
      expect(await told).toContain('data: changed');
    }
  });

  test.each([
    ['a missing module', { 'lib/new.js': '' }],
    ['a setting', { 'package.json': '{ "type": "module", "private": true }' }],
  ])('for an error, %s', async (_, files) => {
    const { url, folder } = await start(onExpress);
    writeFiles(folder, { 'views/page/page.bou': `import '../../lib/new.js';` });
    const { told } = await listenAs(url);
    writeFiles(folder, files);
    expect(await told).toContain('data: changed');
  });

  test('but not a module that another page is the first to import', async () => {
    const { url, folder, server } = await start(onExpress);
    writeFiles(folder, { 'lib/new.js': '', 'views/late/page.bou': `import '../../lib/new.js';` });
    const { told } = await listenAs(url);
    expect((await send(`${url}?name=late`)).status).toBe(200);
    await sleep(600);
    server.close();
    await expect(told).rejects.toThrow('terminated');
  });

  test('a view that is saved with a route waits for the restart', async () => {
    const { url, folder } = await start(onExpress);
    const { told } = await listenAs(url);
    const savedAt = Date.now();
    writeFiles(folder, { 'src/app.ts': '', 'views/page/page.bou': `p('two')` });
    await told;
    expect(Date.now() - savedAt).toBeGreaterThan(350);
  });

  test('a restart', async () => {
    const { url } = await start(onExpress);
    const { version, told } = await listenAs(url);
    told.catch(() => {});
    const older = version.replace(/\d+/, '1000');
    expect((await send(`${url}?caribou-refresh=${older}`)).text).toContain('data: changed');
  });
});

test('text for a callback gets no script, and a wrong option is refused', async () => {
  const views = await loadViews({
    root: join(projectWith(FILES), 'views'),
    dev: true,
    autoReload: true,
  });
  const app = express().use(caribou(views, { refresh: true }));
  app.get('/', (_req, res) => res.render('page', (_error, text) => res.json(text)));
  expect(JSON.parse((await send(await serve(app), VISIT)).text)).toBe(PLAIN);
  expect(() => caribou(views, { refresh: 'public' })).toThrow('true or { watch: [folders] }');
});

async function expressWith(folder, before = (_req, _res, next) => next()) {
  const views = await loadViews({ root: join(folder, 'views'), dev: true, autoReload: true });
  return express().use(before, caribou(views, { refresh: true }));
}

test("an error in a module marks the module's line", async () => {
  const { url } = await start(FRAMEWORKS[0][1]);
  const { text } = await send(`${url}?name=broken`, VISIT);
  expect(text).toMatch(/at \S*broken\.js:2:15\n.*\n&gt; 2 \| {3}return user\.name/);
  expect(text).not.toContain('| template(');
});

test("a handler's error is shown in place of the view that reports it, to a browser alone", async () => {
  const folder = projectWith(FILES);
  const { broken } = createRequire(import.meta.url)(join(folder, 'lib/broken.js'));
  const app = (await expressWith(folder))
    .get('/', () => broken())
    .get('/gone', (_req, _res, next) => next({ status: 410 }))
    .use((error, _req, res, _next) => res.view('page', {}, { error }));
  const origin = await serve(app);
  expect((await send(origin, VISIT)).text).toMatch(/&gt; 2 \| {3}return user\.name/);
  expect((await send(origin)).text).toBe(PLAIN);
  expect((await send(`${origin}/gone`, VISIT)).text).toContain(PLAIN);
});

describeInChromium('in a browser', (newPage) => {
  async function open(url) {
    const page = await newPage();
    onTestFinished(() => page.close());
    const seen = { loads: 0, violations: [] };
    page.on('request', (request) => request.isNavigationRequest() && seen.loads++);
    page.on('console', (each) => /Policy/.test(each.text()) && seen.violations.push(each.text()));
    await page.goto(url);
    return { page, seen };
  }

  test.each(FRAMEWORKS)('%s: edits and errors arrive, one load each', async (_, makeServer) => {
    const { url, folder } = await start(makeServer);
    const { page, seen } = await open(url);
    const edit = (name, from, to) => writeFiles(folder, { [name]: FILES[name].replace(from, to) });
    edit('views/page/page.bou', 'one', 'two');
    await page.getByText('two').waitFor();
    edit('views/page/page.bou', "p('one')", "p('</pre>' +)");
    await page.getByText(/page\.bou:2.*p\('<\/pre>' \+\)/s).waitFor();
    edit('views/page/page.bou', 'one', 'mended');
    await page.getByText('mended').waitFor();
    expect(await page.locator('#caribou-error').count()).toBe(0);
    expect(seen).toEqual({ loads: 4, violations: [] });
  });

  test.each(FRAMEWORKS)('%s: a late error covers a stream, and clears', async (_, makeServer) => {
    const headers = { 'content-security-policy': "default-src 'self'" };
    const { url, folder } = await start(makeServer, { headers });
    const { page, seen } = await open(`${url}?name=late&stream`);
    await page.getByText(/late.page\.bou:2.*props\.no\.such/s).waitFor();
    writeFiles(folder, { 'views/late/page.bou': `p('mended')` });
    await page.getByText('mended').waitFor();
    expect(seen).toEqual({ loads: 2, violations: [] });
  });

  test.each([
    ['no policy', undefined],
    ["a policy of 'self'", "default-src 'self'"],
  ])('a mounted page with a base and a token refreshes, under %s', async (_, policy) => {
    const folder = projectWith(FILES);
    const shop = await expressWith(folder, (req, res, next) => {
      if (policy) res.set('content-security-policy', policy);
      return req.query.token === 'a b' ? next() : res.sendStatus(403);
    });
    shop.get('/page', (_req, res) => res.view('based'));
    const { page, seen } = await open(
      `${await serve(express().use('/shop', shop))}/shop/page?token=a%20b#top`,
    );
    const name = 'views/based/bou.bou';
    writeFiles(folder, { [name]: FILES[name].replace('one', 'two') });
    await page.getByText('two').waitFor();
    expect(seen).toEqual({ loads: 2, violations: [] });
  });

  test('a page says that a module is edited, until the server runs what is saved', async () => {
    const { url, folder } = await start(FRAMEWORKS[0][1]);
    const { page } = await open(url);
    const name = 'lib/badge.js';
    writeFiles(folder, { [name]: FILES[name].replace('old', 'new') });
    await page.getByText(/badge\.js was edited/).waitFor();
    writeFiles(folder, { [name]: FILES[name] });
    await page.getByText('old', { exact: true }).waitFor();
    expect(await page.locator('#caribou-error').count()).toBe(0);
  });

  test('a page follows a server that died as soon as it had sent it', async () => {
    const folder = projectWith(FILES);
    let isDead = false;
    const app = await expressWith(folder, (req, _res, next) =>
      isDead ? req.socket.destroy() : next(),
    );
    app.get('/', (req, res) => {
      isDead = !req.headers.cookie;
      res.cookie('seen', '1').view('page');
    });
    const { page } = await open(await serve(app));
    writeFiles(folder, { 'views/page/page.bou': `p('two')` });
    isDead = false;
    await page.getByText('two').waitFor();
    expect(await page.locator('p').count()).toBe(1);
  });

  test('a host shows why its application does not load, until it has reloaded', async () => {
    let error = Object.assign(new Error('\x1b[31mUnexpected\x1b[0m <b>'), { frame: '1 | let' });
    const { page } = await open(
      await serve(createServer((req, res) => sendFailure(req, res, error))),
    );
    expect(await page.locator('pre').first().textContent()).toBe('Error: Unexpected <b>\n1 | let');
    error = new Error('Another');
    outdatePages();
    await page.getByText('Error: Another').waitFor();
  });

  test('a form is not posted again, and a second set of views is followed too', async () => {
    const [first, second] = [projectWith(FILES), projectWith(FILES)];
    const app = express();
    for (const folder of [first, second]) {
      const views = await loadViews({ root: join(folder, 'views'), dev: true, autoReload: true });
      app.use(caribou(views, { refresh: true }));
    }
    const methods = [];
    app.get('/', (_req, res) => res.send('<form method=post action=/sent#top><button>Go'));
    app.post('/sent', (req, res) => methods.push(req.method) && res.render('page'));
    const { page } = await open(await serve(app));
    await page.click('button');
    await page.getByText('one').waitFor();
    writeFiles(second, { 'views/page/page.bou': `p('two')` });
    await page.getByText('Go').waitFor();
    expect(methods).toEqual(['POST']);
  });
});
