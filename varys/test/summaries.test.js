// A built-in check's summary names what failed, and its limit.
import { utimesSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freePort } from '../../test/support/http.js';
import { BUILT_IN } from '../src/checks/builtin/index.ts';
import { portOf, tested } from './support/builtin.js';
import { folderWith } from './support/varys.js';

const disk = (mountpoint, space, inodes) => ({
  [mountpoint]: { mountpoint, usageper: space, inodes: { usageper: inodes } },
});
const memory = (usageper, swap) => ({ usageper, total: 2048, swap: { usageper: swap } });
const slow = { problem: null, time_ms: 730, status: 200, answers: ['192.0.2.1'] };
const TOO_SLOW = 'in 730 ms, over the warning limit of 500 ms';

test.each([
  [
    'DiskUsage',
    { test_inode_percent: 5 },
    { partitions: disk('/', 28, 9), skipped: [] },
    '/ uses 9% of its inodes, over the limit of 5%',
  ],
  [
    'DiskUsage',
    { warn_percent: 50 },
    { partitions: { ...disk('/a', 55, 90), ...disk('/b', 61, 1) }, skipped: [] },
    '/b uses 61% of its space, over the limit of 60%; /a uses 55% of its space, over the warning limit of 50%',
  ],
  [
    'DiskUsage',
    {},
    { partitions: disk('/', 28, 9), skipped: [{ mountpoint: '/n', reason: 'no answer in time' }] },
    '/ uses 28% of its space; /n: no answer in time',
  ],
  ['Memory', {}, memory(95.2, 0), '95.2% of 2 MiB in use, over the limit of 95%'],
  [
    'Memory',
    { test_swap_percent: 50 },
    memory(10.2, 70),
    '10% of 2 MiB in use; 70% of swap in use, over the limit of 50%',
  ],
  [
    'Load',
    {},
    { load1: 1, load5: 5, load15: 2, cpus: 4 },
    '1, 5, 2 on 4 CPUs; the five-minute load is 1.25 per CPU, over the warning limit of 1',
  ],
  ['Process', { name: 'x' }, { count: 0 }, '0 running: x, under the limit of 1'],
  ['Process', { name: 'x', max: 0 }, { count: 2 }, '2 running: x, over the limit of 0'],
  ['Process', { name: 'x', max: 0 }, { count: 0 }, '0 running: x'],
  [
    'Certificate',
    { host: 'a' },
    { subject: 'a', days_left: 6.5 },
    'a expires in 6 days, under the limit of 7 days',
  ],
  ['Http', { url: 'http://a', warn_ms: 500 }, slow, `status 200 ${TOO_SLOW}`],
  ['Tcp', { host: 'a', port: 1, warn_ms: 500 }, slow, `a:1: connected ${TOO_SLOW}`],
  ['Dns', { name: 'a', warn_ms: 500 }, slow, `a A: 192.0.2.1 ${TOO_SLOW}`],
  [
    'Plugin',
    { command: 'x' },
    { exit_status: 2, output: '' },
    'x ended with 2, and printed no message',
  ],
])('%s with %j', (name, input, info, expected) => {
  const check = BUILT_IN.find((each) => each.name === name);
  expect(check.summary(info, check.input.parse(input))).toBe(expected);
});

test('FileAge names the age, the size or both', async () => {
  const path = join(folderWith({ dump: 'abc' }), 'dump');
  utimesSync(path, new Date(), new Date(Date.now() - 3 * 3_600_000));
  const said = async (input) => (await tested('FileAge', { path, ...input })).summary;
  expect(await said({ min_bytes: 9 })).toBe(
    `${path} is 3 h old and has 3 bytes, under the limit of 9 bytes`,
  );
  expect(await said({ warn_age: '1h' })).toContain('old, over the warning limit of 1h, and has');
  expect(await said({ test_age: '2h', min_bytes: 9 })).toMatch(/limit of 2h, .* limit of 9 bytes/);
});

test('a wrong status names the right one and has a time, and no answer has none', async () => {
  const port = await portOf(createServer((_, response) => response.writeHead(503).end()));
  expect(
    await tested('Http', { url: `http://127.0.0.1:${port}`, status: [200, 204] }),
  ).toMatchObject({ summary: 'status 503, not 200 or 204', figures: [{ name: 'time' }] });
  const closed = await freePort();
  for (const [name, input] of Object.entries({
    Http: { url: `http://127.0.0.1:${closed}` },
    Tcp: { host: '127.0.0.1', port: closed },
    Dns: { name: 'a.test', server: `127.0.0.1:${closed}`, timeout_ms: 200 },
  }))
    expect(await tested(name, input)).toMatchObject({ status: 'failed', figures: [] });
});
