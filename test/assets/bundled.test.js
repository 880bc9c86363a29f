// The manifest in the server's bundle.
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, ROOT, writeFiles } from '../support/files.js';
import { send } from '../support/http.js';
import { output, startServer } from '../support/process.js';
import { site } from './site.js';

const SOURCES = {
  'assets.js': `import { loadAssets } from 'caribou/assets';
    export const assets = await loadAssets({ dev: true });`,
  'page.js': `import { render } from 'caribou';
    import { assets } from './assets.js';
    export { assets };
    export const page = render(() => assets.tags('client/main.ts'));`,
  'worker.js': `import { assets, page } from './page.js';
    console.log(page, assets.url('client/images/a logo+é.svg'));`,
  'server.js': `import { createServer } from 'node:http';
    const { assets, page } = await import('./page.js');
    const server = createServer((request, response) => assets.serve(request, response) || response.end(page));
    server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`,
};

function project({ input = 'server.js', ssr = {}, build = {}, builder = '{}' } = {}) {
  const server = { input, build: { outDir: 'dist', emptyOutDir: false, ...build } };
  return writeFiles(site(), {
    ...SOURCES,
    'vite.config.js': `import caribou from 'caribou/unplugin';
      export default {
        plugins: [caribou.vite({ assets: { module: 'assets.js', folders: 'client/images' }, standalone: true })],
        base: '/shop/',
        builder: ${builder},
        ssr: ${JSON.stringify(ssr)},
        environments: {
          client: { input: 'client/main.ts', build: { outDir: 'dist/the #client', manifest: true } },
          ssr: ${JSON.stringify(server)},
        },
      };`,
  });
}

const VITE = join(ROOT, 'node_modules/vite/bin/vite.js');
const build = (cwd) => output(process.execPath, [VITE, 'build'], { cwd });

test('for a worker, the bundle imports nothing and needs no file', async () => {
  const root = project({ input: 'worker.js', ssr: { target: 'webworker' } });
  await build(root);
  const code = readFileSync(join(root, 'dist/worker.js'), 'utf8');
  expect(code.match(/^import .*|\b(?:import|require)\(["'].*/gm)).toBeNull();
  const cwd = folderWith({ 'worker.mjs': code });
  expect(await output(process.execPath, ['worker.mjs'], { cwd })).toMatch(
    /^<link rel="stylesheet" href="\/shop\/assets\/main-.*<\/script> \/shop\/assets\/a%20logo.*\.svg\n$/,
  );
});

test("for a worker, an import of Node's fails the build, unless it is listed", async () => {
  const using = (code, more) =>
    build(
      writeFiles(project({ input: 'main.js', ssr: { target: 'webworker', ...more } }), {
        'main.js': code,
      }),
    );
  for (const name of ['node:crypto', 'path'])
    await expect(using(`export * from '${name}';`)).rejects.toThrow(`main.js imports ${name}`);
  await using("export * from 'node:crypto'; import('node:fs').catch(() => {});", {
    external: ['node:crypto'],
  });
});

test('on Node, a chunk serves the files from wherever the build is moved, with no manifest', async () => {
  const root = project();
  await build(root);
  const moved = folderWith({ 'package.json': '{ "type": "module" }' });
  cpSync(join(root, 'dist'), moved, { recursive: true });
  rmSync(join(moved, 'the #client/.vite'), { recursive: true });
  const { origin, stop } = await startServer([join(moved, 'server.js')], { cwd: folderWith() });
  onTestFinished(() => stop());
  const [, sheet] = /href="(.*?)"/.exec((await send(origin)).text);
  const { text, headers } = await send(origin + sheet);
  expect(text).toContain('margin:2px');
  expect(headers['cache-control']).toContain('immutable');
  expect((await send(`${origin}/shop/robots.txt`)).text).toBe('robots');
});

test('a server that would lack its assets, or hold old ones, fails the build', async () => {
  await expect(build(project({ build: { emptyOutDir: true } }))).rejects.toThrow('would delete');
  const builder = `{ async buildApp(builder) {
    await builder.build(builder.environments.ssr);
    await builder.build(builder.environments.client);
  } }`;
  const root = project({ builder });
  await expect(build(root)).rejects.toThrow(/no manifest.*environment first/);
  const earlier = project();
  await build(earlier);
  cpSync(join(earlier, 'dist'), join(root, 'dist'), { recursive: true });
  writeFiles(root, { 'client/main.css': 'p { color: red }' });
  await expect(build(root)).rejects.toThrow(/earlier build.*environment first/);
});

const library = (name, more, code = `console.log('from ${name}');`) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({
    name: basename(name),
    type: 'module',
    ...more,
  }),
  [`node_modules/${name}/index.js`]: code,
});
const needing = (...names) => ({
  'package.json': JSON.stringify({
    type: 'module',
    dependencies: Object.fromEntries(names.map((name) => [name, '*'])),
  }),
});

test('a standalone server leaves out its dependencies, of which none may need Caribou', async () => {
  const root = writeFiles(project({ input: 'main.js' }), {
    ...library('driver'),
    ...library('helper'),
    ...library('cards', { peerDependencies: { caribou: '*' } }),
    ...needing('driver', 'cards'),
    'main.js': "import 'driver'; import 'helper'; import 'cards';",
  });
  await expect(build(root)).rejects.toThrow(/cards uses Caribou.*devDependencies/);
  writeFiles(root, needing('driver'));
  await build(root);
  const code = readFileSync(join(root, 'dist/main.js'), 'utf8');
  expect(code.match(/(?:import "|from )\w+/g)).toEqual([
    'import "driver',
    'from helper',
    'from cards',
  ]);

  writeFiles(root, { 'main.js': "export { loadViews } from 'caribou/views';" });
  await expect(build(root)).rejects.toThrow(/main\.js imports caribou\/views.*move caribou/);
  writeFiles(root, needing('caribou', 'cards'));
  await build(root);
  expect(readFileSync(join(root, 'dist/main.js'), 'utf8')).toContain('from "caribou/views"');
});

test('a bundled package keeps its own version of a dependency of the site', async () => {
  const exports = { import: './index.js', require: './old.cjs' };
  const root = writeFiles(project({ input: 'main.js' }), {
    ...library('units', {}, 'export default 3;'),
    ...library('chart', {}, "export { default } from 'units';"),
    ...library('chart/node_modules/units', { exports }, 'export default 2;'),
    ...library('table', { type: 'commonjs' }, "module.exports = require('units');"),
    ...library('table/node_modules/units', { exports }),
    'node_modules/table/node_modules/units/old.cjs': 'module.exports = 1;',
    ...needing('units'),
    'main.js':
      "import a from 'table'; import b from 'chart'; import c from 'units'; console.log([a, b, c].join());",
  });
  await build(root);
  expect(await output(process.execPath, ['dist/main.js'], { cwd: root })).toBe('1,2,3\n');
});

test('a package with native code or files of its own must be a dependency', async () => {
  const old = { type: 'commonjs' };
  const root = writeFiles(project({ input: 'main.js' }), {
    ...library('words', old, "console.log(__dirname + '/words.txt');"),
    ...library('@acme/fonts', {}, "console.log(new URL('a.ttf', import.meta.url));"),
    ...library('native', old, "require('./addon.node');"),
    'node_modules/native/addon.node': Buffer.from([0x7f, 0xff, 0]),
    ...library(
      'plain',
      {},
      '/** Takes __dirname. */ export function used() {}\nexport const unused = () => import.meta.url;',
    ),
    'main.js':
      "import 'words'; import '@acme/fonts'; import 'native'; export { used } from 'plain';",
  });
  const names = ['words', '@acme/fonts', 'native'];
  for (const name of names) {
    writeFiles(root, needing(...names.filter((each) => each !== name)));
    await expect(build(root)).rejects.toThrow(`List ${name}, or`);
  }
  await build(writeFiles(root, needing(...names)));
});

test('an image that the server imports is served, or the build fails', async () => {
  const files = {
    'page.js': `export { assets } from './assets.js';
      import photo from './photo.png';
      import drawing from './drawing.svg?url';
      export const page = photo + ' ' + drawing;`,
    'photo.png': 'photo'.repeat(2000),
    'drawing.svg': 'drawing',
  };
  const root = writeFiles(project(), files);
  await build(root);
  const { origin, stop } = await startServer(['dist/server.js'], { cwd: root });
  onTestFinished(() => stop());
  const addresses = (await send(origin)).text.split(' ');
  const texts = await Promise.all(addresses.map(async (each) => (await send(origin + each)).text));
  expect(texts.map((text) => text.length)).toEqual([10_000, 7]);
  await expect(build(writeFiles(project({ build: { assetsDir: '' } }), files))).rejects.toThrow(
    /imports the address of \w+-.*same assetsDir/,
  );
});
