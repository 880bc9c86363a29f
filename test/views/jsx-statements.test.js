import { render } from 'caribou';
import { jsx } from 'caribou/jsx-runtime';
import { loadTemplates } from 'caribou/views';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toModule } from '../../dist/translate/translate.js';
import { everyWayGives, renderEveryWay } from '../support/every-way.js';
import { projectWith } from '../support/files.js';
import { compile, view } from '../support/views.js';

const ARGS = { text: 'T<', zero: 0, list: [1, 2], either: (one, other) => one ?? other };

const UI = `export const C = ({ n = 0, children } = {}) => <u>{n}{children}</u>;
const icon = <svg />;
export const Icon = () => icon;
const made = {};
export const memoised = (name) => (made[name] ??= <i>{name}</i>);
export const add = () => <b />, sort = add, row = (n) => <i>{n}</i>, block = () => () => 'text';
export const box = (x) => <p>{x}</p>;
export const into = (list, x) => { list.push(x); return x; };`;

async function printed(source) {
  const imports =
    /\bui\./.test(source) && !source.includes('const ui') ? "import * as ui from './_ui.tsx';" : '';
  const folder = projectWith({ 'a.bou': imports + source, '_ui.tsx': UI });
  return (await loadTemplates(folder, { compile })).render('a', ARGS);
}

const ITEMS = '<i>1</i><i>2</i>';

test.each([
  ['args.text ?? <b />', 'T&lt;'],
  ['args.none ?? <b />', '<b></b>'],
  ['args.zero ?? <b />', '0'],
  ['args.text || <b />', 'T&lt;'],
  ['args.zero || <b />', '<b></b>'],
  ['args.zero && <b />', ''],
  ['args.none || (args.zero && <b />)', ''],
  ['(args.none && <i />) ?? <b />', '<b></b>'],
  ['[args.text && (args.zero ?? <b />)]', '0'],
  ["args.text ? 'yes' : <b />", 'yes'],
  ["args.zero ? <b /> : 'no'", 'no'],
  ['args.zero ? <b /> : i()', '<i></i>'],
  ['const box = (x) => { p(x); }; args.text && box(<b />)', '<p><b></b></p>'],
  ['i() ?? <b />', '<i></i>'],
  ['(<i />, <b />)', '<i></i><b></b>'],
  ['let n = 0; (n++, <b>{n}</b>)', '<b>1</b>'],
  ['(<b /> as unknown)!', '<b></b>'],
  ["[<b />, 'x', args.zero && <i />, ...[<u />]]", '<b></b>x<u></u>'],
  ['args.list?.map((n) => <i>{n}</i>)', ITEMS],
  ['args.none?.map((n) => <i>{n}</i>)', ''],
  ["args.none?.map((n) => <i>{n}</i>) ?? 'empty'", 'empty'],
  ['args.list.flatMap((n) => [<i>{n}</i>]).filter(Boolean).slice(0)', ITEMS],
  ['args.list.map((n) => (args.zero ? <b /> : i(n)))', ITEMS],
  ['Array.from(args.list, (n) => <i>{n}</i>)', ITEMS],
  ['(() => <b />)()', '<b></b>'],
  ['(function () { const own = <b />; return own; })()', '<b></b>'],
  ['function one() { return two(); } function two() { return <b />; } one()', '<b></b>'],
  ['const a = (n) => (n ? z(n - 1) : <b />), z = (n) => a(n); z(1)', '<b></b>'],
  ['const f = () => <b />; { const f = () => 7; f(); } f()', '<b></b>'],
  ['const ui = { add: () => <b />, size: () => 7 }; ui.size(); ui.add()', '<b></b>'],
  [
    'const rows = []; rows.push(<i>2</i>, <i>1</i>); rows.reverse(); rows.length || p(); rows',
    ITEMS,
  ],
  ['let kept; kept = <b />; kept ??= <i />; kept', '<b></b>'],
  ['for (const row of [<b />]) row; print(<i />)', '<b></b><i></i>'],
  [
    'const all = []; const keep = (x) => all.push(x); keep(<b />); void args.either(<i />); print(all)',
    '<b></b>',
  ],
  ['const { C } = ui; ui.C(); C()', '<u>0</u><u>0</u>'],
  ['ui.C({ n: 1, children: <b /> })', '<u>1<b></b></u>'],
  ['const icon = Object.freeze(<b />), same = args.either(icon); p(same)', '<p><b></b></p>'],
  ['const rows = [<b />]; Object.freeze(rows); Object.seal(rows); p(rows)', '<p><b></b></p>'],
  ["const f = () => i(); Object.defineProperty(f, 'name', { value: 'g' }); f()", '<i></i>'],
  ['ui.Icon()', '<svg></svg>'],
  ['ui.box(<b />)', '<p><b></b></p>'],
  ['args.text && ui.box(ui.C())', '<p><u>0</u></p>'],
  ['const boxed = () => ui.box(<b />); boxed()', '<p><b></b></p>'],
  ['args.list.map((n) => ui.C({ n })).slice(args.zero)', '<u>1</u><u>2</u>'],
  ['const or = (x) => x ?? <b />; or(<i />); or(args.text)', '<i></i>T&lt;'],
  ["ui.memoised('a'); ui.memoised('a')", '<i>a</i><i>a</i>'],
  ["p(() => { for (const _ of args.list) if (_) ui.memoised('a'); })", '<p><i>a</i><i>a</i></p>'],
  ['const { text = <b /> } = args; text', 'T&lt;'],
  ['args.text || p(); args.text satisfies string; void 0', ''],
  ["(() => { 'use strict'; })(); args.text ? args.text.trim() : undefined; void 0", ''],
  ['ui.add(); ui.sort()', '<b></b><b></b>'],
  ['ui.Icon() ?? hr()', '<svg></svg>'],
  ['args.none || ui.Icon()', '<svg></svg>'],
  ['args.list.map(ui.row).reverse()', '<i>2</i><i>1</i>'],
  ['[[[[[new Set([ui.Icon()])]]]]]', '<svg></svg>'],
  ['args.either(null, <b />)', '<b></b>'],
  ['args.list.reduce((all, n) => [...all, <i>{n}</i>], [])', ITEMS],
  ['const rows = []; void ui.into(rows, <b />); void (<i />); p(rows)', '<p><b></b></p>'],
  ['const rows = [<i />, <b />]; rows.pop(); rows.splice(0, 1, <u />); p(rows)', '<p><u></u></p>'],
  ['const seen = new Set(); seen.add(<b />); p(seen)', '<p><b></b></p>'],
  ['let n = 1; args.none ?? (n ? n++ : <b />)', ''],
  ['args.list.forEach((n) => { ui.row(n); })', ITEMS],
  ['const rows = []; args.list.forEach((n) => (rows[n] = ui.row(n))); rows', ITEMS],
  ['const rows = new Set(); args.list.forEach((n) => rows.add(ui.row(n))); rows', ITEMS],
  ['const one = (n) => i(n); args.list.forEach(one)', ITEMS],
  ['({ forEach: (list, f) => list.forEach(f) }).forEach(args.list, (n) => i(n))', ITEMS],
  ["let x = 'no'; if (args.zero) x = <b />; x", 'no'],
  ['let x; x || (x = <b />); print(x)', '<b></b>'],
  ['const all = []; ((x) => all.push(x))(<b />); all', '<b></b>'],
  ['((make) => { make(); })(() => <b />)', '<b></b>'],
  ['new (class { row() { return <b />; } })().row()', '<b></b>'],
])('%s prints %j, first or last', async (statement, html) => {
  expect(await printed(`${statement};\nhr();`)).toBe(`${html}<hr>`);
  expect(await printed(`hr();\n${statement};`)).toBe(`<hr>${html}`);
  expect(await printed(statement)).toBe(html);
});

test.each([
  ['[].forEach((n) => <i />)', 'Use map'],
  ['args.list.forEach((n) => ui.row(n))', 'Use map'],
  ['args.list.forEach(function (n) { return n && [ui.row(n)]; })', 'Use map'],
  ['args.list.forEach(ui.row)', 'Use map'],
  ['ul(() => new Set(args.list)?.forEach(ui.row))', 'Use map'],
  ['Promise.resolve().then(() => <i />)', 'Use defer'],
  ['(async () => <i />)()', 'Use defer'],
  ["args.list.map((n) => <i />).join('')", 'without join'],
  ["ul(args.list.map(ui.row).join(''))", 'without join'],
  ["p('text' + ui.Icon())", 'turned into text'],
  ['`a ${<b />}`', 'turned into text'],
  ["'text' + <b />", 'Make it a statement'],
  ['<b /> && <i />', 'Make it a statement'],
  ['({ a: <b /> })', 'Make it a statement'],
  ['[(<b />, <i />)]', 'Make it a statement'],
  ['[<b />, i()]', 'tag'],
  ['() => <b />', 'print()'],
  ['args.text', 'print()'],
  ["'text'", 'print()'],
  ['`Hello ${args.text}`', 'print()'],
  ["args.text && 'Hello ' + args.text", 'print()'],
  ['args.text ? args.text : ui.Icon()', 'print()'],
  ['args.none ?? args.text', 'print()'],
  ["for (const cell of ['text', <b />]) cell", 'print()'],
  ['ui.block()', 'print()'],
  ["(() => trusted('<b>'))()", 'print()'],
  ['args.text ?? args.either(null, <b />)', 'print()'],
  ['args.either(args.text, <b />)', 'print()'],
  ["args.zero ? ui.Icon() : 'none'", 'print()'],
  ["const own = { f: (x) => (x ? <b /> : 'no') }; own.f(0)", 'print()'],
  ['(function* () { yield <b />; })()', 'print()'],
])('%s is refused with its line', async (statement, fix) => {
  const { message } = await printed(`hr();\n${statement};\nhr();`).catch((error) => error);
  expect(message).toContain(fix);
  expect(message).toContain('a.bou:2:');
});

test('an element is never turned into text, in a module either', () => {
  for (const element of [jsx('b', {}), jsx(() => 'text', {})])
    expect(() => render([element, element].join(''))).toThrow('cannot be turned into text');
});

test("a method that only has the name of a list's gives the last statement's value", async () => {
  expect(await printed('const price = { add: (n) => `$${n}` };\nprice.add(2)')).toBe('$2');
});

test('a memoised element prints in each render, loaded, built and bundled', async () => {
  const page = `import { memoised as icon, row } from '../../ui.tsx';
icon('a'); p(() => { icon('a'); }); [1].map(row); props.title ?? <h1 />; icon('a');`;
  const cwd = projectWith({ ...view('v', page), 'ui.tsx': `/** @jsxImportSource caribou */${UI}` });
  expect(await renderEveryWay(cwd, 'v')).toEqual(
    everyWayGives('<i>a</i><p><i>a</i></p><i>1</i><h1></h1><i>a</i>'),
  );
});

test('tags beside a watched statement are still inlined', () => {
  const text =
    'args.ok ? b(args.f(args.x)) : args.f(args.x);\nargs.list.forEach((n) => i(n));\nhr();';
  const { code } = toModule({ file: 'a.bou', text }, true).at(-1);
  expect(code).toMatch(/aroundText\('<b/);
  expect(code).toMatch(/aroundText\('<i/);
});

// In a form, `@` is a new piece of text, `E` a form that holds JSX, and `V` that or text.
const FORMS = [
  ...['V ?? E', 'null ?? E', 'V || E', 'E || V', '0 || E', '1 && E', '[0 && E, E]'],
  ...['1 ? V : E', '0 ? E : V', '(0, E)', 'E as unknown', '(E)!', '[V, E]', '[E].concat(V)'],
  ...['[1]?.map(() => E)', '[1].flatMap(() => [E, V]).filter(Boolean)', 'Array.from([1], () => E)'],
  ...['(() => E)()', '(() => { return later(); function later() { return E; } })()'],
  ...['({ own: () => E }).own()', 'args.either(V, E)', '[1].reduce(() => E, 0)'],
];

const { element } = fc.letrec((tie) => ({
  element: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.constant('<b>@</b>'),
    ...FORMS.map((form) =>
      fc
        .tuple(
          ...form
            .split(/\b([EV])\b/)
            .map((part) => (/^[EV]$/.test(part) ? tie(part) : fc.constant(part))),
        )
        .map((parts) => `(${parts.join('')})`),
    ),
  ),
  E: fc.oneof(fc.constant('<b>@</b>'), tie('element')),
  V: fc.oneof(fc.constant("'@'"), tie('element')),
}));

test('every piece of text in a statement is printed once, as print() would, or is refused', async () => {
  const outcomes = { printed: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(element, async (form) => {
      let count = 0;
      const statement = form.replace(/@/g, () => `t${count++};`);
      const pieces = (html) => html.match(/t\d+;/g);
      const expected = pieces(await printed(`print(${statement});`));
      const result = await printed(`hr();\n${statement};\nhr();`).catch((error) => error);
      outcomes[result.code ? 'refused' : 'printed']++;
      if (result.code) expect(result.message).toContain('Pass it to print()');
      else expect(pieces(result)).toEqual(expected);
    }),
    {
      seed: Number(process.env.SEED ?? 12),
      numRuns: Number(process.env.RUNS ?? 100),
      endOnFailure: true,
    },
  );
  expect(outcomes.printed).toBeGreaterThan(outcomes.refused * 3);
});

test('a declaration file drops values as a module does, but its templates print them', async () => {
  const cwd = projectWith({
    'views/v/bou.bou': `const dates = Object.assign(() => 'today', { extend: () => dates });
dates.extend(); [1].forEach(() => dates.extend());
const icons = [], keep = (icon) => { icons.push(icon); return icon; };
keep(<b />);
const same = (icon) => icon;
template('page', () => { same(<i />); p(dates(), icons); });`,
  });
  expect(await renderEveryWay(cwd, 'v')).toEqual(everyWayGives('<i></i><p>today<b></b></p>'));
});
