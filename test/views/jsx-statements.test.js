import { loadTemplates } from 'caribou/views';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { compile } from '../support/views.js';

const ARGS = { text: 'T<', zero: 0, list: [1, 2], either: (one, other) => one ?? other };

async function printed(source) {
  return (await loadTemplates(folderWith({ 'a.bou': source }), { compile })).render('a', ARGS);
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
])('%s prints %j, first or last', async (statement, html) => {
  expect(await printed(`${statement};\nhr();`)).toBe(`${html}<hr>`);
  expect(await printed(`hr();\n${statement};`)).toBe(`<hr>${html}`);
  expect(await printed(statement)).toBe(html);
});

test.each([
  'args.list.forEach((n) => <i />)',
  'Promise.resolve().then(() => <i />)',
  "args.list.map((n) => <i />).join('')",
  "'text' + <b />",
  '<b /> && <i />',
  '({ a: <b /> })',
  '[<b />, i()]',
  '[(<b />, <i />)]',
  '() => <b />',
  'args.text ?? args.either(null, <b />)',
  'const all = []; ((x) => all.push(x))(<b />); all',
  'args.either(null, <b />)',
  'args.either(args.text, <b />)',
  'args.list.reduce((all, n) => [...all, <i />], [])',
  '((make) => { make(); })(() => <b />)',
  '(function* () { yield <b />; })()',
  'new (class { row() { return <b />; } })().row()',
])('%s is refused with its line', async (statement) => {
  await expect(printed(`hr();\n${statement};\nhr();`)).rejects.toThrow('a.bou:2:');
});

test('text that a last call gives in place of an element is printed', async () => {
  expect(await printed('hr(); args.either(args.text, <b />)')).toBe('<hr>T&lt;');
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

test('every piece of text in a statement is printed once, as print() would, or refused', async () => {
  const outcomes = { printed: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(element, async (form) => {
      let count = 0;
      const statement = form.replace(/@/g, () => `t${count++};`);
      const pieces = (html) => html.match(/t\d+;/g);
      const expected = pieces(await printed(`print(${statement});`));
      const result = await printed(`hr();\n${statement};\nhr();`).catch((error) => error);
      outcomes[result instanceof Error ? 'refused' : 'printed']++;
      if (result instanceof Error)
        expect(result).toMatchObject({ code: 'INVALID_CONTENT', line: 2 });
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
