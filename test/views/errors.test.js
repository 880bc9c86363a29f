import { join } from 'node:path';
import { renderBytes } from 'caribou';
import { loadViews } from 'caribou/views';
import { describe, expect, test } from 'vitest';
import { rejected, thrown } from '../support/errors.js';
import { folderWith } from '../support/files.js';
import { LAYOUT, view, viewsWith } from '../support/views.js';

const failureOf = (files, name = 'v', options = {}) =>
  rejected(viewsWith(files, options).then(({ views }) => views.render(name)));

test('a run-time error has its place, a code frame and the chain of shows', async () => {
  const { views, folder } = await viewsWith(
    {
      ...LAYOUT,
      'views/v/bou': '',
      'views/v/inner.bou': "\n\nshow('row')",
      'views/v/row.bou':
        "import 'node:os';\ntype T = string;\ndiv(() => {\n  p('é😀', args.user.name as T);\n});\n",
    },
    { layout: 'main', dev: true },
  );
  const error = thrown(() => renderBytes(views.block('v')));
  expect(error).toBeInstanceOf(TypeError);
  expect(
    error.message.replace(folder, ''),
  ).toBe(`Cannot read properties of undefined (reading 'name')
  in template page > inner > row
  at /views/v/row.bou:4:22
  2 | type T = string;
  3 | div(() => {
> 4 |   p('é😀', args.user.name as T);
    |                      ^
  5 | });`);
  expect(error.stack).toContain('inner.bou:3:1');
  expect(error.stack).not.toMatch(/\.(?:generated|plain)\.js/);
});

test.each([
  ['a syntax error', view('v', "p('a');\np('b' 'c');"), 'page.bou:2:7', 'SYNTAX'],
  ['an unclosed block', view('v', 'div(() => {\n  p(1)\n'), 'page.bou:3:1', 'SYNTAX'],
  ['an export', view('v', '\nexport const a = 1'), 'page.bou:2:1', 'SYNTAX'],
  ['an await', view('v', 'p(await 1)'), 'page.bou:1:3', 'ASYNC_BLOCK'],
  [
    'a guard',
    view('v', "div(() => {\n  a({ onclick: props.x ?? 'x' })\n})"),
    'page.bou:2:3',
    'UNTRUSTED_CODE',
  ],
  ['an unknown template', view('v', "\n  show('nope')"), 'page.bou:2:3', 'UNKNOWN_TEMPLATE'],
  [
    'an unknown name that starts the last statement',
    view('v', 'p(1);\nnope();'),
    'page.bou:2:1',
    undefined,
  ],
  ['a tag in bou', view('v', '', '\np(1)'), 'bou:2:1', 'INVALID_VIEW'],
  ['an unknown name', view('v', 'p(1)\np(nope)'), 'page.bou:2:3', undefined],
  ['a missing module', view('v', "p(1)\nimport './nope.ts'"), 'page.bou:2:1', 'IMPORT'],
  ['a missing package', view('v', "\nimport 'no-such-package'"), 'page.bou:2:1', 'IMPORT'],
  [
    'a missing export',
    view('v', "import { dvi } from 'caribou/html'; dvi()"),
    'page.bou:1:1',
    'IMPORT',
  ],
  [
    'a mistake in bou',
    view('v', '', "has('a');\nhas('b', { defualt: 1 })"),
    'bou:2:1',
    'INVALID_OPTION',
  ],
  [
    'a template in bou',
    { 'views/v/bou': "template('page', () => {\n  null.x\n})" },
    'bou:2:8',
    undefined,
  ],
  [
    'a helper',
    {
      ...view('v', "import { f } from './f.ts'; f()"),
      'views/v/f.ts': "enum A {}\n\nexport function f() { throw new Error('x') }",
    },
    'f.ts:3:29',
    undefined,
  ],
])('%s names its own line and column', async (_, files, place, code) => {
  const error = await failureOf(files);
  expect(error.message.split('\n').at(-1)).toMatch(new RegExp(`views/v/${place}$`));
  expect(error.code).toBe(code);
});

test("the stack has a helper's line and column", async () => {
  const error = await failureOf({
    ...view('v', "import { f } from './f.ts'; f()"),
    'views/v/f.ts': "type A = 1;\n\nexport function f() { throw new Error('x') }",
  });
  expect(error.stack).toContain('views/v/f.ts:3:29');
  expect(error.stack).toContain('views/v/page.bou:1:29');
});

test('a mistake in a regular expression stops the start', async () => {
  const error = await rejected(viewsWith(view('v', "\np('a'.replace(/(/, ''))"), { dev: true }));
  expect(error).toMatchObject({ name: 'SyntaxError', line: 2, column: 15 });
  expect(error.message).toContain('Unterminated group');
});

test('an error meant for visitors keeps its message and status', async () => {
  const error = await failureOf(
    view('v', "throw Object.assign(new Error('Gone'), { status: 410, expose: true })"),
  );
  expect(error).toMatchObject({ message: 'Gone', status: 410, line: 1 });
  expect(error.stack).toContain('page.bou:1:');
});

describe('what is missing is named, with where it was looked for', () => {
  test.each([
    [
      'a view',
      view('hullo', ''),
      'hulo',
      /no view "hulo".*hulo\/bou in \S+views.*Did you mean "hullo"/,
    ],
    ['a bou file', { 'views/v/page.bou': '' }, 'v', /views\/v has no file named "bou"/],
    ['a folder', { 'views/v.bou': '' }, 'v', /A view is a folder: move \S+v\.bou/],
    ['a page', { 'views/v/bou': '' }, 'v', /no template "page".*v\/page\.bou in \S+views/],
    [
      'an ending',
      { 'views/v/bou': '', 'views/v/page': '' },
      'v',
      /views\/v\/page, .*rename it to page\.bou/,
    ],
    [
      'a class',
      { 'views/v/bou.ts': 'export default 1' },
      'v',
      /bou\.ts must default-export a Template class/,
    ],
  ])('%s', async (_, files, name, message) => {
    expect((await failureOf(files, name)).message).toMatch(message);
  });

  test('a layout', async () => {
    const error = await rejected(viewsWith(LAYOUT, { layout: 'mian' }));
    expect(error.message).toMatch(
      /no layout "mian".*layouts\/mian\/bou in \S+views.*Did you mean "main"/,
    );
  });

  test('a root', async () => {
    expect((await rejected(loadViews({ root: join(folderWith(), 'nope') }))).message).toMatch(
      /no folder at \S+nope/,
    );
  });
});

test.each([
  ['views: [a\nlayout: b', /config\.yml:2:1/],
  ['layout: [a]', /layout must be a string/],
  ['engines: {template: {Caribou: {auto_reload: maybe}}}', /auto_reload must be true or false/],
  ['engines: 1', /engines must be a mapping/],
])('the config %j is refused', async (text, message) => {
  const config = join(folderWith({ 'config.yml': text }), 'config.yml');
  expect((await rejected(loadViews({ config }))).message).toMatch(message);
});

test('a misspelt option is refused', async () => {
  expect((await rejected(loadViews({ autoreload: true }))).message).toContain('autoReload');
});
