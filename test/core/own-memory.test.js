import { cached, defer, into, outlet, renderBytes, renderStream } from 'caribou';
import { p } from 'caribou/html';
import { expect, test } from 'vitest';

const textOf = (bytes) => Buffer.from(bytes).toString();
const isOwn = (bytes) => bytes.byteOffset === 0 && bytes.length === bytes.buffer.byteLength;

test.each([
  ['nothing', () => {}, ''],
  ['a plain page', () => p('a'), '<p>a</p>'],
  ['only an outlet', () => [outlet('a'), into('a', 'b')], 'b'],
  ['a cached block', () => cached('own', () => p('a')), '<p>a</p>'],
])('renderBytes gives %s memory of its own', (_, page, html) => {
  const bytes = renderBytes(page);
  expect([textOf(bytes), isOwn(bytes)]).toEqual([html, true]);
});

test('so does each chunk of a stream, which a reader may transfer', async () => {
  const later = new Promise((resolve) => setTimeout(resolve, 5, 'b'));
  const chunks = [];
  for await (const chunk of renderStream(() => [p('a'), defer(later, (text) => p(text))]))
    chunks.push([textOf(chunk), isOwn(chunk)]);
  expect(chunks).toEqual([
    ['<p>a</p>', true],
    ['<p>b</p>', true],
  ]);
});

test('a cache entry is whole though the chunks of its first page were transferred', async () => {
  const long = 'a'.repeat(200_000);
  const later = new Promise((resolve) => setTimeout(resolve, 5, 'b'));
  const page = () => cached('transferred', () => [p(long), defer(later, (text) => p(text))]);
  for await (const { buffer } of renderStream(page))
    structuredClone(buffer, { transfer: [buffer] });
  expect(textOf(renderBytes(page))).toBe(`<p>${long}</p><p>b</p>`);
});
