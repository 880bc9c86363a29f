import {
  cached,
  capture,
  defer,
  fillForm,
  into,
  once,
  outlet,
  render,
  renderAsync,
  renderStream,
} from 'caribou';
import { css, javascript } from 'caribou/extended';
import { a, b, input, meta, option, p, select, style } from 'caribou/html';
import { beforeEach, expect, test, vi } from 'vitest';
import { BLOCK_OPTIONS } from '../../dist/core/elements/options.js';
import { thrown } from '../support/errors.js';
import { textOf, turn } from '../support/streams.js';

const store = new Map();
beforeEach(() => store.clear());
const keep = (content) => () => cached('k', content, { store });
const give = (name, content, options) => () => into(name, content, options);
const take = (name, fallback) => () => outlet(name, fallback);
const GUARDS = [
  ['into', (content) => give('h', content)],
  ['once', (content) => () => once('k', content)],
];

test.each(GUARDS)('content of %s that fails in one request spoils no other', (_, guard) => {
  const page = (data) => [take('h'), keep(guard(() => p(data.title)))];
  expect(thrown(() => render(page(undefined)))).toBeInstanceOf(TypeError);
  expect([render(page({ title: 1 })), render(page({ title: 2 }))]).toEqual([
    '<p>1</p>',
    '<p>1</p>',
  ]);
});

test.each(GUARDS)('an error that a wait printed in %s is not kept', async (_, guard) => {
  const load = vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('data');
  const page = () =>
    renderAsync([take('h'), keep(guard(() => defer(load, p, { error: 'sorry' })))]);
  expect([await page(), await page(), await page()]).toEqual([
    'sorry',
    '<p>data</p>',
    '<p>data</p>',
  ]);
  expect(load).toHaveBeenCalledTimes(2);
});

test('an error elsewhere in the page does not stop a sound block from being kept', async () => {
  await renderAsync([
    keep(() => defer(turn(), () => 'x')),
    () => defer(Promise.reject(1), p, { error: '' }),
  ]);
  expect(store.size).toBe(1);
});

test.each([
  ['an attribute in once', (nonce) => once('m', () => meta({ content: nonce }))],
  ['a script', (nonce) => javascript`n = ${nonce}`],
  ['a style', (nonce) => css(`/* ${nonce} */`)],
  ['an address', (nonce) => a({ href: `/?n=${encodeURIComponent(nonce)}` })],
  ['text for an outlet', (nonce) => into('h', nonce)],
])('each request has its own nonce in %s', (_, print) => {
  for (const nonce of ['ab/cd+ef/gh==', 'inJKLMNOP/q', 'second+nonce']) {
    const content = () => print(nonce);
    expect(render([take('h'), keep(content)], { nonce })).toBe(
      render([take('h'), content], { nonce }),
    );
  }
});

test('an entry is JSON, and its size counts what outlets were given', () => {
  const text = 'x'.repeat(100_000);
  render([take('h'), keep([give('h', () => p(text)), () => once('k', () => p(text))])]);
  const [entry] = store.values();
  expect(JSON.parse(JSON.stringify(entry))).toEqual(entry);
  expect(entry.size).toBeGreaterThan(200_000);
  expect(entry.size).toBeLessThan(202_000);
});

test('given text is escaped for the outlet of each page, and given HTML is refused elsewhere', () => {
  const page = (content, around) => render([keep(give('h', content)), () => around(take('h'))]);
  expect(page(() => 'a>b', p)).toBe('<p>a&gt;b</p>');
  expect(page(() => 'unused', style)).toBe('<style>a>b</style>');
  store.clear();
  expect(page(() => b('x'), p)).toBe('<p><b>x</b></p>');
  expect(thrown(() => page(() => b('x'), style)).message).toContain('another kind of element');
});

test.each([
  ['an outlet', take('h')],
  ['a call in a capture', () => capture(() => once('k', 'x'))],
  ['a call in a style', () => style(() => once('k', 'x'))],
])('a block with %s is printed and not kept', (_, content) => {
  expect(render(keep(content))).toBe(render(content));
  expect(store.size).toBe(0);
});

const box = () => input({ name: 'v' });
test.each([
  ['turns', () => [once('k', box), box()]],
  ['options', () => select({ name: 'v' }, () => once('k', () => option('1')))],
  ['given controls', () => [into('a', box), into('b', box)]],
])('the %s of a cached form suit each page', (_, controls) => {
  const form = () => fillForm({ v: ['1', '2'] }, controls);
  const first = (block) => render([() => once('k', ''), take('a'), block, take('b')]);
  const second = (block) => render([take('b'), block, take('a')]);
  expect([first(keep(form)), second(keep(form))]).toEqual([first(form), second(form)]);
});

test('a part of a page has its own entry', () => {
  const block = vi.fn(() => [p(block.mock.calls.length), into('h', () => b('given'))]);
  // As a view's block carries them.
  const withoutLayout = Object.assign(keep(block), { [BLOCK_OPTIONS]: { layout: false } });
  const part = () => render(withoutLayout);
  expect([part(), part()]).toEqual(['<p>1</p>', '<p>1</p>']);
  for (let count = 0; count < 2; count++)
    expect(render([keep(block), take('h')])).toBe('<p>2</p><b>given</b>');
});

test('a stream fills an outlet of another kind after the hit was sent', async () => {
  const block = keep([give('h', () => defer(turn(), () => 'a>b')), give('top', 'T'), '|']);
  const page = (around) => [take('top'), block, () => defer(turn(), () => around(take('h')))];
  expect(await textOf(renderStream(page(p)))).toBe('T|<p>a&gt;b</p>');
  expect(await textOf(renderStream(page(style)))).toBe('T|<style>a>b</style>');
});

test('options that were given from a cached block follow each select', () => {
  const options = keep(give('o', () => [option('a'), option('b')]));
  const page = (value) => render([options, () => select({ value }, take('o'))]);
  expect(page('b')).toBe('<select><option>a</option><option selected>b</option></select>');
  expect(page('a')).toBe('<select><option selected>a</option><option>b</option></select>');
});

test('many uses in one page leave the entry that lacks nothing', () => {
  const block = vi.fn(() => [into('h', () => b('css'), { key: 1 }), once('k', () => b('icons'))]);
  const page = () => render([take('h'), keep(block), keep(block), keep(block)]);
  const first = page();
  block.mockClear();
  expect(page()).toBe(first);
  expect(block).not.toHaveBeenCalled();
});
