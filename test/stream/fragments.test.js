import { cached, defer, each, fragment, myTag, render, renderAsync, renderStream } from 'caribou';
import { div, p } from 'caribou/html';
import { describe, expect, test } from 'vitest';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';

const part = (content) => () => fragment('part', content);
const later = (content, options) => () => defer(turn(), () => content, options);
const PLACES = {
  plain: part,
  deferred: (text) => later(['other', part(text)]),
  'deferred with a fallback': (text) => later(part(text), { fallback: part('wait') }),
  'deferred twice': (text) => later(() => div(later(part(text)))),
  'around a wait': (text) => part(later(text)),
  'in itself': (text) => part(later(part(text))),
  'in rows': (text) => () => each(text, (letter) => p(part(letter))),
  'in deferred rows': (text) => () => each(text, (letter) => p(later(part(letter)))),
  cached: (text) => () => cached('key', later(part(text)), { store: new Map() }),
  groomed: (text) => () => myTag({ groom() {} })(later(part(text))),
  'in an error': (text) => () => defer(Promise.reject(new Error('no')), p, { error: [part(text)] }),
};

test.each(Object.keys(PLACES))('a fragment, %s, is printed beside any other', async (first) => {
  for (const [second, place] of Object.entries(PLACES)) {
    const both = [PLACES[first]('ab'), 'other', place('cd')];
    for (const page of [both, later(both), () => each([1], () => both)]) {
      const options = { fragment: 'part' };
      const pages = [await renderAsync(page, options), await textOf(renderStream(page, options))];
      expect(pages, second).toEqual(['abcd', 'abcd']);
    }
  }
});

test('a stream sends the first fragment while it waits for the second', async () => {
  const data = gate();
  const page = [part('first'), () => defer(data, part)];
  const next = chunksOf(renderStream(page, { fragment: 'part' }));
  expect(await next()).toBe('first');
  data.resolve('second');
  expect([await next(), await next()]).toEqual(['second', undefined]);
});

test('a render that cannot wait skips only what no render would start', () => {
  const run = (source) => render([part('a'), () => defer(source, part)], { fragment: 'part' });
  expect(run(() => 'b')).toBe('a');
  expect(() => run(Promise.resolve('b'))).toThrow('has to wait');
});

describe.each([
  ['renderAsync', renderAsync],
  ['a stream', (page, options) => textOf(renderStream(page, options))],
])('in %s, data outside the fragment', (_, run) => {
  const options = { fragment: 'part', timeout: 50 };
  const refused = () => defer(Promise.reject(new Error('down')), () => p());
  const endless = () => defer(gate(), () => p());
  async function* rows(end) {
    yield 'a';
    await end();
  }

  test.each([
    ['is refused', refused, 'down'],
    ['is refused, for a bare tag', () => defer(Promise.reject(new Error('down')), p), 'down'],
    ['never comes', endless, 'timeout'],
    ['never comes, for a bare tag', () => defer(gate(), p), 'timeout'],
    ['breaks its block', () => defer(turn(), (data) => p(data.name)), TypeError],
    [
      'ends a list badly',
      () =>
        each(
          rows(() => Promise.reject(new Error('down'))),
          part,
        ),
      'down',
    ],
    ['leaves a list open', () => each(rows(gate), (row) => p(row)), 'timeout'],
  ])('that %s fails the render', async (_, outside, error) => {
    await expect(run([outside, part('a')], options)).rejects.toThrow(error);
    await expect(run([part('a'), later(outside)], options)).rejects.toThrow(error);
  });

  test('may hold more of it, even for a bare tag', async () => {
    const page = [part('a'), () => defer(Promise.resolve(part('b')), p)];
    expect(await run(page, { fragment: 'part' })).toBe('ab');
  });

  test('that fails is handled by its error option', async () => {
    const handled = () => defer(Promise.reject(new Error('down')), p, { error: 'Sorry' });
    expect(await run([handled, part('a')], { fragment: 'part' })).toBe('a');
  });
});
