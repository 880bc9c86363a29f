// A module that imports a template file, under hosts that would each misread one.
import { join } from 'node:path';
import { esbuild } from 'caribou/unplugin';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { projectWith, ROOT } from '../support/files.js';
import { output } from '../support/process.js';

const filesFor = (type) => ({
  'package.json': JSON.stringify({ type }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: 'node20',
      outDir: 'dist',
      rootDir: 'src',
      types: [],
      skipLibCheck: true,
    },
    include: ['src'],
  }),
  'src/parts.d.ts':
    "declare module '*.bou' { const part: import('caribou').Part; export default part; }",
  'src/state.ts': "export const state = { word: 'unset' };",
  'src/cards.ts': `import card from '../views/parts/card.bou'; import { state } from './state.js';
export const stateCard = () => card({ word: state.word });`,
  'src/views.ts': "import { loadViews } from 'caribou/views'; export default loadViews();",
  'src/main.ts': `import views from './views.js'; import { state } from './state.js';
state.word = 'shared';
Promise.resolve(views).then((all) => all.render('v', { n: 1 })).then(console.log);`,
  'views/parts/card.bou': 'p(args.word, props.n)',
  'views/v/bou.ts': `import { Template } from 'caribou'; import { stateCard } from '../../src/cards.js';
export default class extends Template { page() { stateCard(); } }`,
});

const PAGE = '<p>shared1</p>';
const node = async (cwd, ...args) => (await output(process.execPath, args, { cwd })).trim();

test.each(['module', 'commonjs'])('under tsx, after tsc and once built (%s)', async (type) => {
  const cwd = projectWith(filesFor(type));
  expect(await node(cwd, join(ROOT, 'node_modules/tsx/dist/cli.mjs'), 'src/main.ts')).toBe(PAGE);
  await node(cwd, join(ROOT, 'node_modules/typescript/bin/tsc'));
  expect(await node(cwd, 'dist/main.js')).toBe(PAGE);
  expect(await caribou(cwd, 'build -o dist/views.js')).toMatchObject({ status: 0 });
  expect(await node(cwd, 'dist/main.js')).toBe(PAGE);
});

test('through the bundler plugin, with no view around it too', async () => {
  const cwd = projectWith({
    ...filesFor('module'),
    'src/both.ts': `import { render } from 'caribou'; import { stateCard } from './cards.js';
console.log(render(stateCard)); import('./main.js');`,
  });
  await build({
    entryPoints: [join(cwd, 'src/both.ts')],
    outfile: join(cwd, 'out.js'),
    bundle: true,
    format: 'esm',
    plugins: [esbuild({ views: { module: join(cwd, 'src/views.ts'), root: join(cwd, 'views') } })],
  });
  expect(await node(cwd, 'out.js')).toBe(`<p>unset</p>\n${PAGE}`);
});

const KIT = {
  'node_modules/kit/package.json': JSON.stringify({
    name: 'kit',
    type: 'module',
    exports: './index.js',
  }),
  'node_modules/kit/index.js':
    "export { default as card } from './card.bou'; export * from './state.js';",
  'node_modules/kit/state.js': 'export const state = { count: 0 };',
  'node_modules/kit/card.bou': "import { state } from './state.js'; p(args.title, ++state.count)",
  'node_modules/wrap/package.json': JSON.stringify({
    type: 'module',
    main: 'index.js',
    peerDependencies: { caribou: '*' },
  }),
  'node_modules/wrap/index.js': "export * from 'kit';",
};

test.each([
  ['a view', 'kit'],
  ['a module of the project', '../../ui.js'],
  ['another package', 'wrap'],
])('a package that re-exports a part renders through %s, loaded or built', async (_, from) => {
  const cwd = projectWith({
    ...KIT,
    'package.json': '{ "type": "module" }',
    ...(from.endsWith('ui.js') && { 'ui.js': "export { card, state } from 'kit';" }),
    'views/v/bou': '',
    'views/v/page.bou': `import { card, state } from '${from}'; card({ title: 'a' }); b(state.count)`,
    'loaded.js':
      "import { loadViews } from 'caribou/views'; console.log(await (await loadViews()).render('v'));",
    'built.js': "import views from './out.js'; console.log(await views.render('v'));",
  });
  expect(await node(cwd, 'loaded.js')).toBe('<p>a1</p><b>1</b>');
  expect(await caribou(cwd, 'build -o out.js')).toMatchObject({ status: 0 });
  expect(await node(cwd, 'built.js')).toBe('<p>a1</p><b>1</b>');
});
