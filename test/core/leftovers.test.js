import {
  cached,
  capture,
  createContext,
  defer,
  each,
  fillForm,
  fragment,
  into,
  myTag,
  once,
  outlet,
  print,
  render,
  renderAsync,
  renderTag,
  Template,
  trusted,
} from 'caribou';
import { b, div, fieldset, li, p, ul } from 'caribou/html';
import { jsx } from 'caribou/jsx-runtime';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';
import { view, viewsWith } from '../support/views.js';

const LOST = /printed, and then returned .*print\(\).*braces.*void/;

const after = (result) => () =>
  p(() => {
    b('Total: ');
    return result;
  });

test.each([
  ['text', '$42'],
  ['a number', 42],
  ['NaN', Number.NaN],
  ['a bigint', 42n],
  ['a date', new Date(0)],
  ['an address', new URL('https://example.com')],
  ['markup', trusted('<i>')],
  ['a block', () => b()],
  ['a list of text', ['', 'a']],
  ['a number deep in a list', [null, [[7]]]],
  ['a Set', new Set(['a'])],
  ['a Map', new Map([['a', 'b']])],
  ['an iterator', ['a'].values()],
  ['an iterable', { [Symbol.iterator]: () => ['a'].values() }],
])('%s, returned after printing, is an error', (_, result) => {
  const { code, message } = thrown(() => render(after(result)));
  expect(code).toBe('TAG_AS_VALUE');
  expect(message).toMatch(LOST);
  expect(message).toContain('in <p>');
});

test.each([[''], [0], [0n], [false], [true], [null], [[]], [['', 0, [null]]], [[{ id: 1 }]]])(
  '%o, returned after printing, is nothing',
  (result) => expect(render(after(result))).toBe('<p><b>Total: </b></p>'),
);

test('a list that holds itself is read once', () => {
  const ring = [];
  ring.push(ring);
  expect(render(after(ring))).toBe('<p><b>Total: </b></p>');
});

test("an arrow's body that prints and gives a value is an error, until it has braces or void", () => {
  let total = 0;
  const rows = [];
  const row = (price) => li(price) && price;
  for (const page of [
    () => ul(() => (total += row(2))),
    () => ul(() => rows.push(row(2))),
    () => ul(() => [1, 2].map(row)),
    () => ul(() => ['a', li()]),
  ])
    expect(() => render(page)).toThrow(LOST);
  const braced = () =>
    ul(() => {
      total += row(2);
    });
  expect(render(braced)).toBe('<ul><li>2</li></ul>');
  expect(render(() => ul(() => void rows.push(row(2))))).toBe('<ul><li>2</li></ul>');
  expect(render(() => ul(() => [[], [1]].map((items) => items.length && li(items))))).toBe(
    '<ul><li>1</li></ul>',
  );
});

function price() {
  b('Total: ');
  return '$42';
}

test.each([
  ['render', price],
  ['print', () => print(price)],
  ['capture', () => capture(price)],
  ['renderTag', () => renderTag('x-y', price)],
  ['a groomed tag', () => myTag({ groom() {} })(price)],
  ['a component', jsx(price, {})],
  ['a method', () => print(Object.assign(new Template(), { page: price }).block())],
  ['defer', () => defer(Promise.resolve(), price)],
  ['each', () => each([1], price)],
  ['cached', () => cached('leftovers', price)],
  ['fragment', () => fragment('a', price)],
  ['fillForm', () => fillForm({}, price)],
  ['once', () => once('a', price)],
  ['into', () => [outlet('a'), into('a', price)]],
  ['a context', () => createContext(1).provide(2, price)],
  ['a block that waits', () => div(() => defer(Promise.resolve('a'), (text) => text) && '$42')],
  ['a block that has an outlet', () => div(() => outlet('a') && '$42')],
])('%s refuses a block that prints and returns', async (_, page) => {
  await expect(renderAsync(page)).rejects.toThrow(LOST);
});

test.each([
  "b('Total: '); '$42'",
  "b('Total: '); return 42;",
  "p(() => { b('Total: '); return '$42'; });",
])('a template file is held to the same rule: %s', async (page) => {
  const { views } = await viewsWith(view('v', page));
  await expect(views.render('v')).rejects.toThrow(LOST);
});

const COLLECTIONS = [
  (items) => items,
  (items) => new Set(items),
  (items) => new Map(items.entries()),
];

test.each(COLLECTIONS)('print and tags take only the items of a collection (%#)', (collect) => {
  const items = collect(['a', 'b']);
  expect(render(() => items.forEach(print))).toBe('ab');
  expect(render(() => items.forEach(b))).toBe('<b>a</b><b>b</b>');
  expect(render(() => items.forEach(outlet))).toBe('');
});

test('a call with an item, its key and their list prints the item', () => {
  const [list, map, other] = [['a', 'b'], new Map([['k', 'v']]), 'c'];
  const page = () =>
    div(() => {
      p(list[0], 0, list);
      p('v', 'k', map);
      p(list[1], 0, list);
      p(list[0], 0, other);
      fieldset(list[0], 0, list);
    });
  expect(render(page)).toBe(
    '<div><p>a</p><p>v</p><p>b0ab</p><p>a0c</p><fieldset>a</fieldset></div>',
  );
});

test('an element that is returned after printing is called one', () => {
  for (const result of [jsx('i', {}), [jsx('i', {})]])
    expect(thrown(() => render(after(result))).message).toContain('a JSX element');
});
