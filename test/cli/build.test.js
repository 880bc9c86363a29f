import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadViews } from 'caribou/views';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { output } from '../support/process.js';
import { LAYOUT, view } from '../support/views.js';
import { caribou } from './caribou.js';

test('a built module gives the same pages, with no file system, parser or eval', async () => {
  const cwd = projectWith({
    ...LAYOUT,
    'config.yml': 'layout: main\nengines: { template: { Caribou: { namespace: classes } } }',
    'views/a/bou': "has('name', { default: 'you' })",
    'views/a/inner.bou':
      "import { shout } from '../../lib/shout.ts'; h1(shout(props.name)); show('./parts/x')",
    'views/a/parts/x.bou': "import data from '../../../lib/data.json'; p(data.word)",
    'views/b/bou.ts':
      "import { Template } from 'caribou'; export default class extends Template { inner() { return 'b' } }",
    'classes/Own.ts':
      "import { Template } from 'caribou'; export class Own extends Template { page() { return 'own' } }",
    'classes/helper.ts': 'export const n = 1',
    'lib/shout.ts': 'export const shout = (text: string) => text.toUpperCase()',
    'lib/data.json': '{ "word": "é" }',
    'use.js': `import views from './out/views.js';
      console.log(JSON.stringify(await Promise.all(views.names().map((name) => views.render(name)))))`,
  });
  const loaded = await loadViews({ config: pathToFileURL(join(cwd, 'config.yml')) });
  const pages = await Promise.all(loaded.names().map((name) => loaded.render(name)));
  expect(pages).toEqual(['own', '<main><h1>YOU</h1><p>é</p></main>', '<main>b</main>']);

  expect(await caribou(cwd, 'build config.yml -o out/views.js')).toMatchObject({ status: 0 });
  for (const folder of ['views', 'lib', 'classes']) rmSync(join(cwd, folder), { recursive: true });
  const printed = await output(
    process.execPath,
    ['--disallow-code-generation-from-strings', 'use.js'],
    { cwd },
  );
  expect(JSON.parse(printed)).toEqual(pages);

  const entryPoints = [join(cwd, 'out/views.js')];
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    platform: 'neutral',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((file) => /oxc|yaml|magic-string/.test(file))).toEqual(
    [],
  );
});

test('a name that Node would read as CommonJS is refused', async () => {
  const cwd = projectWith({ ...view('a', ''), 'package.json': '{ "type": "commonjs" }' });
  expect((await caribou(cwd, 'build -o out.js')).stderr).toContain('.mjs');
});

test('a mistake is reported at its line, and nothing is written', async () => {
  const cwd = projectWith(view('a', '\np(('));
  expect(await caribou(cwd, 'build -o out.js')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('page.bou:2:4'),
  });
  expect(existsSync(join(cwd, 'out.js'))).toBe(false);
});

test('building runs none of the application’s code', async () => {
  const cwd = projectWith({
    ...view('a', "import { pool } from '../../db.js'; pool", "import '../../db.js';"),
    'db.js':
      "if (!process.env.DB) throw new Error('no DB'); export const pool = setInterval(() => {}, 1e3)",
  });
  expect(await caribou(cwd, 'build -o out.js')).toMatchObject({ status: 0 });
});

test.each([
  ["\nimport './nope.js'", /no \S+nope\.js\.\n {2}at \S+page\.bou:2:1/],
  ["\nimport { dvi } from 'caribou/html'; dvi()", /no export "dvi".*\n {2}at \S+page\.bou:2:1/],
  ["import { no } from '../../a.js'; no", /"no"\n {2}in views\/a\/page\.bou/],
])('and still refuses %j', async (page, message) => {
  const cwd = projectWith({ ...view('a', page), 'a.js': 'export {}' });
  expect((await caribou(cwd, 'build -o out.js')).stderr).toMatch(message);
});

const FAILING = {
  ...LAYOUT,
  'views/a/bou': '',
  'views/a/inner.bou': "type T = 1;\ndiv(() => {\n  p('é', props.user.name);\n});",
};

test('an error names the template’s line, with source maps or without', async () => {
  const cwd = projectWith({
    ...FAILING,
    'use.js':
      "import views from './out/views.js'; views.render('a').catch((e) => console.log(e.message))",
  });
  await caribou(cwd, 'build -o out/views.js');
  for (const flags of [[], ['--enable-source-maps']]) {
    expect(await output(process.execPath, [...flags, 'use.js'], { cwd })).toMatch(
      /in template page > inner\n {2}at \S*views\/a\/inner\.bou:3:21\n/,
    );
  }
});

const APPLICATION = {
  ...view('a', "import next, { n } from '../../src/n.js'; p(n, next(), n)"),
  'src/n.ts': 'export let n = 0; export default () => ++n',
  'src/views.ts': "import { loadViews } from 'caribou/views'; export default loadViews()",
  'src/app.ts': `import next from './n.js'; import loading from './views.js';
    (async () => { next(); console.log(await (await loading).render('a')) })()`,
};

test.each([
  ['module', 'views.js', 'app.js'],
  ['commonjs', 'views.js', 'app.js'],
  ['commonjs', 'own.mjs', 'use.mjs'],
])('after tsc (%s), %s imports the compiled modules', async (type, built, start) => {
  const compilerOptions = { module: 'nodenext', rootDir: 'src', outDir: 'dist', noCheck: true };
  const cwd = projectWith({
    ...APPLICATION,
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'dist/use.mjs':
      "import n from './n.js'; import views from './own.mjs'; n.default(); console.log(await views.render('a'))",
  });
  await output(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd });
  for (const _ of ['once', 'again'])
    expect((await caribou(cwd, `build -o dist/${built}`)).stderr).toBe(
      `Wrote 1 view to dist/${built}.\n`,
    );
  for (const folder of ['views', 'src']) rmSync(join(cwd, folder), { recursive: true });
  expect(await output(process.execPath, [`dist/${start}`], { cwd })).toBe('<p>122</p>\n');
});

const PLUGIN =
  "import caribou from 'caribou/unplugin'; const views = { module: 'src/views.ts', layout: 'main' };";

test.each([
  [
    'esbuild',
    "import { build } from 'esbuild'; await build({ entryPoints: ['src/app.ts'], outdir: 'dist', bundle: true, format: 'esm', sourcemap: true, plugins: [caribou.esbuild({ views })] })",
  ],
  [
    'vite',
    "import { build } from 'vite'; await build({ logLevel: 'error', build: { ssr: 'src/app.ts', sourcemap: true }, plugins: [caribou.vite({ views })] })",
  ],
  [
    'rollup',
    `import { rollup } from 'rollup';
    const bundle = await rollup({ input: 'src/app.ts', external: /^caribou/, plugins: [caribou.rollup({ views })] });
    await bundle.write({ dir: 'dist', sourcemap: true })`,
  ],
])('%s takes the views in with the application', async (bundler, script) => {
  const cwd = projectWith(
    {
      ...APPLICATION,
      ...LAYOUT,
      ...view('fails', FAILING['views/a/inner.bou']),
      'src/app.ts': `import next from './n.ts'; import views from './views.ts'; next();
        console.log(await views.render('a'), await views.render('fails').catch((e) => e.message))`,
      'build.js': PLUGIN + script,
    },
    [bundler],
  );
  await output(process.execPath, ['build.js'], { cwd });
  for (const folder of ['views', 'src']) rmSync(join(cwd, folder), { recursive: true });
  expect(await output(process.execPath, ['--enable-source-maps', 'dist/app.js'], { cwd })).toMatch(
    /^<p>122<\/p> .*\n.*\n {2}at \S+views\/fails\/page\.bou:3:21\n/,
  );
});
