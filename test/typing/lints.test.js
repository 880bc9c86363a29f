import { describe, expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { projectWith } from '../support/files.js';
import { wrongLines } from '../support/types.js';

/** Expects one error on each line that is marked wrong, and no other. */
async function check(files, line = 'check') {
  const { stdout } = await caribou(projectWith(files, ['typescript']), line);
  const reported = [...stdout.matchAll(/^(\S+:\d+):\d+ - error/gm)].map(([, place]) => place);
  const expected = Object.entries(files).flatMap(([file, text]) => wrongLines(file, text));
  expect(stdout).toContain('Checked');
  expect(reported.sort(), stdout).toEqual(expected.sort());
  return stdout;
}

const HELPERS = `export const Card = (props: { title: string }) => <b>{props.title}</b>;
export const money = (cents: number): string => String(cents);
export const count = (): number => 1;
export function ensure(value: unknown): asserts value { if (!value) throw new Error(); }
export function stop(): never { throw new Error(); }`;

test('a hole of a script that stands where no value may', async () => {
  const stdout = await check({
    'views/v.bou': [
      'javascript`a = ${1}; b = /"/.test(${2})`;',
      "javascript`a = '${1}px'`; // wrong",
      'javascript`/* ${1} */`; // wrong',
    ].join('\n'),
  });
  expect(stdout).toContain('stands in a string');
});

test('content that a statement or a result drops', async () => {
  const stdout = await check({
    'helpers.tsx': HELPERS,
    'views/_part.bou': 'hr()',
    'views/statements.bou': `import { Card, money } from '../helpers.tsx';
import part from './_part.bou';
hr();
'text'; // wrong
\`Hello \${props.name}\`; // wrong
props.name; // wrong
props.ok && 'text'; // wrong
props.ok ? b('x') : 'text'; // wrong
props.name ?? 'Nobody'; // wrong
'Hello ' + props.name; // wrong
capture(() => b('x')); // wrong
trusted('<b>'); // wrong
() => b('x'); // wrong
br; // wrong
Card({ title: 'x' });
money(1); // wrong
[1, 2].map((n) => Card({ title: String(n) }));
p(() => { b('x'); return ' text' }); // wrong
p(() => { b('x'); return money(1) }); // wrong
p(() => { part(); if (props.ok) return props.name; }); // wrong
p(() => (b('x'), ' text')); // wrong
p(() => { 'text'; }); // wrong
const block = () => { b('x'); return ' text'; }; p(block); // wrong
function rule() { hr(); } p(() => { rule(); return 'text'; }); // wrong
'last' // wrong`,
    'views/last.bou': "import { Card } from '../helpers.tsx';\nhr();\nCard({ title: 'x' })",
    'views/only.bou': '(self, n: number) => {\n  hr();\n  return n; // wrong\n}',
    'views/jsx.bou': `import { Card } from '../helpers.tsx';
<hr />;
Card({ title: 'x' });
const rows: unknown[] = [];
const keep = (x: any) => { rows.push(x); return x; };
keep(<li />);
void keep(<li />); keep(1);
const add = () => { const item = <li />; rows.push(item); return item; };
add();
const box = (x: any) => <p>{x}</p>; box(<b />);
[1].forEach(() => <li />); // wrong
Promise.resolve().then(() => <li />); // wrong
'a' + <b />; // wrong
ul(() => [1].forEach(() => <li />)); // wrong
ul([1].map(() => <li />).join('')); // wrong
p(\`a \${<b />}\`); // wrong
() => <b />; // wrong
<p>{() => { <b />; return 'text'; }}</p>; // wrong`,
    'views/m/bou.ts': `import { Template } from 'caribou';
import { b, p } from 'caribou/html';
export default class extends Template {
  page() { p(() => { b('x'); return ' text'; }); } // wrong
}`,
    'views/v/bou': "has('a');\ntemplate('page', () => { hr(); return 'text'; }); // wrong",
  });
  expect(stdout).toContain('statements.bou:16:1');
  expect(stdout).toContain('br is never called');
  expect(stdout).not.toContain('ContentThatIsNeverPrinted');
});

test('a list or a Set that is returned after printing', async () => {
  const stdout = await check({
    'views/lists.bou': `const names = ['b', 'a'], seen = new Set<string>();
ul(() => names.map((n) => { li(n); return n; })); // wrong
ul(() => props.names.map((n: any) => { li(n); return n; })); // wrong
ul(() => { hr(); return names.map((n) => { li(n); return n.trim(); }); }); // wrong
div(() => { h2('T'); return new Set(['a']); }); // wrong
div(() => { h2('T'); return [() => b('x')]; }); // wrong
ul(() => names.map((n) => { hr(); return li(n); }));
ul(() => names.map((n) => n));
const kept = names.map((n) => { li(n); return n; }); p(kept);
div(() => { hr(); return names.sort(); }); // wrong
names.sort(); seen.add('a');
names.sort();`,
    'views/void.bou': "const names = ['a'];\nhr();\nvoid names.sort();",
  });
  expect(stdout).toContain('use forEach and return nothing');
  expect(stdout).toContain('Pass it to print(), or put void before it');
});

test('effects, fallbacks and printed values pass, and assertions still narrow', async () => {
  await check({
    'helpers.tsx': HELPERS,
    'views/effects.bou': `'use strict';
import { count, ensure, money, stop } from '../helpers.tsx';
const words: string[] = []
let text = ''
text = 'a'; text += 'b'; words.push('a'); words.pop(); words.sort(); void money(1);
count()
new Map<string, string>().set('a', 'b');
console.log('x'); props.log(); props.log?.(); props.name || p('none');
words.map((word) => li(word)); words.forEach((word) => word);
const first = words.at(0); ensure(first); p(first.length);
const second = words.at(1); if (!second) stop(); p(second.length);
const rows = [{ print() { hr(); } }];
for (const index of [0]) { const row = rows[index]!; row.print(); }
p(() => { attr('id', 'a'); return 'text'; });
p(() => { if (props.ok) { b('x'); return; } return 'text'; });
ul(() => { for (const word of words) li(word); return 'None'; });
p(() => { b('x'); return words.map((word) => i(word)); });
function heading() { h2('x'); return 'id'; }
p({ id: heading() });
props.ok && p('last')`,
    'views/text.bou': 'const word = props.name;\n`Hello ${word}`',
    'views/jsx.bou': `const Row = () => <li />;
const item = <li />;
<hr />; Row(); item; props.ok ? <b /> : 'text'; args.header ?? <h1>Default</h1>;
[1].map(() => <li />);
<hr />`,
  });
});

test('misspelt ARIA names and keywords', async () => {
  const stdout = await check({
    'views/wrong.bou': `import { button as press } from 'caribou/html';
press({ type: 'sumbit' }); // wrong
div({ 'aria-lable': 'x' }); // wrong
div({ 'arai-label': 'x' }); // wrong
div({ 'area-label': 'x' }); // wrong
const shared = { type: 'sumbit' }; button(shared); button(shared); // wrong
div({ role: 'buton' }); // wrong
input({ type: props.ok ? 'text' : 'pasword' }); // wrong
image('/a.png', { loading: 'lazzy' }); // wrong
form(() => attr('id', 'a', 'method', 'psot')); // wrong
button((attrs) => { attrs.type = 'sumbit'; }); // wrong
attr('aria-hiden', 'true'); // wrong
<button type="sumbit" />; // wrong
<my-list aria-live={'polit'} />; // wrong`,
    'views/right.bou': `a({ rel: 'noopner me', target: 'blank', type: 'sumbit', role: 'doc-toc link' });
input({ type: 'TEXT', autocomplete: 'section-a nope', 'aria-description': 'x', 'data-label': 1 });
form({ method: 'put', ...{ 'aria-mine': 1 } }); button({ formmethod: 'dialog', type: 'sumbit' as string });
script({ type: 'module', crossorigin: '' }); attr('type', 'sumbit');
<my-list loading="lazzy" />;
{ const button = (options: object) => {}; button({ type: 'sumbit' }); }`,
    'views/m/bou.ts': `import { Template } from 'caribou';
import * as h from 'caribou/html';
export default class extends Template {
  page() { h.button({ type: 'sumbit' }); } // wrong
}`,
  });
  expect(stdout).toContain('"sumbit" is not a value of type. Did you mean "submit"?');
  expect(stdout).toContain('ARIA has no attribute "aria-lable". Did you mean "aria-label"?');
});

test('a forgotten props. and an unknown attribute get one line each', async () => {
  const stdout = await check({
    'views/a.bou': `h1(title); // wrong
p('a', summary); // wrong
a({ href: link }); // wrong
img({ title }); // wrong
p(label.trim()); // wrong
p(comment); // wrong
p(\`Hello \${data}\`); // wrong
p(books); // wrong
p(name); // wrong
p(table.length); // wrong
if (footer) hr(); // wrong
<h1>{caption}</h1>; // wrong
a({ hreff: '/' }); // wrong
image('/a', { wibble: 1 }); // wrong
<p className="a" />; // wrong`,
  });
  for (const name of 'title summary link label comment data books name table footer caption'.split(
    ' ',
  ))
    expect(stdout).toContain(`For a prop, write props.${name}.\n`);
  expect(stdout).toContain('<a> has no attribute "hreff". Did you mean "href"?\n');
  expect(stdout).toContain('<img> has no attribute "wibble".');
  expect(stdout).toContain('<p> has no attribute "className". Did you mean "class"?\n');
  expect(stdout).not.toMatch(/assignable|does not exist/);
});

describe('a template that a layout shows', () => {
  const classWith = (members) =>
    `import { Template } from 'caribou';\nexport default class extends Template { ${members} }`;
  const lacking = (stdout, name) =>
    new RegExp(`The views? (.*) ha\\w+ no template "${name}"`).exec(stdout)?.[1];

  test('is wanted of the views that get that layout', async () => {
    const stdout = await check(
      {
        'views/layouts/site/bou': "has('wide');",
        'views/layouts/site/page.bou': `body(() => { show('aside'); }); // wrong
show('inner'); // wrong
show('footer');
if (props.wide) show('extra');
props.wide && show('extra');
if (!props.wide) return;
show('extra');`,
        'views/layouts/site/footer.bou': 'hr()',
        'views/layouts/site/unused.bou': "show('extra')",
        'views/layouts/admin/bou': "options({ layout: 'site' }); template('aside', () => {});",
        'views/layouts/admin/page.bou': "show('inner');\nshow('menu'); // wrong",
        'views/layouts/spare/bou': "template('page', () => show('extra'));",
        'views/whole/bou': "for (const name of ['aside']) template(name, () => {});",
        'views/full/bou': "template('inner', () => {}); template('extra', () => {});",
        'views/full/aside.bou': 'hr()',
        'views/full/menu.bou': 'hr()',
        'views/plain/bou': "template('inner', () => {});",
        'views/empty/bou': "template('aside', () => {});",
        'views/users/bou': "options({ layout: 'admin' }); template('inner', () => {});",
        'views/own/bou': "template('page', () => {});",
        'views/parent/bou': "template('page', () => showParent()); template('inner', () => {});",
        'views/feed/bou': "options({ layout: false }); template('inner', () => {});",
        'views/chosen/bou': 'options({ layout: String(1) });',
        'views/class/bou.ts': classWith('inner() {}'),
        'views/fine/bou.ts': classWith('inner() {} aside() {}'),
        'views/bare/bou.ts': classWith('static options = { layout: false };'),
      },
      'check --layout site',
    );
    expect(lacking(stdout, 'aside')).toBe('"class", "parent", "plain"');
    expect(lacking(stdout, 'inner')).toBe('"empty"');
    expect(lacking(stdout, 'menu')).toBe('"users"');
  });

  test('is wanted under main, unless there is to be no layout', async () => {
    const files = (mark) => ({
      'views/layouts/main/bou.ts': `import { role, show } from 'caribou';
export default role({ page() { show('inner'); } });${mark}`,
      'views/a/bou': '',
    });
    expect(lacking(await check(files(' // wrong')), 'inner')).toBe('"a"');
    await check(files(''), 'check --no-layout');
  });
});
