import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { retentionProblem } from '../src/config/retention.ts';
import { applyRetention } from '../src/fleet/retention.ts';
import { openWorkspace } from '../src/workspace.ts';
import { describeWithPostgres } from './support/postgres.js';
import { entry } from './support/results.js';
import { runSql } from './support/sqlite.js';
import { folderWith, serve, varys, writeFiles } from './support/varys.js';

const HOUR = 3600;
const DAY = 24 * HOUR;
const config = (settings, names = ['mem']) =>
  JSON.stringify({
    host: 'a',
    spool: 'spool.sqlite',
    instances: Object.fromEntries(names.map((name) => [name, { check: 'Memory' }])),
    ...settings,
  });

test.for([
  ['6m', 'months or minutes. Write 186d for months, or 360s for minutes'],
  ['6 M', 'Write 186d'],
  ['6m15d', 'months or minutes'],
  ['6ms', 'months or minutes'],
  ['1.095d', 'thousands or a fraction'],
  ['6mo', 'Write months in days: 186d'],
  ['1y', 'Write years in days: 366d'],
  ['30', 'write 30d'],
  ['0', 'leave the key out'],
])('%s is no retention', ([text, fix]) => expect(retentionProblem(text)).toContain(fix));

test('minutes are refused as a retention, and not where they delete nothing', async () => {
  const cwd = folderWith({ 'varys.yml': '\nretention: ${KEEP}' });
  const { status, stderr } = await varys(cwd, 'run', { env: { ...process.env, KEEP: '6m' } });
  expect([status, existsSync(join(cwd, 'checks.sqlite'))]).toEqual([3, false]);
  expect(stderr).toContain('varys.yml:2:1: retention: m may be months or minutes');
  writeFiles(cwd, {
    'varys.yml': 'retention: 1.5d\ninstances: { a: { check: Load, schedule: 5M } }',
  });
  expect((await varys(cwd, 'run')).stderr).toMatch(
    /^varys: varys.yml:2:\d+: schedule: M is read.*\n$/,
  );
});

/** Gives each check a result that is 40 days old and one of a moment ago. */
async function seeded(cwd, address, checks = ['mem']) {
  const file = join(writeFiles(cwd, { 'seed.yml': config({ store: address }) }), 'seed.yml');
  const { store } = await openWorkspace({ config: file });
  onTestFinished(() => store.close());
  for (const age of [40 * DAY, 5])
    for (const check of checks) await store.add(entry({ check, info: age > DAY && 'old' }, age));
  const all = () => store.history({ limit: 999 });
  const old = async () => (await all()).flatMap(({ check, info }) => (info === 'old' ? check : []));
  return { store, all, old: async () => (await old()).sort() };
}

function suite(newStore) {
  test('only the configured store is pruned, and only with a retention', async () => {
    const [cwd, store, backup] = [folderWith(), await newStore(), await newStore()];
    const [own, other] = [await seeded(cwd, store, ['mem', 'Load']), await seeded(cwd, backup)];
    await varys(writeFiles(cwd, { 'varys.yml': config({ store }) }), 'run');
    expect(await own.old()).toEqual(['Load', 'mem']);
    writeFiles(cwd, { 'varys.yml': config({ store, retention: '30d' }) });
    const server = await serve(cwd, `--store ${backup}`);
    await vi.waitFor(() => expect(server.printed()).toContain('retention deletes nothing'), 5000);
    await server.stop('SIGTERM');
    expect(server.printed()).not.toContain('hush');
    expect((await varys(cwd, `run --store ${store}`)).stderr).toBe('');
    expect([await own.old(), await other.old()]).toEqual([[], ['mem']]);
  });

  test("a trial spares the main configuration's results, and is spared until it is forgotten", async () => {
    const store = await newStore();
    const cwd = folderWith({
      'varys.yml': config({ store, retention: '90d' }, ['main', 'both']),
      'trial.yml': config({ store, retention: '1d' }, ['both', 'trial']),
    });
    const { old } = await seeded(cwd, store, ['main', 'both', 'trial', 'retired', 'Load']);
    await varys(cwd, 'run');
    expect((await varys(cwd, 'run --config trial.yml')).stderr).toContain('1 of its 2');
    expect(await old()).toEqual(['Load', 'both', 'main', 'retired']);
    writeFiles(cwd, { 'varys.yml': config({ store, retention: '30d' }, ['main', 'both']) });
    expect((await varys(cwd, 'run')).stderr).toContain('varys forget a');
    expect((await varys(cwd, 'run')).stderr).toBe('');
    expect(await old()).toEqual(['Load', 'both', 'retired']);
    await varys(cwd, 'forget a');
    await varys(cwd, 'run');
    expect(await old()).toEqual([]);
  });

  test('a trial spares the results of a varys.yml that has listed nothing', async () => {
    const store = await newStore();
    const cwd = folderWith({
      'varys.yml': config({ store }),
      'trial.yml': config({ store, retention: '1d' }, ['trial']),
    });
    const { old } = await seeded(cwd, store, ['mem', 'trial']);
    await varys(cwd, 'run --config trial.yml');
    expect(await old()).toEqual(['mem']);
  });

  test('runs with the clock a year ahead delete nothing', async () => {
    const store = await newStore();
    const cwd = folderWith({
      'varys.yml': config({ store, retention: '90d' }),
      'ahead.cjs': `const now = Date.now;
Date.now = () => now() + 366 * 864e5;
Date = new Proxy(Date, { construct: (Real, args) => new Real(...(args.length ? args : [Date.now()])) });`,
    });
    const { all } = await seeded(cwd, store);
    const env = { ...process.env, NODE_OPTIONS: '--require ./ahead.cjs' };
    for (const options of [{ env }, { env }, {}, { env }]) await varys(cwd, 'run', options);
    const isAhead = ({ timestamp }) => Date.parse(timestamp) > Date.now();
    expect((await all()).map(isAhead)).toEqual([true, false, true, true, false, false]);
  });

  test.for([
    ['a clock that stays ahead is believed after a day', [366 * 24, 1, 22, 1], [2, 2, 2, 0]],
    [
      'a clock that was put right is doubted when it leaps again',
      [24 * 60, -24 * 60, 24 * 366],
      [2, 2, 2],
    ],
    ['runs that are far apart delete what was due at the last', [24 * 51, 24 * 7], [2, 1]],
  ])('%s', async ([, hours, counts]) => {
    const store = await newStore();
    const cwd = folderWith({ 'varys.yml': config({ store, retention: '90d' }) });
    const { all } = await seeded(cwd, store);
    const workspace = await openWorkspace({ config: join(cwd, 'varys.yml') });
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(async () => {
      vi.useRealTimers();
      await workspace.store.close();
      await workspace.shared.close();
    });
    const left = [];
    for (const step of hours) {
      vi.setSystemTime(Date.now() + step * HOUR * 1000);
      await applyRetention(workspace);
      left.push((await all()).length);
    }
    expect(left).toEqual(counts);
  });
}

describe('SQLite', () => suite(() => join(folderWith(), 'history.sqlite')));
describeWithPostgres('PostgreSQL', (cluster) => suite(() => cluster.newDatabase()));

test('with no store configured, a copy in another working folder is left alone', async () => {
  const [home, backup] = [folderWith({ 'varys.yml': config({ retention: '30d' }) }), folderWith()];
  await varys(home, 'run');
  const copy = join(backup, 'checks.sqlite');
  runSql(join(home, 'checks.sqlite'), `vacuum into '${copy}'`);
  const { old } = await seeded(backup, copy);
  const { stderr } = await varys(backup, `run --config ${join(home, 'varys.yml')}`);
  expect([stderr, await old()]).toEqual([expect.stringContaining(`came from ${home}`), ['mem']]);
});

test('a trial from another folder spares the results of the varys.yml beside the store', async () => {
  const cwd = folderWith({
    'varys.yml': config({}),
    'trial/varys.yml': config({ retention: '1d' }, ['trial']),
  });
  const { old } = await seeded(cwd, join(cwd, 'checks.sqlite'), ['mem', 'trial']);
  await varys(cwd, 'run --config trial/varys.yml');
  expect(await old()).toEqual(['mem']);
});

test('the space comes back while the file is in use, and a future result is kept', async () => {
  const cwd = folderWith({ 'varys.yml': config({ retention: '1d' }) });
  const file = join(cwd, 'checks.sqlite');
  const { store, all } = await seeded(cwd, file);
  const info = 'x'.repeat(2000);
  await Promise.all(
    Array.from({ length: 2000 }, (_, n) => store.add(entry({ info }, 2 * DAY + n))),
  );
  await store.add(entry({}, -30 * DAY));
  const size = () => statSync(file).size + statSync(`${file}-wal`).size;
  expect(size()).toBeGreaterThan(4e6);
  const server = await serve(cwd);
  await vi.waitFor(() => expect(size()).toBeLessThan(500_000), { timeout: 20_000 });
  expect((await server.get('/Memory')).json).not.toHaveProperty('stored');
  expect(await all()).toHaveLength(3);
  expect(runSql(file, 'select * from pragma_integrity_check')).toEqual([{ integrity_check: 'ok' }]);
});
