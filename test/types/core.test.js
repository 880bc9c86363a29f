import { expect, test } from 'vitest';
import { typeErrors, wrongLines } from '../support/types.js';

const TAGS = `
import { attr, myTag, render, trusted } from 'caribou';
import { a, b, br, div, input, li, p, ul } from 'caribou/html';
import { mfrac } from 'caribou/mathml';
import { circle, svg } from 'caribou/svg';
declare module 'caribou/html' {
  interface GlobalAttributes { mine?: string }
}
declare const items: string[];
a({ href: new URL('https://example.org'), class: ['a', { b: true }], style: { top: 0 } }, 'x', 1, null);
div({ 'data-x': 1, 'hx-get': '/', '@click': 'x', 'aria-hidden': true, role: 'note', mine: 'x' });
div({ onclick: trusted('f()') }, (attrs) => { attrs.id = 'x'; attrs.class.main = false; attrs.class = ['a']; });
ul(() => items.map((item) => item.length > 1 && li(item)));
ul(items.map((item) => () => li(item)));
input({ type: 'text', required: true }, () => attr('id', 'x'));
svg({ viewBox: '0 0 1 1' }, () => circle({ cx: 1, fill: 'red' }));
mfrac({ linethickness: 0 });
render(() => myTag({ tag: 'x-y' })({ anything: 1 }, 'x'));
a({ hreff: '/' }); // wrong
div({ href: '/' }); // wrong
circle({ viewbox: '' }); // wrong
p(b('x')); // wrong
p('a', b('x')); // wrong
ul(items.map((item) => li(item))); // wrong
p(() => ['a', b('x')]); // wrong
p(async () => {}); // wrong
p(Promise.resolve('x')); // wrong
p('a', { b: 1 }); // wrong
p(Symbol()); // wrong
br('x'); // wrong
br(() => 'x'); // wrong
div({ onclick: 'f()' }); // wrong
`;

const CLASSES = `
import { renderBytes, role, Template } from 'caribou';
import { div, h1 } from 'caribou/html';
class Welcome extends Template<{ name: string }> {
  page() { div(this.block('greeting', '!')); }
  greeting(mark: string) { h1(this.props.name + mark); }
  async slow() {}
}
const welcome = new Welcome({ name: 'Ada' }, { indent: true });
const Framed = Welcome.with(role({ footer(year: number) { div(year, this.props.name); } }));
class Bare extends Template.with(role({ page: () => h1('x') })) {}
class Home extends Framed { greeting() { this.footer(1); } }
welcome.render();
renderBytes(welcome.block('greeting', '?'));
new Framed({ name: 'Ada' }).render('footer', 2026);
new Bare().render();
new Home({ name: 'Ada' }).render('greeting');
new Welcome({ nam: 'Ada' }); // wrong
new Welcome({ name: 1 }); // wrong
new Welcome(); // wrong
new Framed({ name: 1 }); // wrong
welcome.render('greting', '!'); // wrong
welcome.render('greeting'); // wrong
welcome.block('greeting', 1); // wrong
welcome.render('render'); // wrong
welcome.render('props'); // wrong
welcome.render('slow'); // wrong
new Template().render(); // wrong
`;

const WAITS = `
import { cached, createContext, defer, each, renderStream } from 'caribou';
import { li, p } from 'caribou/html';
declare const rows: AsyncIterable<{ name: string }>;
const theme = createContext('light');
defer(Promise.resolve(1), (n) => p(n.toFixed()), { fallback: () => p('…'), error: (cause) => String(cause) });
defer((signal) => fetch('/', { signal }), (response) => p(response.status), { error: 'Sorry' });
each(rows, (row, index) => li(index, row.name));
each(async () => rows, (row) => li(row.name));
new Response(renderStream(() => cached(['a', 1], () => theme.provide('dark', theme.get().length))));
defer(Promise.resolve(1), (n) => p(n.length)); // wrong
defer(Promise.resolve(1), async () => {}); // wrong
each(rows, (row) => li(row.nmae)); // wrong
theme.provide(1, ''); // wrong
`;

const OUTLETS = `
import { allErrors, fieldValue, into, outlet } from 'caribou';
import { aside, li } from 'caribou/html';
outlet('a', undefined, { around: (content) => aside(content) });
outlet('a', 'None', { around: aside });
into('a', 'x', { replace: true, key: 1 });
for (const { name, message } of allErrors()) li(name.trim(), message.trim());
if (fieldValue('gift')) li();
into('a', 'x', { replace: 'k' }); // wrong
outlet('a', null, { around: 'aside' }); // wrong
fieldValue(); // wrong
`;

const FILES = { 'outlets.ts': OUTLETS, 'waits.ts': WAITS, 'tags.ts': TAGS, 'classes.ts': CLASSES };

test('exactly the wrong lines fail to compile', async () => {
  const errors = await typeErrors(FILES);
  const expected = Object.entries(FILES).flatMap(([file, source]) => wrongLines(file, source));
  expect([...errors.keys()].sort(), [...errors.values()].join('\n')).toEqual(expected.sort());
});
