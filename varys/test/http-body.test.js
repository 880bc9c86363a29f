// How much of a body Http waits for.
import { createServer } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { createBrotliCompress, createDeflate, createGzip } from 'node:zlib';
import { expect, test } from 'vitest';
import { portOf, tested } from './support/builtin.js';

const CODERS = { gzip: createGzip, deflate: createDeflate, br: createBrotliCompress };

/** Sends each part by itself, and then a space at a time until the client hangs up. */
async function trickle(headers, parts) {
  const server = createServer(async (_, response) => {
    response.writeHead(200, headers).flushHeaders();
    const coder = CODERS[headers['content-encoding']]?.();
    coder?.pipe(response);
    for (let index = 0; !response.destroyed; index++) {
      (coder ?? response).write(Buffer.from(parts[index] ?? ' ', 'latin1'));
      coder?.flush();
      await pause(10);
    }
  });
  return `http://127.0.0.1:${await portOf(server)}`;
}

test.each([
  ['in one chunk', {}, ['caf\xc3\xa9']],
  ['across chunks, and within a character', {}, ['c', 'a', 'f\xc3', '\xa9']],
  ['after 3 MB', {}, ['x'.repeat(3e6), 'caf\xc3\xa9']],
  ['under a length of 1 GB', { 'content-length': 1e9 }, ['caf\xc3\xa9']],
  ...Object.keys(CODERS).map((name) => [
    `in ${name}`,
    { 'content-encoding': name },
    ['ca', 'f\xc3\xa9'],
  ]),
  ['in the header’s charset', { 'content-type': 'text/plain; charset=latin1' }, ['caf', '\xe9']],
  ['in meta’s charset', {}, ['<meta char', 'set="latin1">', 'x'.repeat(2000), 'caf', '\xe9']],
  ['in UTF-16', {}, ['\xff', '\xfec\0a', '\0f\0\xe9\0']],
])('an endless body passes on a match %s', async (_, headers, parts) => {
  const { status, summary } = await tested('Http', {
    url: await trickle(headers, parts),
    contains: 'café',
    timeout_ms: 600,
  });
  expect(status, summary).toBe('passed');
});

test.each([
  ['the text never comes', {}, { contains: 'down' }],
  ['json needs all of it', {}, { contains: 'up', json: ['up=true'] }],
  ['it states a length', { 'content-length': 9999 }, { contains: 'up' }],
])('a trickle fails when %s', async (_, headers, input) => {
  const url = await trickle(headers, ['{"up":true}']);
  expect(await tested('Http', { url, timeout_ms: 500, ...input })).toMatchObject({
    status: 'failed',
    summary: expect.stringContaining('did not end in 500 ms'),
  });
});

test.each([
  ['the timeout', 1000, 10_000],
  ['a deadline that comes first', 60_000, 1000],
])('an endless body is read until %s, and timed to its match', async (_, timeout_ms, deadline) => {
  const input = { url: await trickle({}, ['up']), contains: 'up', timeout_ms, warn_ms: 700 };
  expect((await tested('Http', input, deadline)).status).toBe('passed');
});

test.each([10, 1500])('a body that breaks off %i ms after the match fails', async (delay) => {
  const server = createServer((_, out) =>
    out.write('up', () => setTimeout(() => out.destroy(), delay)),
  );
  const { summary } = await tested('Http', {
    url: `http://127.0.0.1:${await portOf(server)}`,
    contains: 'up',
  });
  expect(summary).toContain('the body broke off');
});

test('HEAD waits for no body, and finds no text', async () => {
  const input = { url: await trickle({}, ['up']), method: 'HEAD' };
  expect((await tested('Http', input)).status).toBe('passed');
  expect((await tested('Http', { ...input, contains: 'up' })).summary).toMatch('does not hold');
});

test.each([
  ['up', 'n=2', null],
  ['up', 'n=3', 'n is 2, not 3'],
  ['down', 'n=2', 'the body does not hold "down"'],
])('contains %s and json %s are both judged', async (contains, line, problem) => {
  const server = createServer((_, out) =>
    out.write('{"up":1,', () => setTimeout(() => out.end('"n":2}'), 10)),
  );
  const url = `http://127.0.0.1:${await portOf(server)}`;
  expect((await tested('Http', { url, contains, json: [line] })).info.problem).toBe(problem);
});
