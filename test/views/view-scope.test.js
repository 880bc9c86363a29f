// What a view's bou exports is in scope in its templates.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { loadViews } from 'caribou/views';
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { projectWith } from '../support/files.js';
import { output } from '../support/process.js';
import { compile, view, viewsWith } from '../support/views.js';

const FILES = {
  'lib.ts': 'export const shout = (text: string) => text.toUpperCase();',
  'views/layouts/main/bou': "export const word = 'layout';",
  'views/layouts/main/page.bou': "main(word, () => show('inner'));",
  'views/v/bou': `import { shout } from '../../lib.ts';
const mark = '!';
has('name', { default: 'ada' });
export interface Person { name: string }
export const word = 'view', b = (text: string) => i(shout(text) + mark);
export function Card({ name }: Person) { return <u>{name}</u>; }
export let count = 0;
export const bump = () => { count++; };
export * from '../../lib.ts';
template('own', () => b('own'));`,
  'views/v/inner.bou': `const person: Person = props;
b(word); <Card name={person.name} />; <b>tag</b>; show('own'); show('parts/x');
const before = count; bump(); p(count - before);`,
  'views/v/parts/x.bou':
    "import { sep as word } from 'node:path/posix';\nconst b = shout('x'); p(word, b);",
  'views/m/bou.ts': `import { Template } from 'caribou';
export const title = (n: number) => n * 2;
export default class extends Template<{ n?: number }> {}`,
  'views/m/inner.bou': 'p(title(props.n ?? 2))',
};
const INNER = '<i>VIEW!</i><u>ada</u><b>tag</b><i>OWN!</i><p>/X</p><p>1</p>';
const PAGES = `<main>layout${INNER}</main> <main>layout<p>4</p></main>`;
const USE = "console.log(await views.render('v'), await views.render('m'))";

test('exports shadow tags, and a file’s own names shadow them', async () => {
  const { views } = await viewsWith(FILES, { layout: 'main' });
  expect(`${await views.render('v')} ${await views.render('m')}`).toBe(PAGES);
});

test('other views and unexported names are out of scope', async () => {
  const { views } = await viewsWith({
    ...view('one', 'typeof hidden', 'const hidden = 1; export const shown = 1'),
    ...view('other', 'typeof shown'),
  });
  expect([await views.render('one'), await views.render('other')]).toEqual([
    'undefined',
    'undefined',
  ]);
});

test('bou runs once, also behind a link, and again only when it is edited', async () => {
  const counting = 'export let n = 0; export const next = () => ++n; next();';
  const { folder, edit } = await viewsWith(view('v', 'b(next())', counting));
  symlinkSync(join(folder, 'views'), join(folder, 'linked'), 'junction');
  const views = await loadViews({ root: join(folder, 'linked'), autoReload: true, compile });
  expect(await views.render('v')).toBe('<b>2</b>');
  edit({ 'views/v/page.bou': 'b(next(), n)' });
  expect(await views.render('v')).toBe('<b>33</b>');
  edit({ 'views/v/bou': `${counting} export const b = i;` });
  expect(await views.render('v')).toBe('<i>22</i>');
  edit({ 'views/v/page.bou': 'b(1)' });
  expect(await views.render('v')).toBe('<i>1</i>');
  edit({ 'views/v/bou': '' });
  expect(await views.render('v')).toBe('<b>1</b>');
});

test('a template in an earlier root has the exports of whichever view it joins', async () => {
  const folder = projectWith({
    'theme/v/page.bou': 'p(word)',
    'one/v/bou': "export const word = 'one'",
    'two/v/bou': "export const word = 'two'",
  });
  const load = (base) => loadViews({ root: [join(folder, 'theme'), join(folder, base)], compile });
  const [one, two] = [await load('one'), await load('two')];
  expect([await one.render('v'), await two.render('v')]).toEqual(['<p>one</p>', '<p>two</p>']);
});

test.each([
  ['export default 1', 'no default export'],
  ['export const props = 1', 'its own "props"'],
  ['if (a) return', 'cannot return'],
  ["has('a', { typo: 1 })", 'typo'],
  ["template('page', () => {})", 'twice'],
])('%s is refused with its line', async (code, message) => {
  const loading = viewsWith(view('v', '', `export const a = 1;\n${code}`));
  await expect(loading).rejects.toThrow(new RegExp(`${message}[^]*bou:2:`));
});

test('an element from an exported function is not lost', async () => {
  const { views } = await viewsWith(view('v', 'row();\nhr()', 'export const row = () => <b />'));
  expect(await views.render('v')).toBe('<b></b><hr>');
});

test('caribou render and caribou build see them', async () => {
  const cwd = projectWith({ ...FILES, 'use.js': `import views from './out.js'; ${USE}` });
  expect((await caribou(cwd, 'render v')).stdout).toContain(INNER);
  expect((await caribou(cwd, 'render views/v/parts/x.bou')).stdout).toBe('<p>/X</p>');
  expect(await caribou(cwd, 'build -o out.js')).toMatchObject({ status: 0 });
  expect(await output(process.execPath, ['use.js'], { cwd })).toBe(`${PAGES}\n`);
});

test.each([
  [
    'esbuild',
    "build({ entryPoints: ['app.js'], outdir: 'dist', bundle: true, format: 'esm', platform: 'node', plugins })",
  ],
  ['vite', "build({ logLevel: 'error', build: { ssr: 'app.js' }, plugins })"],
])('%s sees them', async (bundler, call) => {
  const cwd = projectWith(
    {
      ...FILES,
      'loaded.js': '',
      'app.js': `import views from './loaded.js'; ${USE}`,
      'build.js': `import caribou from 'caribou/unplugin'; import { build } from '${bundler}';
        const plugins = [caribou.${bundler}({ views: { module: 'loaded.js', layout: 'main' } })];
        await ${call}`,
    },
    [bundler],
  );
  await output(process.execPath, ['build.js'], { cwd });
  expect(await output(process.execPath, ['dist/app.js'], { cwd })).toBe(`${PAGES}\n`);
});

test('caribou check knows their types', async () => {
  const cwd = projectWith(
    {
      ...FILES,
      'views/v/wrong.bou':
        'b(1);\nconst who: Person = {};\n<Card />;\np(mark);\nargs.a ?? <i />;\n[args.a && <i />];',
      'views/m/wrong.bou': "p(title('x'));",
    },
    ['typescript', '@types/node'],
  );
  const { stdout } = await caribou(cwd, 'check');
  expect(stdout.match(/^\S+:\d+(?=:\d+ - error)/gm).sort(), stdout).toEqual([
    'views/m/wrong.bou:1',
    ...[1, 2, 3, 4].map((line) => `views/v/wrong.bou:${line}`),
  ]);
});
