// TypeScript's own language server and command, with the package as npm packs it.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { folderWith, ROOT, writeFiles } from '../support/files.js';
import { startEditor } from '../support/language-server.js';
import { output, run } from '../support/process.js';

const tsconfig = (options) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      noEmit: true,
      module: 'nodenext',
      types: [],
      skipLibCheck: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      verbatimModuleSyntax: true,
      jsx: 'react-jsx',
      jsxImportSource: 'caribou',
    },
    contentMappers: [{ package: 'caribou', extensions: ['.bou', '.td'], options }],
  });

const HUT = `import type { Hut } from '../../hut.ts';
has<Hut>('hut', { required: true });
template('aside', (self, level: number) => p(self.props.hut.name, level));
export const shout = (text: string) => text.toUpperCase();
`;
const FILES = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': tsconfig(),
  'hut.ts': 'export interface Hut { name: string; beds: number }\nexport const LIMIT = 3;',
  'uses-part.ts':
    "import card from './views/parts/card.bou';\nexport const shown = () => card('a');",
  'views/layouts/main/bou': "has('title', { default: 'Huts' });",
  'views/layouts/main/page.bou': "h1(props.title); show('inner');",
  'views/parts/card.bou': '(_self, heading: string) => h2(heading);',
  'views/parts/rule.td': '<hr />',
  'views/named/bou.bou': HUT,
  'views/named/inner.bou': "p(shout(props.hut.name)); show('row', 1);",
  'views/named/row.bou': '(self, n: number) => p(n, self.props.hut.beds);',
  'views/plain/bou': HUT,
  'views/plain/inner.bou': "import { LIMIT } from '../../hut';\np(shout(props.hut.name), LIMIT);",
};
const INNER = 'views/named/inner.bou';

let installed;
beforeAll(async () => {
  // Projects are folders inside this one, and so find its packages.
  installed = folderWith();
  const packed = await output(
    'npm',
    ['pack', '--ignore-scripts', '--silent', '--pack-destination', installed],
    { cwd: ROOT },
  );
  const own = join(installed, 'node_modules/caribou');
  mkdirSync(own, { recursive: true });
  await output('tar', [
    '-xzf',
    join(installed, packed.trim().split('\n').at(-1)),
    '-C',
    own,
    '--strip-components=1',
  ]);
  for (const name of Object.keys(
    JSON.parse(readFileSync(join(own, 'package.json'))).dependencies,
  )) {
    const link = join(installed, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link, 'junction');
  }
});

const project = (name, files) => writeFiles(join(installed, name), files);

describe('tsc', () => {
  const tsc = (cwd) =>
    run(
      process.execPath,
      [join(ROOT, 'node_modules/typescript/bin/tsc'), '--runExternalCode', '--pretty', 'false'],
      { cwd },
    );

  test('passes a right project under strict settings', async () => {
    expect(await tsc(project('right', FILES))).toMatchObject({ status: 0, stdout: '' });
  });

  test('reports errors at the files’ own places, in the folder that the option names', async () => {
    const { stdout } = await tsc(
      project('wrong', {
        'package.json': FILES['package.json'],
        'tsconfig.json': tsconfig({ views: 'pages' }),
        'pages/deep/er/v/bou': "has('n', { default: 1 });",
        'pages/deep/er/v/inner.bou': 'hr();\np(props.m);',
        'pages/parts/a.bou': "show('parts/b', 1);",
        'pages/parts/b.td': '(_self, text: string) => p(text)',
        'app.ts': "import b from './pages/parts/b.td';\nb(1);",
      }),
    );
    expect(stdout.match(/^\S+\)/gm), stdout).toEqual([
      'app.ts(2,3)',
      'pages/deep/er/v/inner.bou(2,9)',
      'pages/parts/a.bou(1,17)',
    ]);
  });

  test('says when the option names no folder', async () => {
    const cwd = project('lost', {
      'tsconfig.json': tsconfig({ views: 'nowhere' }),
      'a.bou': 'hr()',
    });
    expect((await tsc(cwd)).stdout).toContain('There is no folder at');
  });
});

describe('the language server', () => {
  let editor;
  beforeAll(async () => {
    // TypeScript starts no mapper that is installed outside the workspace.
    editor = await startEditor(project('edited', FILES), installed);
  });
  afterAll(() => editor.stop());

  test.each([
    ['tags', 'sec¦', ['section', 'each', 'props', 'shout']],
    ['tags in an empty file', '¦', ['section']],
    ['tags on an empty line', 'hr();\n\n¦', ['section']],
    ['attributes', 'a({ ¦ })', ['href', 'class']],
    ['values', "input({ type: '¦' })", ['checkbox']],
    ['attributes in JSX', '<a ¦ />', ['href']],
    ['props, the layout’s too', 'p(props.¦)', ['hut', 'title']],
    ['template names', "show('¦')", ['row', 'aside', 'page']],
    ['at the end of the file', 'props.hut.¦', ['beds']],
    ['inside open brackets', 'div(() => {\n  p(props.hut.¦', ['beds']],
    ['inside an open string', "show('¦\nhr();", ['row']],
    ['inside open attributes', 'hr();\na({ hr¦', ['href']],
    ['above an import', "p(LIMIT.¦\nimport { LIMIT } from '../../hut.ts';", ['toFixed']],
    ['in a function', '(self, n: number) => {\n  if (self.props.hut.¦\n}', ['beds']],
    ['in open JSX', '<p>{props.hut.¦', ['beds']],
    ['after emoji and CRLF', "p('🦌');\r\n\r\np('🦌🦌', props.hut.¦);\r\n", ['beds']],
  ])('completes %s', async (_, marked, names) => {
    expect(await editor.complete(INNER, marked)).toEqual(expect.arrayContaining(names));
  });

  test('hovers', async () => {
    expect(await editor.hover(INNER, "p('🦌', props.hut.be¦ds)")).toContain('beds: number');
  });

  test('goes to a shared part, a prop and an export', async () => {
    const source = "import card from '../parts/card.bou';\nca¦rd('a');";
    expect(await editor.definitions(INNER, source)).toMatchObject([
      { file: 'views/parts/card.bou' },
    ]);
    expect(await editor.definitions(INNER, 'p(props.h¦ut.name)')).toMatchObject([
      { file: 'views/named/bou.bou', line: 2 },
    ]);
    expect(await editor.definitions(INNER, "p(sho¦ut('a'))")).toEqual([
      { file: 'views/named/bou.bou', line: 4, text: 'shout' },
    ]);
  });

  test('renames a prop where it is declared and used', async () => {
    const edits = await editor.rename(INNER, 'p(props.h¦ut.name)', 'cabin');
    expect(edits.map(({ file, line, text }) => `${file}:${line} ${text}`).sort()).toEqual([
      'views/named/bou.bou:2 hut',
      'views/named/bou.bou:3 hut',
      'views/named/inner.bou:1 hut',
      'views/named/row.bou:1 hut',
    ]);
  });

  test('marks the right text after emoji and with CRLF', async () => {
    expect(
      await editor.errors(INNER, "p('🦌');\r\n\r\np('🦌é', props.hut.bds);\r\n"),
    ).toMatchObject([{ line: 3, text: 'bds' }]);
  });

  test('reports a last value that is no content, a missing import, and what the loader refuses', async () => {
    expect(await editor.errors(INNER, 'const hut = props.hut;\nhut')).toMatchObject([{ line: 2 }]);
    expect(await editor.errors(INNER, "import x from './no.bou';\nx();")).toMatchObject([
      { text: "'./no.bou'" },
    ]);
    expect(await editor.errors(INNER, 'hr();\np(await 1)')).toContainEqual(
      expect.objectContaining({ line: 2, message: expect.stringContaining('Use defer') }),
    );
  });

  test('answers at every stage of typing a file', async () => {
    const text =
      "import { LIMIT } from '../../hut.ts';\r\n\r\n(self, n: number) => {\n  p({ id: `a${n}` }, '🦌');\n  <b>{self.props.hut.beds + LIMIT}</b>;\n};\n";
    let typed = '';
    for (const character of text) {
      typed += character;
      const messages = (await editor.errors(INNER, typed)).map(({ message }) => message);
      expect(messages.join(), typed).not.toMatch(/mapper/i);
    }
    expect(await editor.errors(INNER)).toEqual([]);
  });

  test('follows unsaved edits of bou.bou, even half-typed ones', async () => {
    const marker = 'views/named/bou.bou';
    expect(await editor.errors(INNER, 'p(props.owner)')).toMatchObject([{ text: 'owner' }]);
    await editor.type(marker, `${HUT}has('owner');`);
    expect(await editor.errors(INNER)).toEqual([]);
    expect(await editor.complete(marker, `${HUT}has('owner');\nhas('x', { ¦`)).toContain(
      'required',
    );
    expect(await editor.errors(INNER)).toEqual([]);
    await editor.type(marker, HUT);
    expect(await editor.errors(INNER)).toMatchObject([{ text: 'owner' }]);
  });

  test('follows a plain bou as it is saved', async () => {
    const inner = 'views/plain/inner.bou';
    expect(await editor.errors(inner, 'p(props.owner, props.hut.bds)')).toMatchObject([
      { text: 'owner' },
      { text: 'bds' },
    ]);
    await editor.save('views/plain/bou', `${HUT}has('owner');`);
    expect(await editor.errors(inner)).toMatchObject([{ text: 'bds' }]);
    await editor.save('views/plain/bou', HUT);
    expect(await editor.errors(inner)).toMatchObject([{ text: 'owner' }, { text: 'bds' }]);
  });

  test('follows templates as they come and go', async () => {
    expect(await editor.errors(INNER, "show('extra')")).toHaveLength(1);
    await editor.save('views/named/extra.bou', 'hr()');
    // TypeScript translates a file again only when it, or one that is watched, changes.
    expect(await editor.errors(INNER, "show('extra');")).toEqual([]);
    await editor.save(INNER, "show('extra');");
    expect(await editor.errors(INNER)).toEqual([]);
    await editor.save('views/named/extra.bou');
    expect(await editor.errors(INNER)).toHaveLength(1);
  });

  test('types a new view', async () => {
    await editor.save('views/fresh/inner.bou', 'p(props.n.toFixed())');
    await editor.errors('views/fresh/inner.bou');
    await editor.save('views/fresh/bou', "has('n', { default: 1 });");
    expect((await editor.complete('views/fresh/inner.bou', 'p(props.¦)')).sort()).toEqual([
      'n',
      'title',
    ]);
  });
});
