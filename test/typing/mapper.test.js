// TypeScript's own language server and command, with the package as npm packs it.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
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
  'money.ts': 'export const money = (n: number) => n.toFixed(2);',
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

  test('reports findings and what the loader refuses together with type errors', async () => {
    const { stdout } = await tsc(
      project('linted', {
        'package.json': FILES['package.json'],
        'tsconfig.json': tsconfig(),
        'app.ts': "export const n: number = '';",
        'views/a.bou': "'lost';\n'too';\np(nope);",
        'views/b.bou': 'p(await 1);',
      }),
    );
    expect(stdout).toMatch(/^app.ts\(1,14\): error TS2322/m);
    expect(stdout).toMatch(/^views.a.bou\(1,1\): error caribou2/m);
    expect(stdout).toMatch(/^views.a.bou\(2,1\): error caribou2/m);
    expect(stdout).toMatch(/^views.a.bou\(3,3\): error TS2304/m);
    expect(stdout).toMatch(/^views.b.bou\(1,3\): error caribou1: .*Use defer/m);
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

  test.each([
    ['formatting', {}],
    [
      'rangeFormatting',
      { range: { start: { line: 0, character: 0 }, end: { line: 3, character: 0 } } },
    ],
    ['onTypeFormatting', { ch: ';' }],
    ['onTypeFormatting', { ch: '}' }],
    ['onTypeFormatting', { ch: '\n' }],
  ])('leaves a template alone on %s', async (method, more) => {
    const options = { tabSize: 2, insertSpaces: true };
    for (const marked of [
      'div(() => {\n  hr();¦\n});\n',
      'div(() => {\n  hr();\n}¦);\n',
      'hr();\n¦hr();\nhr();\n',
    ])
      expect((await editor.ask(method, INNER, marked, { options, ...more })) ?? []).toEqual([]);
  });

  const applied = (marked, edits) => {
    const text = marked.replace('¦', '');
    const offsetOf = ({ line, character }) =>
      text.split('\n').slice(0, line).join('').length + line + character;
    return edits.reduceRight(
      (result, { range, newText }) =>
        result.slice(0, offsetOf(range.start)) + newText + result.slice(offsetOf(range.end)),
      text,
    );
  };
  const imported = async (file, marked, name) => {
    const { items } = await editor.ask('completion', file, marked);
    const edits = items.find(({ label }) => label === name)?.additionalTextEdits;
    return (
      edits &&
      applied(marked, edits)
        .replaceAll('"', "'")
        .replace(/\.[jt]s';?/g, "';")
    );
  };
  const MONEY = "import { money } from '../../money';\n";
  const LIMIT = "import { LIMIT } from '../../hut';\n";

  test.each([
    ['at the top', '', 'p(money¦(1));'],
    ['above a comment on the code', '', '// The price.\np(money¦(1));'],
    ['below a header', '// Prices.\n\n', 'p(money¦(1));'],
    ['below other imports', LIMIT, '\np(money¦(LIMIT));'],
    ['below a late import', `hr();\n${LIMIT}`, 'p(money¦(LIMIT));'],
    ['for a name that stands alone', '', 'money¦\nhr();'],
    ['at the end of the file', '', 'hr();\nmoney¦'],
    ['outside a lone function', '', '(self) => {\n  p(money¦(1));\n};'],
    ['in an unfinished file', '', 'div(() => {\n  p(money¦'],
    ['in an unfinished file with imports', LIMIT, 'div(() => {\n  p(money¦'],
  ])('completes with an import %s', async (_, above, below) => {
    expect(await imported(INNER, above + below, 'money')).toBe(
      above + MONEY + below.replace('¦', ''),
    );
  });

  test('completes with an import in bou.bou', async () => {
    const marker = 'views/named/bou.bou';
    for (const above of ['', LIMIT]) {
      expect(await imported(marker, `${above}has('a', { default: money¦(1) });`, 'money')).toBe(
        `${above}${MONEY}has('a', { default: money(1) });`,
      );
    }
    await editor.type(marker, HUT);
  });

  test('completes with an import from Caribou, or in one that is there', async () => {
    expect(await imported(INNER, 'p(renderAsync¦);', 'renderAsync')).toMatch(
      /^import { renderAsync } from 'caribou';?\np/,
    );
    expect(await imported(INNER, "import {} from '../../money.ts';\np(money¦);", 'money')).toBe(
      `${MONEY}p(money);`,
    );
  });

  test('completes with a relative import of a part', async () => {
    expect(await imported('views/parts/rule.td', 'card¦();', 'card')).toMatch(
      /^import card from '\.\/card\.bou';?\ncard/,
    );
    await editor.type('views/parts/rule.td', FILES['views/parts/rule.td']);
  });

  test('offers an import as the fix for an unknown name', async () => {
    const marked = 'p(¦money(1));';
    const { items: diagnostics } = await editor.ask('diagnostic', INNER, marked);
    const [fix] = await editor.ask('codeAction', INNER, marked, {
      range: diagnostics[0].range,
      context: { diagnostics, only: ['quickfix'] },
    });
    const fixed = applied(marked, Object.values(fix.edit.changes)[0]);
    expect(fixed).toMatch(/^import { money } from .*\np\(money/);
    expect(await editor.errors(INNER, fixed)).toEqual([]);
  });

  test('completes no generated name', async () => {
    const generated = async (file, marked) =>
      (await editor.complete(file, marked)).filter((name) => name.startsWith('$'));
    expect(await generated(INNER, 'p(¦)')).toEqual([]);
    expect(await generated(INNER, 'p($¦)')).toEqual([]);
    expect(await generated('uses-part.ts', `${FILES['uses-part.ts']}\n$¦`)).toEqual([]);
    await editor.type('uses-part.ts', FILES['uses-part.ts']);
    const marker = 'views/named/bou.bou';
    expect(await generated(marker, `${HUT}has('a', { default: ¦ });`)).toEqual([]);
    await editor.type(marker, HUT);
    await editor.save('views/hiding/bou.bou', "export const title = 'a';");
    await editor.save('views/hiding/inner.bou', 'hr()');
    expect(await generated('views/hiding/inner.bou', 'hr()\nh1(title)\np(¦)')).toEqual([]);
    expect(await editor.errors('views/hiding/inner.bou')).toEqual([]);
  });

  test('shows no generated name in hovers and messages', async () => {
    const card = "import card from '../parts/card.bou';\n";
    const said = [];
    for (const marked of [
      'pro¦ps',
      'se¦lf',
      'sh¦ow',
      "sh¦ow('row', 1)",
      '(se¦lf) => 1',
      `${card}ca¦rd`,
    ])
      said.push(await editor.hover(INNER, marked));
    for (const text of ['p(props.no)', 'p(self.no)', "show('no')", "show('row')", '(self: 1) => 1'])
      said.push((await editor.errors(INNER, text))[0].message);
    for (const marked of [
      HUT.replace('has', 'h¦as'),
      HUT.replace('template', 't¦emplate'),
      HUT.replace('self', 's¦elf'),
    ])
      said.push(await editor.hover('views/named/bou.bou', marked));
    for (const text of said) expect(text).not.toMatch(/\$|argument\d|prop \d/);
    expect(said[0]).toContain('hut: Hut');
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

  test('types props whatever their names', async () => {
    const names = [
      'name',
      'length',
      'prototype',
      'call',
      'default',
      'a-b',
      'a_b',
      '1',
      'é',
      '__proto__',
    ];
    const declared = names.map((name) => `has<'${name}' | null>('${name}');`);
    await editor.save('views/odd/bou.bou', declared.join('\n'));
    await editor.save('views/odd/inner.bou', 'hr()');
    const used = names.map((name) => `props['${name}'] satisfies 0;`);
    const errors = await editor.errors('views/odd/inner.bou', `${used.join('\n')}\nhr();`);
    for (const name of names)
      expect(errors.map(({ message }) => message).join()).toContain(`'"${name}" | null'`);
    expect(await editor.errors('views/odd/bou.bou')).toEqual([]);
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

describe('handlers in the editor', () => {
  const MARKER = 'views/hut/bou.bou';
  const DECLARED = '.caribou/views.d.ts';
  const start = async (name, flags, options) => {
    const cwd = project(name, {
      'package.json': FILES['package.json'],
      'tsconfig.json': JSON.stringify({
        ...JSON.parse(tsconfig(options)),
        include: ['app.ts', 'views', '.caribou/*.d.ts'],
      }),
      'app.ts':
        "import { loadViews } from 'caribou/views';\n(await loadViews()).render('hut', { beds: 1 });",
      'views/layouts/main/bou.bou': "has('title');",
      'views/layouts/main/page.bou': "show('inner');",
      [MARKER]: "has<number>('beds');",
      'views/hut/inner.bou': 'hr();',
    });
    await caribou(cwd, `check views ${flags}`.trim());
    const editor = await startEditor(cwd, installed);
    onTestFinished(() => editor.stop());
    expect(await editor.errors('app.ts')).toEqual([]);
    const declared = () => readFileSync(join(cwd, DECLARED), 'utf8');
    const errorsAfter = async (text) => {
      await editor.type(MARKER, text);
      await editor.errors(MARKER);
      await editor.save(MARKER, text);
      await editor.errors(MARKER);
      // As the editor's file watcher would.
      await editor.save(DECLARED, declared());
      return editor.errors('app.ts');
    };
    return { editor, declared, errorsAfter };
  };

  test.each([
    ['following', '', undefined],
    ['no-layout', '--no-layout', { layout: false }],
  ])('follow a saved has (%s)', async (name, flags, options) => {
    const { errorsAfter } = await start(name, flags, options);
    expect(await errorsAfter("has<string>('beds');")).toMatchObject([{ text: 'beds' }]);
    expect(await errorsAfter("has<number>('beds');")).toEqual([]);
    expect(await errorsAfter("has<number>('bunks');")).toMatchObject([{ text: 'beds' }]);
  });

  test('keep their declarations out of a rename, in a template or a handler', async () => {
    const { editor } = await start('renaming', '');
    const edits = await editor.rename('views/hut/inner.bou', 'p(props.be¦ds)', 'bunks');
    expect(edits.map(({ file }) => file).sort()).toEqual([MARKER, 'views/hut/inner.bou']);
    const handler =
      "import { loadViews } from 'caribou/views';\n(await loadViews()).render('hut', { be¦ds: 1 });";
    expect(await editor.rename('app.ts', handler, 'bunks')).toEqual([
      { file: 'app.ts', line: 2, text: 'beds' },
    ]);
    expect(await editor.complete('app.ts', handler.replace('be¦ds: 1', '¦'))).toContain('beds');
  });

  test('keep declarations that were made with other settings', async () => {
    const { declared, errorsAfter } = await start('other', '--no-layout');
    const before = declared();
    await errorsAfter("has<string>('beds');");
    expect(declared()).toBe(before);
  });
});
