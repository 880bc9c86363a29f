import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseSchedule } from '../src/config/schedule.ts';
import { Timetable } from '../src/fleet/timetable.ts';
import { storeProbe } from '../src/server/health.ts';
import { describeWithPostgres } from './support/postgres.js';
import { folderWith, serve, varys } from './support/varys.js';

const failing = (name) =>
  `instances: { ${name}: { check: FileAge, input: { path: none }, schedule: 1s } }`;

const storeBecomes = (server, store) =>
  vi.waitFor(
    async () => {
      const { status, json } = await server.get('/health');
      expect([status, json]).toEqual([store ? 200 : 503, { schedules: true, store }]);
    },
    { timeout: 20_000, interval: 100 },
  );

test.for([
  ['flag', 200],
  ['Health', 401],
])('with a failing instance named %s and no login, /health is %i', async ([name, status]) => {
  const cwd = folderWith({ 'varys.yml': failing(name) });
  await varys(cwd, 'user add a --password-stdin', { input: 'b' });
  const server = await serve(cwd);
  expect((await server.get('/health')).status).toBe(status);
  expect((await server.get('/varys_health')).json).toEqual({ schedules: true, store: true });
  expect((await server.get(`/${name}`, { auth: 'a:b' })).json.check).toBe(name);
  const { paths } = (await server.get('/openapi.json', { auth: 'a:b' })).json;
  expect([paths['/varys_health'].get.security, '/health' in paths]).toEqual([[], status === 200]);
});

test('a SQLite file that is locked, or that takes no results, is unhealthy', async () => {
  const cwd = folderWith({ 'varys.yml': failing('flag') });
  const server = await serve(cwd);
  const sqlite = new DatabaseSync(join(cwd, 'checks.sqlite'));
  onTestFinished(() => void sqlite.close());
  for (const [harm, cure] of [
    ['begin immediate', 'rollback'],
    [
      "create trigger no before insert on varys_results begin select raise(fail, 'no'); end",
      'drop trigger no',
    ],
  ]) {
    sqlite.exec(harm);
    await storeBecomes(server, false);
    sqlite.exec(cure);
    await storeBecomes(server, true);
  }
}, 60_000);

test('many callers share one probe, even one that hangs', async () => {
  const probe = vi.fn(() => new Promise(() => {}));
  const isWorking = storeProbe({ store: { probe }, runner: {} });
  expect(await Promise.all([isWorking(), isWorking()])).toEqual([false, false]);
  expect([await isWorking(), probe.mock.calls.length]).toEqual([false, 1]);
});

test.for(['1m', '* * * * *'])(
  'a schedule of %s is late only while its run is stuck',
  async (text) => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const run = vi.fn(async () => {});
    const timetable = new Timetable(run);
    timetable.set([{ name: 'a', deadline: 10_000, schedule: parseSchedule(text) }]);
    const after = (minutes) =>
      vi.advanceTimersByTimeAsync(minutes * 60_000).then(() => timetable.isOnTime);
    expect(await after(10)).toBe(true);
    run.mockImplementationOnce(() => new Promise((done) => setTimeout(done, 600_000)));
    expect([await after(5), await after(10)]).toEqual([false, true]);
  },
);

test('a dependent is on time while it waits for a slow cause', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const timetable = new Timetable(() => new Promise(() => {}));
  timetable.set([
    { name: 'slow', deadline: 120_000 },
    { name: 'a', deadline: 10_000, schedule: parseSchedule('1s'), dependsOn: ['slow'] },
  ]);
  const after = (ms) => vi.advanceTimersByTimeAsync(ms).then(() => timetable.isOnTime);
  expect([await after(120_000), await after(240_000)]).toEqual([true, false]);
});

test.each([
  ['changes its input', '1h', ['new']],
  ['changes its schedule too', '2h', ['new']],
  ['removes it', undefined, []],
])('a waiting run follows a reload that %s', async (_, every, expected) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const ran = [];
  const timetable = new Timetable(async ({ fixed }, onTurn) => {
    await new Promise((done) => setTimeout(done, 1000));
    if (onTurn()) ran.push(fixed);
  });
  const instance = (fixed, text) => ({ name: 'a', fixed, schedule: parseSchedule(text) });
  timetable.set([instance('old', '1h')]);
  await vi.advanceTimersByTimeAsync(500);
  timetable.set(every ? [instance('new', every)] : []);
  await vi.advanceTimersByTimeAsync(5000);
  expect(ran).toEqual(expected);
});

describeWithPostgres('health with PostgreSQL', (cluster) => {
  test('follows a database that hangs, and one that is down', async () => {
    const url = await cluster.newDatabase();
    const server = await serve(folderWith({ 'varys.yml': `store: ${url}\n${failing('flag')}` }));
    await storeBecomes(server, true);
    const client = new pg.Client(url);
    await client.connect();
    await client.query('begin; lock table varys_state');
    await storeBecomes(server, false);
    await client.end();
    await storeBecomes(server, true);
    await cluster.crash();
    await storeBecomes(server, false);
    await cluster.start();
    await storeBecomes(server, true);
  }, 60_000);
});
