import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadTemplates, loadViews } from 'caribou/views';
import { expect, test } from 'vitest';
import { rejected } from '../support/errors.js';
import { projectWith, ROOT } from '../support/files.js';
import { run } from '../support/process.js';
import { view, viewsWith } from '../support/views.js';

const TSX = [join(ROOT, 'node_modules/tsx/dist/cli.mjs')];
const HEAD = `import { writeFileSync } from 'node:fs';
  import { render, renderAsync } from 'caribou'; import { loadTemplates, loadViews } from 'caribou/views';`;

/** Runs `app`, which is the inside of an async function, and gives what it printed. */
async function runApp({ imports = '', app, files, host = [], type = 'module', name = 'app.js' }) {
  const cwd = projectWith({
    ...files,
    'package.json': JSON.stringify({ type }),
    [name]: `${HEAD} ${imports}\n(async () => { ${app} })()`,
  });
  const { stdout, stderr } = await run(process.execPath, [...host, name], { cwd });
  return { stdout: stdout.trim(), stderr: stderr.replaceAll(cwd, '') };
}

const LANG = {
  'lib/lang.ts': `import { createContext } from 'caribou';
    export const lang = createContext<string>('en');
    export let count = 0; export const bump = () => count++;
    export default 'own';
    console.log('ran');`,
  ...view(
    'v',
    `import word, { count, lang } from '../../lib/lang.ts'; import { markdown } from 'caribou/markdown';
    p(lang.get(), count, word); markdown('*a*')`,
  ),
};

test.each([
  ['module', false],
  ['module', true],
  ['commonjs', false],
  ['commonjs', true],
])('under tsx, in a package of type %s, a module runs once (autoReload: %s)', async (type, on) => {
  expect(
    await runApp({
      files: LANG,
      host: TSX,
      type,
      name: 'app.ts',
      imports: "import { bump, lang } from './lib/lang.ts';",
      app: `const views = await loadViews({ autoReload: ${on} }); bump();
        console.log(render(() => lang.provide('fr', views.block('v'))))`,
    }),
  ).toEqual({ stdout: 'ran\n<p>fr1own</p><p><em>a</em></p>', stderr: '' });
});

test('under tsx, block() waits for a module that an edit brought in, or says that it cannot', async () => {
  const { stdout } = await runApp({
    files: { ...view('v', ''), 'n.ts': 'export const state = { n: 0 }' },
    host: TSX,
    name: 'app.ts',
    imports: "import { state } from './n.ts';",
    app: `const views = await loadViews({ autoReload: true }); state.n = 5;
      writeFileSync('views/v/page.bou', "import { state } from '../../n.ts'; state.n");
      try { render(views.block('v')) } catch (error) { console.log(error.code) }
      console.log(await renderAsync(views.block('v')), render(views.block('v')))`,
  });
  expect(stdout).toBe('IMPORT\n5 5');
});

test('on plain Node, block() takes in new JavaScript at once, and never reads types as comparisons', async () => {
  const { stdout } = await runApp({
    files: {
      ...view('v', ''),
      'n.js': 'export const state = { n: 0 }',
      'f.ts': 'const f = (n) => n; export const typed = f<number>(7)',
    },
    imports: "import { state } from './n.js';",
    app: `const views = await loadViews({ autoReload: true }); state.n = 5;
      writeFileSync('views/v/page.bou', "import { state } from '../../n.js'; state.n");
      console.log(render(views.block('v')));
      writeFileSync('views/v/page.bou', "import { state } from '../../n.js'; import { typed } from '../../f.ts'; state.n + typed");
      try { render(views.block('v')) } catch (error) { console.log(error.code) }
      console.log(await views.render('v'))`,
  });
  expect(stdout).toBe('5\nIMPORT\n12');
});

test.each([
  ['js', 'export const word = ', 'before'],
  ['js', 'export const word = ', 'after'],
  ['cjs', 'exports.word = ', 'before'],
  ['cjs', 'exports.word = ', 'after'],
])('a .%s helper (%s…) edited %s loadViews is never shown stale', async (ending, start, when) => {
  const edit = `writeFileSync('w.${ending}', "${start}'new'");`;
  const { stdout } = await runApp({
    files: {
      ...view('v', `import { word } from '../../w.${ending}'; word`),
      [`w.${ending}`]: `${start}'old'`,
    },
    imports: `import './w.${ending}';`,
    app: `${when === 'before' ? edit : ''} const views = await loadViews({ autoReload: true });
      ${when === 'after' ? edit : ''} console.log(await views.render('v').catch(({ code }) => code))`,
  });
  expect(stdout).toBe('STALE_MODULE');
});

test('a module that nothing has loaded may be edited, and JSON is shared too', async () => {
  const { stdout } = await runApp({
    files: {
      ...view('v', ''),
      'show.js': "import { state } from './state.js'; export const show = () => 'a' + state.n",
      'state.js': 'export const state = { n: 0 }',
      't.json': '{ "a": 0 }',
    },
    imports: "import { state } from './state.js'; import t from './t.json' with { type: 'json' };",
    app: `const views = await loadViews({ autoReload: true }); state.n = 5; t.a = 6;
      writeFileSync('show.js', "import { state } from './state.js'; export const show = () => 'b' + state.n");
      writeFileSync('views/v/page.bou', "import { show } from '../../show.js'; import t from '../../t.json'; show() + t.a");
      console.log(await views.render('v'))`,
  });
  expect(stdout).toBe('b56');
});

test('on plain Node, a TypeScript module runs once for all loaders and the application', async () => {
  const { stdout } = await runApp({
    files: {
      ...view('v', "import { next } from '../../n.ts'; next()"),
      'mail/t.bou': "import { next } from '../n.ts'; next()",
      'n.ts': 'enum Own {} let n = 0; export const next = () => ++n',
    },
    app: `console.log(await (await loadViews()).render('v'), (await loadTemplates('mail')).render('t'),
      (await import('./n.ts')).next())`,
  });
  expect(stdout).toBe('1 2 3');
});

test('of a package with two builds, a view gets the one that the application required', async () => {
  const cwd = projectWith({
    'node_modules/dual/package.json':
      '{ "exports": { "import": "./m.mjs", "require": "./c.cjs" } }',
    'node_modules/dual/m.mjs': 'export default { n: 0 }',
    'node_modules/dual/c.cjs': 'exports.__esModule = true; exports.default = { n: 0 }',
    ...view('v', "import state from 'dual'; state.n"),
    'app.cjs': `require('dual').default.n = 5;
      require('caribou/views').loadViews().then((views) => views.render('v')).then(console.log)`,
  });
  expect((await run(process.execPath, ['app.cjs'], { cwd })).stdout).toBe('5\n');
});

test('importModule gives views and templates their modules', async () => {
  const importModule = async (file) => ({ word: file.slice(-4) });
  const page = "import { word } from '../../w.ts'; word";
  const { views, folder } = await viewsWith({ ...view('v', page), 'w.ts': '' }, { importModule });
  const templates = await loadTemplates(join(folder, 'views'), { importModule });
  expect([await views.render('v'), templates.render('v/page')]).toEqual(['w.ts', 'w.ts']);
  expect((await rejected(loadViews({ importModule: 'x' }))).message).toContain('import(file)');
});

test('renders that start together wait for one run of a module', async () => {
  const { views, edit } = await viewsWith(view('v', ''), { autoReload: true });
  edit({
    ...view('v', "import { runs } from '../../slow.ts'; runs"),
    'slow.ts':
      'await new Promise((r) => setTimeout(r, 5)); export const runs: number = globalThis.slowRuns = (globalThis.slowRuns ?? 0) + 1',
  });
  expect(await Promise.all([views.render('v'), views.render('v')])).toEqual(['1', '1']);
});

test.each([
  ['module', { rootDir: 'src' }, 'dist'],
  ['commonjs', { rootDir: '.' }, 'dist/src'],
])('an application that tsc compiled (%s) shares its compiled modules', async (type, more, out) => {
  const compilerOptions = { module: 'nodenext', outDir: 'dist', noCheck: true, ...more };
  const cwd = projectWith({
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/n.ts': 'export let n = 0; export default () => ++n',
    'src/app.ts': `import { loadViews } from 'caribou/views'; import next from './n.js';
      loadViews().then((views) => (next(), views.render('v'))).then(console.log)`,
    ...view('v', "import next, { n } from '../../src/n.js'; p(n, next(), n)"),
  });
  await run(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd });
  expect(await run(process.execPath, [`${out}/app.js`], { cwd })).toMatchObject({
    stdout: '<p>122</p>\n',
    stderr: '',
  });
});

test('in production, an edited module goes on as the application has it', async () => {
  const { stdout } = await runApp({
    files: { ...view('v', "import { n } from '../../n.js'; n"), 'n.js': 'export let n = 0' },
    app: `process.env.NODE_ENV = 'production'; const views = await loadViews({ autoReload: true });
      writeFileSync('n.js', 'export let n = 1'); console.log(await views.render('v'))`,
  });
  expect(stdout).toBe('0');
});

test.each(['module', 'commonjs'])('caribou/register teaches Node TypeScript (%s)', async (type) => {
  expect(
    await runApp({
      files: LANG,
      host: ['--import', 'caribou/register'],
      type,
      name: 'app.ts',
      imports: "import { bump } from './lib/lang.js'; enum Own {}",
      app: "bump(); console.log(await (await loadViews()).render('v'))",
    }),
  ).toEqual({ stdout: 'ran\n<p>en1own</p><p><em>a</em></p>', stderr: '' });
});

test('a view’s bou is refused if the host would run it too, and it holds state', async () => {
  const { stderr } = await runApp({
    files: {
      ...view('v', "import { row } from '../../ui.js'; row()", 'export const seen = new Set();'),
      'views/v/row.bou': 'p(seen.size)',
      'ui.js': "export { default as row } from './views/v/row.bou'",
    },
    host: ['--import', 'caribou/register'],
    app: 'await loadViews()',
  });
  expect(stderr).toMatch(/views\/v\/bou would run twice.*row\.bou/);
});

test('so is a source file that a bundled application cannot share', async () => {
  const { stderr } = await runApp({
    files: {
      ...view('v', "import { n } from '../../src/n.ts'; n"),
      'src/n.ts': 'export let n = 0',
      'tsconfig.json': '{ "compilerOptions": { "outDir": "dist" } }',
    },
    name: 'dist/bundle.js',
    app: 'await loadViews()',
  });
  expect(stderr).toMatch(/\/src\/n\.ts would run twice.*caribou\/unplugin/);
});

test('once Vite has run an edited module again, views share the new instance', async () => {
  const state = (word) => `export const state = { word: '${word}', n: 0 }`;
  const { stdout, stderr } = await runApp({
    files: {
      ...view('v', "import { state } from '../../uses.ts'; state.word + state.n"),
      'uses.ts': "export { state } from './state.ts'",
      'state.ts': state('a'),
      'views.ts': `import { loadViews } from 'caribou/views';
        export default await loadViews({ autoReload: true, importModule: (file) => import(/* @vite-ignore */ file) })`,
      'page.ts': `import { state } from './state.ts'; import views from './views.ts';
        export const page = () => (state.n++, views.render('v'))`,
    },
    imports: `import { createServer } from '${pathToFileURL(join(ROOT, 'node_modules/vite/dist/node/index.js'))}';`,
    app: `const vite = await createServer({
        server: { middlewareMode: true, ws: false, watch: null }, ssr: { external: ['caribou'] } });
      const print = async () => console.log(await (await vite.ssrLoadModule('/page.ts')).page());
      await print();
      for (const text of ${JSON.stringify([state('b'), state('c')])}) {
        writeFileSync('state.ts', text);
        vite.moduleGraph.onFileChange(process.cwd() + '/state.ts');
        await print(); await print();
      }
      await vite.close()`,
  });
  expect({ stdout, stderr }).toEqual({ stdout: 'a1\nb1\nb2\nc1\nc2', stderr: '' });
});
