// Runs that fall together.
import { spawn } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Turns } from '../src/checks/turns.ts';
import { checkFile, folderWith, serve, varysJson } from './support/varys.js';

const instances = (count, instance) =>
  JSON.stringify({
    instances: Object.fromEntries(Array.from({ length: count }, (_, n) => [`i${n}`, instance])),
  });
const verdicts = (results) => new Set(results.map(({ status, error }) => error ?? status));

test('500 healthy Process instances on one schedule all pass', async () => {
  const child = spawn('sleep', ['987']);
  onTestFinished(() => void child.kill());
  const instance = { check: 'Process', input: { pattern: '^sleep 987' }, schedule: '1h' };
  const cwd = folderWith({ 'varys.yml': instances(500, { ...instance, deadline: '3s' }) });
  const server = await serve(cwd);
  const stored = async () => (await server.get('/history?limit=500')).json.results;
  await vi.waitFor(async () => expect(await stored()).toHaveLength(500), {
    timeout: 50_000,
    interval: 500,
  });
  expect(verdicts(await stored())).toEqual(new Set(['passed']));
}, 60_000);

const BLOCKS = checkFile(
  'Blocks',
  `input: z.object({ ms: z.number() }), deadline: '1500ms',
  info({ ms }) { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms) }`,
);

test.each([
  [8, 300],
  [4, 1100],
])('%i runs that each block a thread for %i ms all pass', async (count, ms) => {
  const cwd = folderWith({
    'checks/blocks.js': BLOCKS,
    'varys.yml': instances(count, { check: 'Blocks', input: { ms } }),
  });
  expect(verdicts(await varysJson(cwd, 'run'))).toEqual(new Set(['passed']));
});

test('remote runs take turns, and their deadlines start with them', async () => {
  const members = `deadline: 700, async info() {
    const count = globalThis.count = (globalThis.count ?? 0) + 1;
    await new Promise((done) => setTimeout(done, 200));
    globalThis.count--;
    return count }`;
  const server = await serve(folderWith({ 'checks/a.js': checkFile('A', members) }));
  const answers = await Promise.all(Array.from({ length: 40 }, () => server.post('/A')));
  expect(verdicts(answers.map(({ json }) => json))).toEqual(new Set(['passed']));
  expect(Math.max(...answers.map(({ json }) => json.info))).toBe(8);
});

test('a server that stops calls off the runs that wait', async () => {
  const instance = { check: 'Plugin', input: { command: 'sleep', args: [0.5] }, schedule: '1h' };
  const cwd = folderWith({ 'varys.yml': instances(200, instance) });
  const server = await serve(cwd);
  await vi.waitFor(async () => expect((await server.get('/history')).text).toMatch('passed'), 9000);
  expect(await server.stop('SIGTERM')).toEqual([0, null]);
  expect((await varysJson(cwd, 'history --limit 200')).length).toBeLessThan(100);
  expect(server.printed()).not.toContain('not kept');
});

test('runs that hang hold up no other check, and their own only for a while', async () => {
  const turns = new Turns(20);
  const begun = [];
  const hang = (name) => turns.take({ name }, () => new Promise(() => begun.push(name)));
  for (let count = 0; count < 20; count++) void hang('a');
  expect(await turns.take({ name: 'b' }, async () => begun.length)).toBe(8);
  expect(await turns.take({ name: 'a' }, async () => begun.length)).toBe(20);
});

test('many checks share a bound, in rotation', async () => {
  const turns = new Turns();
  const begun = [];
  let [running, most] = [0, 0];
  const runs = [...'abc'].flatMap((name) =>
    Array.from({ length: 40 }, () =>
      turns.take({ name }, async () => {
        begun.push(name);
        most = Math.max(most, ++running);
        await pause(1);
        running--;
      }),
    ),
  );
  await Promise.all(runs);
  expect(most).toBe(16);
  expect(begun.indexOf('c')).toBeLessThan(20);
});
