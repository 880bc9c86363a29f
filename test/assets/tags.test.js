import { setTimeout as sleep } from 'node:timers/promises';
import { cached, defer, into, outlet, render, renderAsync } from 'caribou';
import { loadAssets } from 'caribou/assets';
import { head } from 'caribou/html';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, writeFiles } from '../support/files.js';
import { output, startServer } from '../support/process.js';
import { typeErrors, wrongLines } from '../support/types.js';
import { builtSite, site } from './site.js';

const withoutHashes = (html) => html.replace(/-[\w-]{8}\./g, '.');
const tagsOf = (assets, ...names) => withoutHashes(render(() => assets.tags(...names)));
const style = (href) => `<link rel="stylesheet" href="${href}">`;
const script = (src) => `<script type="module" src="${src}"></script>`;
const preload = (href) => `<link rel="modulepreload" href="${href}">`;

describe('from a build', () => {
  let root;
  let assets;
  beforeAll(async () => {
    root = await builtSite();
    assets = await loadAssets({ root, dev: false });
  });

  test('an entry brings its styles in the order of import, and preloads what it imports', () => {
    expect(tagsOf(assets, 'client/main.ts')).toBe(
      style('/assets/shared.css') +
        style('/assets/main.css') +
        script('/assets/main.js') +
        preload('/assets/shared.js'),
    );
    expect(tagsOf(assets, './client/print.css')).toBe(style('/assets/print.css'));
  });

  test('each tag is printed once, across calls, waits, outlets and the cache', async () => {
    const store = new Map();
    const admin = () => into('head', () => assets.tags('client/admin.ts', 'client/main.ts'));
    const page = () => {
      head(() => [assets.tags('client/main.ts'), outlet('head')]);
      cached('admin', admin, { store });
      defer(Promise.resolve(), admin);
    };
    for (const nonce of ['first1', 'second2']) {
      const html = withoutHashes(await renderAsync(page, { nonce }));
      expect(html.match(/<(?:meta|link|script) /g)).toHaveLength(6);
      expect(html.replaceAll(` nonce="${nonce}"`, '!').match(/!>/g)).toHaveLength(6);
      expect(html).toContain('/assets/admin.js');
    }
    expect(store.size).toBe(1);
  });

  test('attributes go on the tags that can take them', () => {
    const attributes = { 'data-turbo-track': 'reload', media: 'print', async: true };
    expect(tagsOf(assets, 'client/admin.ts', 'client/print.css', { attributes })).toBe(
      '<link rel="stylesheet" href="/assets/print.css" media="print" data-turbo-track="reload">' +
        '<link rel="stylesheet" href="/assets/shared.css" data-turbo-track="reload">' +
        '<script type="module" src="/assets/admin.js" async data-turbo-track="reload"></script>' +
        '<link rel="modulepreload" href="/assets/shared.js" data-turbo-track="reload">',
    );
    expect(() => tagsOf(assets, { attributes: { SRC: 'a' } })).toThrow('writes SRC itself');
    expect(() => tagsOf(assets, { attributes: 'async' })).toThrow('must be an object');
    expect(() => tagsOf(assets, { async: true })).toThrow('takes { attributes }, not async');
    expect(() => tagsOf(assets, ['client/main.ts'])).toThrow('name is its path');
  });

  test('a wrong name is told the near ones', () => {
    expect(() => tagsOf(assets, 'client/mian.ts')).toThrow(/no entry.*mean "client\/main.ts"/);
    expect(() => tagsOf(assets, 'client/lazy.ts')).toThrow('no entry');
    expect(() => tagsOf(assets, 'constructor')).toThrow('no entry');
    expect(() => assets.url('client/images/a logo.svg')).toThrow('"client/images/a logo+é.svg"');
    expect(() => assets.url(undefined)).toThrow(expect.objectContaining({ code: 'UNKNOWN_ASSET' }));
  });

  test('addresses start with the base, and the build is the default with NODE_ENV unset', async () => {
    vi.stubEnv('NODE_ENV', undefined);
    const remote = await loadAssets({ root: await builtSite({ base: 'https://cdn.example/v1' }) });
    vi.unstubAllEnvs();
    expect(withoutHashes(remote.url('client/main.ts'))).toBe(
      'https://cdn.example/v1/assets/main.js',
    );
  });
});

test('styles that are not split are printed with any entry', async () => {
  const root = await builtSite({ input: 'client/admin.ts', build: { cssCodeSplit: false } });
  expect(tagsOf(await loadAssets({ root, dev: false }), 'client/admin.ts')).toBe(
    style('/assets/style.css') + script('/assets/admin.js'),
  );
});

test('a missing manifest says to build, and wrong options are refused', async () => {
  const load = (files) => loadAssets({ root: folderWith(files), dev: false });
  await expect(load({})).rejects.toThrow(
    /no manifest at .*vite build.*NODE_ENV=development.*dev: true/,
  );
  await expect(load({ 'dist/.vite/manifest.json': '[1]' })).rejects.toThrow('not a manifest');
  await expect(
    load({ 'dist/.vite/manifest.json': '{ "a.js": { "file": "a.js" } }', 'dist/server.js': '' }),
  ).rejects.toThrow(/whether .*server\.js is public.*caribou\.vite\(\)/);
  await expect(loadAssets({ dev: 'false' })).rejects.toThrow('dev must be true or false');
  await expect(loadAssets({ outdir: 'x' })).rejects.toThrow('outDir');
  await expect(loadAssets({ base: './' })).rejects.toThrow('starts with "/"');
  await expect(
    loadAssets({ root: site({ base: '/shop/' }), dev: true, base: '/' }),
  ).rejects.toThrow('the base "/shop/"');
});

describe('in development', () => {
  test("Vite's client comes once, and an entry that a build would lack is refused", async () => {
    const assets = await loadAssets({ root: site(), dev: true });
    expect(tagsOf(assets, 'client/main.ts', 'client/print.css')).toBe(
      style('/@assets/client/print.css') +
        script('/@assets/@vite/client') +
        script('/@assets/client/main.ts'),
    );
    expect(() => tagsOf(assets, 'client/mian.ts')).toThrow(/no entry.*mean "client\/main.ts"/);
    expect(() => tagsOf(assets, 'client/lazy.ts')).toThrow('no entry');
    expect(() => assets.url('client/lose.txt')).toThrow('Did you mean "client/loose.txt"');
  });

  test('an entry is known as soon as the config is edited', async () => {
    const root = site();
    const assets = await loadAssets({ root, dev: true });
    await sleep(20);
    writeFiles(root, { 'vite.config.js': `export default { input: 'client/lazy.ts' }` });
    expect(tagsOf(assets, 'client/lazy.ts')).toContain(script('/@assets/client/lazy.ts'));
  });

  test('under node --watch, loading the config is not taken for an edit', async () => {
    const cwd = writeFiles(site(), {
      'app.js': `import { createServer } from 'node:http';
        import { loadAssets } from 'caribou/assets';
        const { serve } = await loadAssets({ dev: true });
        const server = createServer(serve).listen(0, '127.0.0.1', () =>
          console.log('http://127.0.0.1:' + server.address().port));`,
    });
    const { origin, stop, printed } = await startServer(['--watch', 'app.js'], { cwd });
    onTestFinished(() => stop());
    expect((await fetch(`${origin}/@assets/client/main.ts`)).status).toBe(200);
    await sleep(1000);
    expect(printed()).not.toContain('Restarting');
  });

  test('a file that a build may lack is refused', async () => {
    const root = writeFiles(site(), { 'client/images/.hidden.svg': '' });
    await sleep(20);
    const assets = await loadAssets({ root, dev: true });
    expect(assets.url('client/images/a logo+é.svg')).toMatch(/^\/@assets\/client\/images/);
    for (const name of ['client/loose.txt', 'client/images/.hidden.svg', 'public/robots.txt'])
      expect(() => assets.url(name)).toThrow(`A build may leave out "${name}"`);
  });

  test('a program that only renders ends', async () => {
    const cwd = writeFiles(site(), {
      'app.js': `import { loadAssets } from 'caribou/assets';
        console.log((await loadAssets()).url('client/main.ts'));`,
    });
    const env = { ...process.env, NODE_ENV: 'development' };
    expect(await output(process.execPath, ['app.js'], { cwd, env })).toBe(
      '/@assets/client/main.ts\n',
    );
  });
});

test('the plugin for styles leaves modules alone where Vite has no filters or environments', async () => {
  const { vite } = await import('caribou/unplugin');
  const plugin = vite().find(({ name }) => name === 'caribou:styles');
  plugin.configResolved({ root: '/site' });
  expect(plugin.buildStart.call({})).toBeUndefined();
  expect(plugin.load.handler('/site/main.js')).toBeUndefined();
});

test('attributes are typed', async () => {
  const source = `import type { Assets } from 'caribou/assets';
    declare const assets: Assets;
    declare const names: string[];
    assets.tags();
    assets.tags(...names, { attributes: { 'data-turbo-track': 'reload', async: true } });
    assets.tags({ attributes: { crossorigin: 'use-credentials' } });
    assets.tags('a', { attributes: { src: 'b' } }); // wrong
    assets.tags('a', { atributes: {} }); // wrong
    assets.tags({ attributes: {} }, 'a'); // wrong`;
  const errors = await typeErrors(
    { 'page.ts': source },
    { packages: ['@types/node'], options: { types: ['node'] } },
  );
  expect([...errors.keys()]).toEqual(wrongLines('page.ts', source));
});
