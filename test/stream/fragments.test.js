import { cached, defer, each, fragment, myTag, renderAsync, renderStream } from 'caribou';
import { div, p } from 'caribou/html';
import { expect, test } from 'vitest';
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

test('a wait that might have held a fragment cannot fail unheard', async () => {
  const page = [part('first'), () => defer(Promise.reject(new Error('down')), part)];
  await expect(renderAsync(page, { fragment: 'part' })).rejects.toThrow('down');
});
