import { defer, each, myTag, outlet, print, render, renderAsync } from 'caribou';
import { aside, img, li } from 'caribou/html';
import { text } from 'caribou/svg';
import { describe, expect, test } from 'vitest';
import { rejected } from '../support/errors.js';

const TAGS = {
  li,
  text,
  print,
  'a tag with defaults': myTag({ tag: 'li', class: 'row' }),
  'a groomed tag': myTag({ tag: 'li', groom() {} }),
};

describe.each([
  ['each', (tag, values) => each(values, tag)],
  ['defer', (tag, values) => values.map((value) => defer(Promise.resolve(value), tag))],
  ['error', (error, values) => values.map((value) => defer(Promise.reject(value), li, { error }))],
])('as the callback of %s', (_, run) => {
  test.each(Object.entries(TAGS))('%s prints what it does for map', async (_, tag) => {
    const values = ['a', 0, ['b', 'c'], null, () => 'd'];
    expect(await renderAsync(() => run(tag, values))).toBe(render(() => values.map(tag)));
  });

  test.each(Object.entries({ ...TAGS, img }))('%s takes no data as attributes', async (_, tag) => {
    const error = await rejected(renderAsync(() => run(tag, [JSON.parse('{"x-init":"go()"}')])));
    expect(error.code).toBe('INVALID_CONTENT');
    expect(error.message).toContain('a plain object {x-init}');
  });
});

test('a tag gets no index from each, and any other block does', async () => {
  expect(await renderAsync(() => each(['a', 'b'], li))).toBe('<li>a</li><li>b</li>');
  expect(await renderAsync(() => each(['a', 'b'], outlet))).toBe('');
  expect(await renderAsync(() => each(['a', 'b'], (...args) => args.join()))).toBe('a,0b,1');
});

test("a tag as an outlet's around gets only content", () => {
  expect(render(() => outlet('side', 'a', { around: aside }))).toBe('<aside>a</aside>');
  const data = () => outlet('side', { 'x-init': 'go()' }, { around: aside });
  expect(() => render(data)).toThrow('Cannot print a plain object');
});
