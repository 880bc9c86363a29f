import { defer, renderAsync, renderStream } from 'caribou';
import { p } from 'caribou/html';
import { expect, test } from 'vitest';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';
import { view, viewsWith } from '../support/views.js';

test('swaps: false streams in order, with no fallback and no script', async () => {
  const data = gate();
  const page = () => [p('before'), defer(data, p, { fallback: 'wait' }), p('after')];
  const next = chunksOf(renderStream(page, { swaps: false }));
  expect(await next()).toBe('<p>before</p>');
  data.resolve('data');
  expect(await next()).toBe('<p>data</p><p>after</p>');
});

test('views take swaps: false', async () => {
  const page = `import { defer } from 'caribou'; p(() => defer(self.props.data, b, { fallback: 'wait' }));`;
  const { views } = await viewsWith(view('v', page));
  const props = () => ({ data: () => turn().then(() => 'data') });
  const swaps = false;
  expect(await textOf(await views.render('v', props(), { stream: true }))).toContain('wait');
  expect(await textOf(await views.render('v', props(), { stream: true, swaps }))).toBe(
    '<p><b>data</b></p>',
  );
  expect(await textOf(renderStream(views.block('v', props(), { swaps })))).toBe(
    '<p><b>data</b></p>',
  );
});

test.each(['false', 0, null])('swaps: %j is refused', async (swaps) => {
  const error = { code: 'INVALID_OPTION', message: expect.stringContaining('swaps must be true') };
  await expect(textOf(renderStream('a', { swaps }))).rejects.toMatchObject(error);
  await expect(renderAsync('a', { swaps })).rejects.toMatchObject(error);
});
