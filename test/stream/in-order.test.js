import { defer, renderAsync, renderStream } from 'caribou';
import { p } from 'caribou/html';
import { expect, test } from 'vitest';
import { chunksOf, gate, textOf } from '../support/streams.js';

test('swaps: false streams in order, with no fallback and no script', async () => {
  const data = gate();
  const page = () => [p('before'), defer(data, p, { fallback: 'wait' }), p('after')];
  const next = chunksOf(renderStream(page, { swaps: false }));
  expect(await next()).toBe('<p>before</p>');
  data.resolve('data');
  expect(await next()).toBe('<p>data</p><p>after</p>');
});

test.each(['false', 0, null])('swaps: %j is refused', async (swaps) => {
  const error = { code: 'INVALID_OPTION', message: expect.stringContaining('swaps must be true') };
  await expect(textOf(renderStream('a', { swaps }))).rejects.toMatchObject(error);
  await expect(renderAsync('a', { swaps })).rejects.toMatchObject(error);
});
