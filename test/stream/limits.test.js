// A stream holds little, and maxBytes counts just that.
import { cached, defer, each, fragment, myTag, renderAsync, renderStream } from 'caribou';
import { javascript } from 'caribou/extended';
import { body, div, html, p } from 'caribou/html';
import { expect, test } from 'vitest';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';

const KB = 'x'.repeat(1000);
const turns = (count) => (count ? turn().then(() => turns(count - 1)) : Promise.resolve());
/** Slow enough for the reader to get there first, and send a fallback. */
const later = (content, options) => () => defer(turns(3), () => content, options);
const swap = (content, fallback = 'wait') => later(content, { fallback });
const keep = (content) => () => cached('key', content, { store: new Map() });
const groom = (content) => () => myTag({ groom() {} })(content);
const times = (count, content) => Array(count).fill(content);
const kilobytesIn = (page) => page.split(KB).length - 1;
const TOO_LARGE = { code: 'MAX_BYTES' };

async function* slowly(count) {
  for (let index = 0; index < count; index++) yield await turns(8);
}

test.each([
  ['swaps', swap(KB)],
  ['cached waits', keep(later(KB))],
  ['groomed waits', groom([KB, later('')])],
  ['fallbacks in swaps', swap(swap('', KB))],
  ['fallbacks that are not sent', swap(() => p(swap(KB, () => div(KB))))],
])('%s stop counting once they are sent', async (_, row) => {
  const page = () => each(slowly(60), () => row);
  expect(kilobytesIn(await textOf(renderStream(page, { maxBytes: 10_000 })))).toBe(60);
});

test.each([
  ['cached', keep],
  ['groomed', groom],
  ['nested', (content) => keep(groom(keep(content)))],
  ['a fragment', (content) => () => fragment('part', keep(content)), 'part'],
])('content that is %s counts once, and not at all if dropped', async (_, wrap, name) => {
  const dropped = () => {
    expect(() => div(wrap([KB, later('')]), () => JSON.parse('{'))).toThrow(SyntaxError);
  };
  const page = [times(20, dropped), wrap([times(3, KB), later(KB)])];
  expect(kilobytesIn(await renderAsync(page, { maxBytes: 4100, fragment: name }))).toBe(4);
  await expect(renderAsync(page, { maxBytes: 3900, fragment: name })).rejects.toMatchObject(
    TOO_LARGE,
  );
});

test.each([
  ['a swap’s fallbacks', swap(times(20, () => defer(gate(), p, { fallback: KB })))],
  ['a swap’s rows', swap(() => each(slowly(20), () => KB))],
  ['cached rows', keep(() => each(slowly(20), () => KB))],
  ['waits behind a slow one', [() => defer(gate(), p), times(20, later(KB))]],
])('%s count while they are held', async (_, page) => {
  const stream = renderStream(page, { maxBytes: 10_000 });
  await expect(textOf(stream)).rejects.toMatchObject(TOO_LARGE);
});

test('lists do not read ahead past maxBytes', async () => {
  const page = times(3, () => each(times(100, KB), (row) => row));
  expect(kilobytesIn(await textOf(renderStream(page, { maxBytes: 10_000 })))).toBe(300);
});

test('fallbacks are rendered a chunk at a time', async () => {
  const next = chunksOf(renderStream(times(500, () => defer(gate(), p, { fallback: KB }))));
  expect(kilobytesIn(await next())).toBeLessThan(100);
  await next.cancel();
});

test('a list whose rows are only waits starts few of them ahead of its reader', async () => {
  let started = 0;
  const load = () => gate(started++);
  const next = chunksOf(renderStream(['a', () => each(times(1000, load), (row) => defer(row, p))]));
  await next();
  await turns(10);
  expect(started).toBeGreaterThan(1);
  expect(started).toBeLessThanOrEqual(128);
  await next.cancel();
});

test('a whole document is not swapped in', async () => {
  const stream = (content, options) =>
    textOf(renderStream(() => defer(turn(), () => content, options)));
  const page = () => html({ lang: 'fr' }, () => body('Salut'));
  await expect(stream(page, { fallback: 'Loading' })).rejects.toThrow('cannot swap <html>');
  expect(await stream(page)).toBe('<html lang="fr"><body>Salut</body></html>');
  const code = () => javascript("write('<body>')");
  expect(await stream(code, { fallback: 'Loading' })).toContain("write('<body>')");
});
