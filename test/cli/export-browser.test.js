// A site with Vite's build and a streamed page, exported, and used from a plain static server.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { projectWith, ROOT } from '../support/files.js';
import { output, startServer } from '../support/process.js';
import { caribou } from './caribou.js';
import { filesIn, staticHost } from './export-site.js';

const NONCE = randomBytes(16).toString('base64');
const IMAGE = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';

const FILES = {
  'vite.config.js': `export default {
    input: ['client/main.js'],
    plugins: [(await import('caribou/unplugin')).default.vite()],
    build: { manifest: true, outDir: 'dist/client', assetsInlineLimit: 0 },
  };`,
  'client/main.js': `import './main.css'; import('./lazy.js');`,
  'client/main.css': 'body { background: url(./back.svg) }',
  'client/lazy.js': `import './lazy.css'; import src from './logo.svg';
    const image = Object.assign(new Image(), { src, id: 'logo' });
    image.onload = () => document.body.append(image);`,
  'client/lazy.css': 'h1 { color: rgb(1, 2, 3) }',
  'client/back.svg': `${IMAGE}\n`,
  'client/logo.svg': IMAGE,
  'assets.js': `import { loadAssets } from 'caribou/assets';
    export const assets = await loadAssets({ outDir: 'dist/client' });`,
  'views/page/bou': `has('name');`,
  'views/page/page.bou': `import { defer } from 'caribou';
    import { assets } from '../../assets.js';
    html(() => {
      head(() => assets.tags('client/main.js'));
      body(() => {
        h1(props.name);
        a({ id: 'guide', href: self.uriFor('/guide/crème brûlée') }, 'Guide');
        a({ id: 'old', href: '/old#end' }, 'Old');
        a({ id: 'swapped', href: '/swapped' }, 'Swapped');
        if (props.name === 'crème brûlée') a({ id: 'next', href: '日本語' }, 'Next');
        const slow = () => new Promise((resolve) => setTimeout(resolve, 20));
        defer(slow, () => p({ id: 'end' }, 'Ready'), { fallback: () => p('Loading') });
      });
    });`,
  'app.js': `import { caribou } from 'caribou/express';
    import { loadViews } from 'caribou/views';
    import express from 'express';
    import { assets } from './assets.js';
    const app = express().use(caribou(await loadViews(), { assets, nonce: () => '${NONCE}' }));
    app.get('/', (_, res) => res.view('page', { name: 'Home' }, { stream: true }));
    app.get('/swapped', (_, res) => res.view('page', { name: 'Swapped' }, { stream: true, swaps: true }));
    app.get('/guide/:name', (req, res) => res.view('page', { name: req.params.name }));
    app.get('/old', (_, res) => res.redirect(301, '/guide/new'));
    app.use((_, res) => res.status(404).view('page', { name: 'Missing' }));
    const server = app.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`,
};

let out;
let host;
beforeAll(async () => {
  const cwd = projectWith(FILES, ['express', 'vite']);
  out = join(cwd, 'out');
  await output(process.execPath, [join(ROOT, 'node_modules/vite/bin/vite.js'), 'build'], { cwd });
  const site = await startServer(['app.js'], { cwd });
  const { status, stderr } = await caribou(cwd, `export ${site.origin} -o out`).finally(site.stop);
  expect(status, stderr).toBe(0);

  host = await staticHost(out);
  return host.close;
}, 60_000);

test('no file has the nonce or the origin, and a streamed page is in order', () => {
  const files = filesIn(out);
  for (const text of Object.values(files)) {
    expect(text).not.toContain(NONCE);
    expect(text).not.toMatch(/ nonce="|"csp-nonce"|127\.0\.0\.1/);
  }
  expect(files['index.html']).toContain('<p id="end">Ready</p></body>');
  expect(files['index.html']).not.toContain('Loading');
  expect(files['swapped/index.html']).toContain('Loading');
});

describeInChromium('an export', (newPage) => {
  test('keeps its assets, links, redirects, swaps and 404 page', async () => {
    const page = await newPage();
    const failures = [];
    page.on('pageerror', (error) => failures.push(error.message));
    page.on('response', (each) => each.status() >= 400 && failures.push(each.url()));
    const shows = async (name) => {
      await page.locator('h1', { hasText: name }).waitFor();
      await page.waitForSelector('#logo');
      expect(await page.$eval('h1', (h1) => getComputedStyle(h1).color)).toBe('rgb(1, 2, 3)');
      expect(await page.locator('p').allTextContents()).toEqual(['Ready']);
    };

    await page.goto(host.origin);
    await shows('Home');
    for (const [link, name] of Object.entries({
      guide: 'crème brûlée',
      next: '日本語',
      swapped: 'Swapped',
      old: 'new',
    })) {
      await page.click(`#${link}`);
      await shows(name);
    }
    expect(page.url()).toBe(`${host.origin}/guide/new/#end`);
    await page.goto(`${host.origin}/not/here`);
    await shows('Missing');
    expect(failures.filter((url) => !url.endsWith('/favicon.ico'))).toEqual([
      `${host.origin}/not/here`,
    ]);
  });
});
