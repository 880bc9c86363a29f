// The plugin's option `app`, on Koa unless a test says otherwise. The starter's tests cover the others.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { projectWith, withCaribouCopied, writeFiles } from '../support/files.js';

vi.setConfig({ testTimeout: 60_000 });

const FILES = {
  'vite.config.js': `import caribou from 'caribou/unplugin';
    export default { plugins: [caribou.vite({ app: 'app.js' })], logLevel: 'silent' };`,
  'app.js': `import Koa from 'koa';
    import { caribou } from 'caribou/koa';
    import { loadViews } from 'caribou/views';
    const root = new URL('views', import.meta.url);
    const views = await loadViews({ root, dev: true, autoReload: true, importModule: (file) => import(file) });
    export const app = new Koa().use(caribou(views, { refresh: true })).use((context) => context.render('home'));`,
  'views/home/bou.bou': '',
  'views/home/page.bou': "import { text } from '../../shown.js';\np(text);",
  'shown.js': "export { text } from './text.js';",
  'text.js': "export const text = 'first';",
};

/** An application that answers with the value of `body`. */
const answering = (body) => `export const app = (_, response) => response.end(String(${body}));`;

async function started(files, plugins = []) {
  const root = withCaribouCopied(projectWith({ ...FILES, ...files }, ['vite', 'koa', 'fastify']));
  vi.stubEnv('VITEST', undefined);
  const quiet = vi.spyOn(console, 'error').mockImplementation(() => {});
  const server = await createServer({ root, plugins, server: { host: '127.0.0.1', port: 0 } });
  onTestFinished(async () => {
    await server.close();
    quiet.mockRestore();
    vi.unstubAllEnvs();
  });
  await server.listen();
  const origin = `http://127.0.0.1:${server.httpServer.address().port}`;
  const get = async (path = '/') =>
    (await fetch(origin + path, { headers: { accept: 'text/html' } })).text();
  return { root, get, save: (changed) => writeFiles(root, changed) };
}

test('a module that is deleted behind another is an error until it is back', async () => {
  const { root, get, save } = await started();
  expect(await get()).toContain('<p>first</p>');
  rmSync(join(root, 'text.js'));
  expect(await get()).toMatch(/could not be rendered.*text\.js/s);
  save({ 'text.js': "export const text = 'second';" });
  expect(await get()).toContain('<p>second</p>');
});

test('an edit takes effect though the old application fails to close', async () => {
  const { get, save } = await started({
    'app.js': `import fastify from 'fastify';
      import { text } from './text.js';
      export const app = fastify().get('/', () => text);
      app.addHook('onClose', async () => { if (text === 'first') throw new Error('closed twice'); });`,
  });
  expect(await get()).toBe('first');
  save({ 'text.js': "export const text = 'second';" });
  expect(await get()).toBe('second');
});

test('a module that is saved while a request imports it does not stay stale', async () => {
  let release;
  const slow = {
    name: 'slow',
    transform: (code) =>
      code.includes("'first'") ? new Promise((done) => (release = done)) : null,
  };
  const lazy = `export const app = async ({ url }, response) =>
    response.end(url === '/' ? (await import('./text.js')).text : '');`;
  const { get, save } = await started({ 'app.js': lazy }, [slow]);
  const early = get();
  await vi.waitFor(() => expect(release).toBeDefined(), 20_000);
  save({ 'text.js': "export const text = 'second';" });
  await get('/other');
  release();
  await early;
  expect(await get()).toBe('second');
});

test('the intervals of a module stop when it runs again, and those of others go on', async () => {
  const app = (name) => `import { ticks } from './ticks.js';
    setInterval(() => ticks.add('${name}'), 1);
    ticks.clear();
    ${answering('[...ticks].sort()')}`;
  const { get, save } = await started({
    'ticks.js': `export const ticks = new Set(); setInterval(() => ticks.add('kept'), 1);`,
    'app.js': app('first'),
  });
  await vi.waitFor(async () => expect(await get()).toBe('first,kept'), 20_000);
  save({ 'app.js': app('second') });
  await vi.waitFor(async () => expect(await get()).toBe('kept,second'), 20_000);
});

test('a block that a route cached follows an edit', async () => {
  const { get, save } = await started({
    'app.js': `import { cached, render } from 'caribou';
      import { p } from 'caribou/html';
      import { text } from './text.js';
      ${answering("render(() => cached('key', () => p(text)))")}`,
  });
  expect(await get()).toBe('<p>first</p>');
  save({ 'text.js': "export const text = 'second';" });
  expect(await get()).toBe('<p>second</p>');
});

test('a sheet that only a route imports is linked', async () => {
  const { get } = await started({
    'route.css': 'p { order: 1 }',
    'app.js': `import './route.css';
      import { render } from 'caribou';
      import { loadAssets } from 'caribou/assets';
      const assets = await loadAssets({ dev: true, root: new URL('.', import.meta.url) });
      ${answering('render(() => assets.tags())')}`,
  });
  expect(await get()).toContain('href="/@assets/route.css"');
});

test('a view and a route share an installed library that imports a sheet', async () => {
  const { get } = await started({
    'package.json': '{ "type": "module", "devDependencies": { "ui": "1" } }',
    'node_modules/ui/package.json':
      '{ "type": "module", "main": "index.js", "peerDependencies": { "caribou": "*" } }',
    'node_modules/ui/index.js':
      "import styles from './a.module.css'; export const seen = [styles.box];",
    'node_modules/ui/a.module.css': '.box { order: 1 }',
    'app.js': `import { seen } from 'ui'; seen.push('route'); ${FILES['app.js']}`,
    'views/home/page.bou': "import { seen } from 'ui';\np(seen.join());",
  });
  expect(await get()).toMatch(/<p>_box_\w+,route<\/p>/);
});
