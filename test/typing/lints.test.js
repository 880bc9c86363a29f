import { describe, expect, test } from 'vitest';
import { check, checkedTogether } from '../cli/checked.js';

const HELPERS = `export const Card = (props: { title: string }) => <b>{props.title}</b>;
export const money = (cents: number): string => String(cents);
export const count = (): number => 1;
export function ensure(value: unknown): asserts value { if (!value) throw new Error(); }
export function stop(): never { throw new Error(); }`;

const checks = checkedTogether({ 'helpers.tsx': HELPERS, 'views/_part.bou': 'hr()' });

checks(
  'a hole of a script that stands where no value may',
  {
    'views/holes.bou': [
      'javascript`a = ${1}; b = /"/.test(${2})`;',
      "javascript`a = '${1}px'`; // wrong",
      'javascript`/* ${1} */`; // wrong',
      'javascript`a = { ${{ b: 1 }} }`; // wrong',
      'javascript`a = yield / 2 + ${1}`; // wrong',
    ].join('\n'),
  },
  (report) => {
    expect(report).toContain('stands in a string');
  },
);

checks(
  'a prop that cached content reads and its key omits',
  {
    'views/omitted.bou': `cached('a', () => p({}, props.name)); // wrong
cached(props.id, () => p({}, self.props.user?.name)); // wrong
cached(props.id, () => p({}, args.id)); // wrong
cached('a', props['name']); // wrong
const { user, price: cost = 0 } = props;
cached(user.id, () => p({}, cost)); // wrong
const { props: { locale } } = self;
cached(user.id, () => p({}, locale)); // wrong
const greeting = \`Hello \${user.name}\`;
cached(cost, () => p(greeting)); // wrong
function badge() { b({}, props.count); }
cached(cost, badge); // wrong
cached(cost, () => { const { role } = props; p({}, role); }); // wrong
for (const item of props.items) cached('item', () => li({}, item.name)); // wrong
props.items.forEach((item: any) => cached(item.id, () => li({}, props.currency))); // wrong
cached('outer', () => cached(user.id, () => p({}, user.name))); // wrong
cached('a', () => p({}, props.t('hello'))); // wrong
cached('a', () => show('_part', props)); // wrong`,
    'views/signature.bou':
      '(self, { id, name }: any) => {\n  cached(id, () => p({}, name)); // wrong\n}',
    'views/kept/bou.ts': `import { cached as keep, Template } from 'caribou';
export default class extends Template<{ id: number; name: string }> {
  page() { keep(this.props.id, () => this.props.name); } // wrong
  key() { return this.props.name; }
  byMethod() { keep(this.key(), () => this.props.name); }
}`,
    'views/named.bou': `cached('a', () => a({ href: self.uriFor('/') }, 'Home'), { ttl: props.ttl });
cached(['a', props.user.id], () => p({}, props.user.name, String(props.user)));
cached(\`a \${props.day}\`, () => p({}, self.props.day.getDate()));
const { user, t, locale } = props;
const key = ['a', user?.id ?? null, locale];
cached(key, () => p({}, t('hello'), props.user.name));
cached(JSON.stringify(props), () => p({}, props.name));
cached(args.id, () => show('_part', args));
for (const { id, name } of props.items) cached(id, () => li({}, name));
props.items.forEach((item: any, n: number) => cached(item.id, () => li({}, props.items[n].name)));
defer(props.order, (order: any) => cached(order.id, () => p({}, order.total)));
cached('a', () => [{ name: 'x' }].forEach((props) => p(props.name)));
const twice = (n: number): number => (n > 9 ? n : twice(n * 2));
p(twice(props.count));
cached('a', () => p(twice(1)));
const box = (id: string) => cached(id, () => p({}, props.box.text));
box(props.box.id);
let kind = 'guest';
if (props.isMember) kind = 'member';
cached(kind, () => p({}, props.isMember));
const parts = ['a'];
parts.push(props.page);
cached(parts, () => p({}, props.page));
{ const cached = (_: string, run: () => void) => run(); cached('a', () => p({}, props.name)); }`,
  },
  (report) => {
    expect(report).toContain('reads props.price, which its key omits');
    expect(report).toContain('reads args.name, which its key omits');
  },
);

checks(
  'content that a statement or a result drops',
  {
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
  },
  (report) => {
    expect(report).toContain('statements.bou:16:1');
    expect(report).toContain('br is never called');
    expect(report).not.toContain('ContentThatIsNeverPrinted');
  },
);

checks(
  'a block that prints and returns',
  {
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
    'views/totals.bou': `let total = 0;
const prices: number[] = [];
function row(price: number) { const text = String(price); li(text); return price; }
function maybe(price: number) { if (!price) return 0; li(price); return price; }
ul(() => (total += row(1))); // wrong
ul(() => prices.push(row(1))); // wrong
ul(() => row(1)); // wrong
ul(() => prices.map(row)); // wrong
ul(() => { hr(); return total++; }); // wrong
ul(() => { total += row(1); }); ul(() => void prices.push(row(1)));
ul(() => (total += 1)); ul(() => maybe(0)); ul(() => { hr(); return prices.length && li(); });
total += row(1)`,
    'views/methods/bou.ts': `import { Template } from 'caribou';
import { hr } from 'caribou/html';
export default class extends Template {
  page() { hr(); return 'text'; } // wrong
  rule() { hr(); return 'id'; }
}`,
  },
  (report) => {
    expect(report).toContain("put braces around the arrow's body, or void before it");
  },
);

checks(
  'a first argument with no type',
  {
    'tags.ts': `import { type Content, myTag, print } from 'caribou';
import { image } from 'caribou/extended';
import * as h from 'caribou/html';
export const heading = myTag({ tag: 'h2' });
export const all = (...content: Content[]) => print(content);
export function ensure(value: unknown, _: string): asserts value is string { if (!value) throw 0; }
export function card<Text extends string>(body: any, other: unknown, text: Text) {
  h.p(body.name); // wrong
  h.p(other); // wrong
  h.p(...body.lines); // wrong
  heading(body); // wrong
  image('/a', body.alt); // wrong
  h.p(text); h.p({}, body); h.p({ ...body }); h.p(String(body)); h.hr(body); image(body);
}`,
    'plain.js': `import { p } from 'caribou/html';
export const loose = (name) => p(name); // wrong
/** @param {string} name */
export const typed = (name) => p(name);`,
    'views/first.bou': `import { mergeAttributes } from 'caribou'; import { circle } from 'caribou/svg';
import { all, ensure, heading } from '../tags.ts';
import '../plain.js';
import part from './_part.bou';
p(args.name, '!'); // wrong
p(args.ok ? 'a' : args.name, '!',); // wrong
heading(args.name, '!'); // wrong
p(args.name as unknown, '!'); // wrong
p(missing, '!'); // wrong
const attrs = { id: 'a' }; p(attrs); // wrong
const box = (given: { id?: string } | string) => div(given); // wrong
heading(attrs); // wrong
image('/a', attrs); // wrong
box('a'); p(mergeAttributes(attrs)); p(new Date()); p([1]); p(attrs.id || null);
Array.from(['a'], li); // wrong
Array.from(['a']).map(li); Array.from(['a'], (text) => li(text));
p(args.name); heading(args.name); image('/a', args.alt); p(attrs, 'a'); hr(attrs);
all(args.name, 1); part(args.name, 1); circle(args.attrs, () => {});
const value: unknown = args.value; ensure(value, 'x'); p(value, value.length);`,
  },
  (report) => {
    expect(report).toContain('first.bou:5:3 - error UNTYPED_ARGUMENT');
    expect(report).toContain('Write { ...attrs }');
    expect(report).not.toMatch(/FirstArgumentWithNoType|ObjectAsOnly|assignable/);
  },
);

checks('effects, fallbacks and printed values pass, and assertions still narrow', {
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
  'views/printed.bou': `const Row = () => <li />;
const item = <li />;
<hr />; Row(); item; props.ok ? <b /> : 'text'; args.header ?? <h1>Default</h1>;
[1].map(() => <li />);
<hr />`,
});

checks(
  'misspelt ARIA names and keywords',
  {
    'views/wrong.bou': `import { button as press } from 'caribou/html';
press({ type: 'sumbit' }); // wrong
div({ 'aria-lable': 'x' }); // wrong
div({ 'arai-label': 'x' }); // wrong
div({ 'area-label': 'x' }); // wrong
const shared = { type: 'sumbit' }; button(shared, 'a'); button(shared, 'b'); // wrong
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
    'views/misspelt/bou.ts': `import { Template } from 'caribou';
import * as h from 'caribou/html';
export default class extends Template {
  page() { h.button({ type: 'sumbit' }); } // wrong
}`,
  },
  (report) => {
    expect(report).toContain('"sumbit" is not a value of type. Did you mean "submit"?');
    expect(report).toContain('ARIA has no attribute "aria-lable". Did you mean "aria-label"?');
  },
);

checks(
  'a forgotten props. and an unknown attribute get one line each',
  {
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
  },
  (report) => {
    for (const name of 'title summary link label comment data books name table footer caption'.split(
      ' ',
    ))
      expect(report).toContain(`For a prop, write props.${name}.\n`);
    expect(report).toContain('<a> has no attribute "hreff". Did you mean "href"?\n');
    expect(report).toContain('<img> has no attribute "wibble".');
    expect(report).toContain('<p> has no attribute "className". Did you mean "class"?\n');
    expect(report).not.toMatch(/assignable|does not exist/);
  },
);

checks('a value that a declaration file drops, only in a function', {
  'views/dated/bou.bou': `const dates = { extend: () => () => 'today' };
dates.extend();
template('page', () => {
  dates.extend(); // wrong
});`,
});

checks('a tag in a constant, or as the callback of an iterator', {
  'views/chosen.bou': `const heading = args.isTop ? h1 : h2, parse = JSON.parse;
heading(args.title, '!'); // wrong
heading(String(args.title), '!');
parse(args.text, undefined);
for (const level of [0, 1]) { const tag = [h1, h2][level] ?? p; tag(level, '!'); }
args.items.values().forEach(li); // wrong
Object.values({ a: 'a' }).forEach(li);`,
});

describe('a template that a layout shows', () => {
  const classWith = (members) =>
    `import { Template } from 'caribou';\nexport default class extends Template { ${members} }`;
  const lacking = (report, name) =>
    new RegExp(`The views? (.*) ha\\w+ no template "${name}"`).exec(report)?.[1];

  test('is wanted of the views that get that layout', async () => {
    const { report } = await check(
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
      { line: 'check --layout site' },
    );
    expect(lacking(report, 'aside')).toBe('"class", "parent", "plain"');
    expect(lacking(report, 'inner')).toBe('"empty"');
    expect(lacking(report, 'menu')).toBe('"users"');
  });

  test('is wanted under main, unless there is to be no layout', async () => {
    const files = (mark) => ({
      'views/layouts/main/bou.ts': `import { role, show } from 'caribou';
export default role({ page() { show('inner'); } });${mark}`,
      'views/a/bou': '',
    });
    expect(lacking((await check(files(' // wrong'))).report, 'inner')).toBe('"a"');
    await check(files(''), { line: 'check --no-layout' });
  });
});
