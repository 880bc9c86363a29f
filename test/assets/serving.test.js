import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { loadAssets } from 'caribou/assets';
import { loadViews } from 'caribou/views';
import { build } from 'vite';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FRAMEWORKS } from '../adapters/frameworks.js';
import { serve } from '../adapters/serve.js';
import { describeInChromium } from '../support/browser.js';
import { writeFiles } from '../support/files.js';
import { send } from '../support/http.js';
import { run } from '../support/process.js';
import { builtSite, FILES, site } from './site.js';

const base = '/shop/';
const POLICY =
  "default-src 'self'; script-src 'nonce-abcd' 'strict-dynamic'; style-src 'nonce-abcd'";

async function start(makeServer, root, dev) {
  const assets = await loadAssets({ root, dev, base });
  onTestFinished(assets.close);
  const server = await makeServer({
    views: await loadViews({ root: join(root, 'views') }),
    answer: () => ({ name: 'page', status: 200, headers: { 'content-security-policy': POLICY } }),
    locals: () => ({ nonce: 'abcd', assets }),
    options: { assets },
    compress: true,
  });
  return { assets, server, origin: await serve(server) };
}

let built;
beforeAll(async () => {
  built = await builtSite({ base });
});

describe.each(FRAMEWORKS)('%s', (_, makeServer) => {
  test('hashed files are immutable, others are not, and the rest goes to the application', async () => {
    const { assets, origin } = await start(makeServer, built, false);
    const url = origin + assets.url('client/print.css');
    const { status, headers, text } = await send(`${url}?v=1`);
    expect([status, text.trim()]).toEqual([200, 'p{font-size:4px}']);
    expect(headers['content-type']).toMatch(/^text\/css/);
    expect(headers['cache-control']).toBe('public, max-age=31536000, immutable');
    expect((await send(url, { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
    expect((await send(url, { method: 'HEAD' })).headers.etag).toBe(headers.etag);
    expect((await send(url, { method: 'POST' })).text).not.toContain('4px');
    const robots = await send(`${origin}/shop/robots.txt`);
    expect([robots.text, robots.headers['cache-control']]).toEqual(['robots', 'public, max-age=0']);
    for (const path of [
      '.vite/manifest.json',
      '%2Evite%2Fmanifest.json',
      '../package.json',
      '%2e%2e/package.json',
      '.env',
      '@assets/client/main.ts',
      '@assets/@vite/client',
    ])
      expect((await send(origin, { path: base + path })).text, path).not.toMatch(
        /import |isEntry|"type"|secret/,
      );
    expect((await send(`${origin}/shop/page`)).text).toContain('<p>text</p>');
  });
});

test('a name that only looks hashed is not immutable', async () => {
  const output = { entryFileNames: 'site-calendar.js' };
  const root = await builtSite({
    base,
    input: 'client/admin.ts',
    build: { rolldownOptions: { output } },
  });
  const { origin } = await start(FRAMEWORKS[0][1], root, false);
  const { headers } = await send(`${origin}/shop/site-calendar.js`);
  expect(headers['cache-control']).toBe('public, max-age=0');
});

test('all that a build wrote is served, and nothing else in its folder', async () => {
  const root = writeFiles(site({ base, build: { emptyOutDir: false } }), {
    'public/.well-known/security.txt': 'public',
    'dist/before.js': 'private',
  });
  const closeBundle = async () => void writeFiles(root, { 'dist/worker.js': 'public' });
  await build({ root, plugins: [{ name: 'late', closeBundle }] });
  writeFiles(root, { 'dist/after.js': 'private', 'dist/assets/shop.sqlite': 'private' });
  const { origin } = await start(FRAMEWORKS[0][1], root, false);
  for (const name of ['.well-known/security.txt', 'worker.js'])
    expect((await send(origin + base + name)).text, name).toBe('public');
  for (const name of ['before.js', 'after.js', 'assets/shop.sqlite', '.vite/caribou.json'])
    expect((await send(origin + base + name)).status, name).toBe(404);
});

test('the files of an earlier build are served for as long as they are kept', async () => {
  const root = await builtSite({ base, build: { emptyOutDir: false } });
  const lazy = readdirSync(join(root, 'dist/assets')).find((name) => /^lazy.*js$/.test(name));
  await build({ root: writeFiles(root, { 'client/lazy.ts': 'console.log(2);' }) });
  const { origin } = await start(FRAMEWORKS[0][1], root, false);
  expect((await send(`${origin + base}assets/${lazy}`)).text).toContain('classList');
});

test('a server that was compiled into the folder during the build does not start', async () => {
  const root = site();
  const server = "import { loadAssets } from 'caribou/assets'; await loadAssets();";
  const writeBundle = async () => void writeFiles(root, { 'dist/server.js': server });
  await build({ root, plugins: [{ name: 'meanwhile', writeBundle }] });
  const { stderr } = await run(process.execPath, ['dist/server.js'], { cwd: root });
  expect(stderr).toMatch(/server\.js would be public/);
});

test.each([
  [{}, 403],
  [{ host: '127.0.0.1' }, 403],
  [{ host: true }, 200],
])('with the server options %j, Vite answers another computer with %i', async (options, status) => {
  const { origin, server } = await start(FRAMEWORKS[0][1], site({ base, server: options }), true);
  const url = `${origin}/shop/@assets/client/loose.txt`;
  expect((await send(url, { agent: false })).text).toBe('loose');
  server.prependListener('connection', (socket) =>
    Object.defineProperty(socket, 'remoteAddress', { value: '192.0.2.1' }),
  );
  expect((await send(url, { agent: false })).status).toBe(status);
  const socket = request(`${origin}/shop/@assets/`, {
    agent: false,
    headers: {
      connection: 'upgrade',
      upgrade: 'websocket',
      'sec-websocket-version': '13',
      'sec-websocket-protocol': 'vite-hmr',
      'sec-websocket-key': btoa('0123456789abcdef'),
    },
  }).end();
  const isOpened = once(socket, 'upgrade').then(
    ([, opened]) => !!opened.destroy(),
    () => false,
  );
  expect(await isOpened).toBe(status === 200);
});

describeInChromium('in a browser', (newPage) => {
  async function open(origin) {
    const page = await newPage();
    onTestFinished(() => page.close());
    const problems = [];
    page.on('console', (each) => {
      if (each.type() === 'error' && !/favicon/.test(each.location().url))
        problems.push(each.text());
    });
    await page.goto(`${origin}/shop/page`);
    await page.locator('body.main.lazy').waitFor();
    const looks = () =>
      page.locator('p').evaluate((p) => {
        const { color, margin, padding, fontSize } = getComputedStyle(p);
        return [color, margin, padding, fontSize, document.images[0].naturalWidth];
      });
    await expect.poll(looks).toEqual(['rgb(1, 1, 1)', '2px', '3px', '4px', 5]);
    return { page, looks, problems };
  }

  test('a build loads under a policy with a nonce', async () => {
    const { origin } = await start(FRAMEWORKS[0][1], built, false);
    expect((await open(origin)).problems).toEqual([]);
  });

  test.each(FRAMEWORKS)('%s: Vite updates styles in place, and lets go', async (_, makeServer) => {
    const root = site({ base });
    const { origin, server } = await start(makeServer, root, true);
    const { page, looks, problems } = await open(origin);
    await page.evaluate(() => document.body.classList.add('kept'));
    writeFiles(root, {
      'client/print.css': FILES['client/print.css'].replace('4', '7'),
      'client/lazy.css': FILES['client/lazy.css'].replace('3', '6'),
    });
    await expect.poll(looks, { timeout: 10_000 }).toEqual(['rgb(1, 1, 1)', '2px', '6px', '7px', 5]);
    expect(await page.locator('body.kept').count()).toBe(1);
    expect(problems).toEqual([]);
    expect((await send(`${origin}/shop/robots.txt`)).text).toBe('robots');
    expect((await send(`${origin}/shop/@assets/nothing.js`)).status).toBe(404);
    expect((await send(`${origin}/shop/client/main.ts`)).text).not.toContain('import ');
    server.close().closeAllConnections();
    await once(server, 'close');
  });
});
