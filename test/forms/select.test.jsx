/** @jsxImportSource caribou */
import { attr, cached, defer, fragment, myTag, raw, render, renderAsync, renderTag } from 'caribou';
import { b, optgroup, option, select } from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

const sizes = () => {
  option({ selected: true }, 'S');
  option('M');
};
const given = { value: 'M' };

test.each([
  ['a tag', () => select({ value: 'M' }, sizes)],
  ['an object', () => select(given, sizes)],
  ['a spread', () => select({ ...given }, sizes)],
  ['JSX', <select value="M">{sizes}</select>],
  ['a spread in JSX', <select {...given}>{sizes}</select>],
  ['myTag', () => myTag({ tag: 'select' })(given, sizes)],
  ["myTag's defaults", () => myTag({ tag: 'select', attr: given })(sizes)],
  ['renderTag', () => renderTag('select', sizes, { attr: given })],
])('a value selects its option through %s', (_, content) => {
  expect(render(content)).toBe('<select><option>S</option><option selected>M</option></select>');
});

test.each([undefined, null])('the value %s leaves the options as written', (value) => {
  expect(render(() => select({ value }, sizes))).toContain('<option selected>S');
});

test.each([
  [1, () => option({ value: '1' }, 'One')],
  [false, () => option({ value: 'false' }, 'No')],
  ['', () => option({ value: '', disabled: true }, 'Choose')],
  [new Date(0), () => option({ value: new Date(0) })],
  ['a b', () => option('\n a \t b ')],
  ['\xa0a', () => option(() => raw('&nbsp;&#97;'))],
  ['<a> & 2', () => option('<a> ', () => b('&'), ' ', 2)],
  ['x', () => option('text', () => attr('value', 'x'))],
  ['x', () => myTag({ tag: 'option', attr: { value: 'x' } })('text')],
  ['x', () => optgroup({ label: 'Group' }, () => option('x'))],
])('%j finds its option, and another value does not', (value, content) => {
  expect(render(() => select({ value }, content))).toContain(' selected');
  expect(render(() => select({ value: 'text' }, content))).not.toContain(' selected');
});

test('a list selects each of its values once', () => {
  const options = () => ['a', 'b', 'c', 'a'].map((each) => option(each));
  expect(render(() => select({ multiple: true, value: ['c', 'a'] }, options))).toBe(
    '<select multiple><option selected>a</option><option>b</option><option selected>c</option><option>a</option></select>',
  );
});

test('options, and their text, may wait', async () => {
  const html = await renderAsync(() =>
    select({ multiple: true, value: ['a', 'b'] }, () => {
      defer(Promise.resolve('a'), option);
      for (const text of ['b', 'c']) option(() => defer(Promise.resolve(text), (each) => each));
    }),
  );
  expect(html).toBe(
    '<select multiple><option selected>a</option><option selected>b</option><option>c</option></select>',
  );
});

test('cached options follow each value', () => {
  const page = (value) => render(() => select({ value }, () => cached('sizes', sizes)));
  expect(page('M')).toContain('<option>S</option><option selected>M');
  expect(page('S')).toContain('<option selected>S</option><option>M');
});

test('a fragment of options is selected', () => {
  const page = () => select(given, () => fragment('options', sizes));
  expect(render(page, { fragment: 'options' })).toBe(
    '<option>S</option><option selected>M</option>',
  );
});

test('in XML, a select without options keeps its attribute', () => {
  const xml = (content) => render(() => select(given, content), { format: 'xml' });
  expect(xml(sizes)).toBe(
    '<select><option>S</option><option selected="selected">M</option></select>',
  );
  expect(xml()).toBe('<select value="M" />');
});

test('a record is refused as a value', () => {
  expect(thrown(() => render(() => select({ value: { id: 1 } }))).code).toBe('INVALID_ATTRIBUTE');
});
