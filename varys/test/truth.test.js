// What is shown and sent agrees with the last run made, whatever the clock and the configuration do.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { idAfter, idAt } from '../src/ids.ts';
import { describeWithPostgres } from './support/postgres.js';
import { entry } from './support/results.js';
import { runSql } from './support/sqlite.js';
import { checkFile, folderWith, serve, varys, writeFiles } from './support/varys.js';
import { newWorld } from './support/world.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

const standingIn = (page, name) =>
  new RegExp(`aria-label="(\\w+)"[^>]*>.</span><strong>${name}<`).exec(page)?.[1];
const successIn = (text, name) =>
  new RegExp(`varys_check_success{check="${name}"} (\\d)`).exec(text)?.[1];

const NAMES = ['one', 'two', 'three'];
const configs = fc.record({
  names: fc.subarray(NAMES, { minLength: 1 }),
  after: fc.integer({ min: 1, max: 3 }),
  isTagged: fc.boolean(),
  header: fc.constantFrom('x', 'y'),
  schedule: fc.constantFrom('5m', '1h'),
  warnings: fc.boolean(),
  repeats: fc.boolean(),
  hasWindow: fc.constantFrom(false, false, true),
});
const steps = fc.oneof(
  {
    weight: 7,
    arbitrary: fc.record({
      run: fc.nat(2),
      isUp: fc.constantFrom(false, false, false, 'warning', 'warning', true),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ clock: fc.constantFrom(-400 * DAY, -DAY, -5, 5, DAY, 400 * DAY) }),
  },
  { weight: 2, arbitrary: fc.record({ clock: fc.constantFrom(HOUR, 3 * HOUR, 9 * HOUR) }) },
  {
    weight: 2,
    arbitrary: fc.record({ silence: fc.constantFrom('name', 'tag', 'all'), of: fc.nat(2) }),
  },
  { weight: 1, arbitrary: fc.constant({ lift: true }) },
  { weight: 2, arbitrary: fc.record({ edit: configs }) },
  { weight: 1, arbitrary: fc.constant({ restart: true }) },
);

async function agreesThroughout(store, first, plan) {
  const world = await newWorld(store);
  vi.setSystemTime(new Date('2030-01-01T12:00Z'));
  const [last, troubles, made] = [new Map(), new Map(), []];
  let silences = [];
  const expected = [];
  let config = first;
  let agent;
  const isWatched = (name) =>
    config.isTagged ? name === config.names[0] : config.names.includes(name);
  const end = (name) => {
    if (troubles.get(name)?.told) expected.push(`${name} recovered`);
    troubles.delete(name);
  };
  const isSilenced = (name) =>
    (config.hasWindow && (new Date().getUTCHours() + 4) % 24 < 12) ||
    silences.some(({ only = name, until }) => only === name && until > Date.now());
  /** `runs` has the statuses since the last that was no trouble, the newest first. */
  function judge(name, trouble) {
    const { runs, told } = trouble;
    const enough = runs.length >= config.after ? runs.slice(0, config.after) : undefined;
    const isEasing = told === 'failing' && runs[0] === 'warning';
    let level;
    if (enough?.every((status) => status === 'failed')) level = 'failing';
    else if (config.warnings && runs[0] === 'warning' && (enough || isEasing)) level = 'warning';
    const isNews = trouble.isUndecided && level && level !== told;
    trouble.isUndecided = isNews && isSilenced(name) && !isEasing;
    if (isNews && !trouble.isUndecided) {
      Object.assign(trouble, { told: level, at: Date.now() });
      expected.push(`${name} ${level}`);
    } else if (
      told === 'failing' &&
      config.repeats &&
      !isSilenced(name) &&
      Math.abs(Date.now() - trouble.at) >= HOUR
    ) {
      trouble.at = Date.now();
      expected.push(`${name} failing again`);
    }
  }
  async function restart() {
    await agent?.stop();
    const { names, after, isTagged, header, schedule, warnings, repeats, hasWindow } = config;
    const alert = {
      after,
      tags: isTagged ? [names[0]] : [],
      headers: { 'X-Key': header },
      warnings,
      repeat: repeats ? '1h' : null,
    };
    // From 20:00 to 08:00 in UTC.
    const windows = hasWindow ? [{ from: '23:00', to: '11:00', time_zone: 'Africa/Nairobi' }] : [];
    agent = await world.start({ names, schedule, alerts: [alert], silences: windows });
    for (const name of NAMES) if (!isWatched(name)) end(name);
  }
  await restart();
  for (const step of plan) {
    config = step.edit ?? config;
    if (step.edit || step.restart) await restart();
    if (step.clock) world.step(step.clock);
    if (step.silence) {
      const name = config.names[step.of % config.names.length];
      const scopes = { name: [[name]], tag: [[], { tag: [name] }], all: [[], { all: true }] };
      await agent.silence('2h', ...scopes[step.silence]);
      silences = silences.filter(({ until }) => until >= Date.now() - DAY);
      silences.push({
        only: step.silence === 'all' ? undefined : name,
        until: Date.now() + 2 * HOUR,
      });
    }
    if (step.lift) {
      await agent.lift();
      silences = silences.filter(({ until }) => until <= Date.now());
    }
    let justRun;
    if ('run' in step) {
      const name = config.names[step.run % config.names.length];
      justRun = await agent.run(step.isUp, name);
      last.set(name, justRun);
      made.unshift(justRun.id);
      const status = { true: 'passed', false: 'failed', warning: 'warning' }[step.isUp];
      expect(justRun.status).toBe(status);
      if (status === 'passed' || (status === 'warning' && !config.warnings)) end(name);
      else if (isWatched(name)) {
        const trouble = troubles.get(name);
        troubles.set(name, {
          ...trouble,
          runs: [status, ...(trouble?.runs ?? [])],
          isUndecided: true,
        });
      }
    }
    await agent.tick();
    for (const [name, trouble] of troubles) judge(name, trouble);
    const [page, text] = [await agent.page(), await agent.metrics()];
    const heard = world.heard.map(
      ({ check, event, repeat }) => `${check} ${event}${repeat ? ' again' : ''}`,
    );
    for (const name of NAMES) {
      const [result, shown] = [last.get(name), standingIn(page, name)];
      const isListed = config.names.includes(name);
      expect(successIn(text, name)).toBe(
        isListed && result ? String(+(result.status !== 'failed')) : undefined,
      );
      if (!isListed) expect(shown).toBe(result && 'retired');
      else if (!result) expect(shown).toBe('pending');
      else if (result === justRun) expect(shown).toBe(result.status);
      else if (Math.abs(Date.parse(result.timestamp) - Date.now()) > DAY / 2)
        expect(shown).toBe('stale');
      else expect([result.status, 'stale']).toContain(shown);
      const isOwn = (line) => line.startsWith(name);
      expect(heard.filter(isOwn)).toEqual(expected.filter(isOwn));
    }
    expect(page.includes('All is well')).toBe(
      config.names.every((name) => standingIn(page, name) === 'passed'),
    );
  }
  expect((await agent.store.history({ limit: 99 })).map(({ id }) => id)).toEqual(made);
  for (const name of config.names) await agent.run(true, name);
  for (const name of NAMES)
    expect([undefined, 'recovered']).toContain(
      world.heard.findLast(({ check }) => check === name)?.event,
    );
  expect(new Set(world.heard.map(({ id }) => id)).size).toBe(world.heard.length);
  await agent.stop();
}

/** `newStore` gives the address of an empty store, and `execute` runs SQL in it. */
function truthSuite(newStore, execute, numRuns) {
  test('over runs, restarts, clock steps, silences and edits, all agrees with the last run made', async () => {
    const property = fc.asyncProperty(
      configs,
      fc.array(steps, { minLength: 30, maxLength: 40 }),
      async (first, plan) => agreesThroughout(await newStore(), first, plan),
    );
    await fc.assert(property, { seed: 16, numRuns, endOnFailure: true });
  }, 60_000);

  /** A store of format 1, and the way an agent that orders by the clock writes to it. */
  async function releasedStore() {
    const store = await newStore();
    const dump = readFileSync(new URL('fixtures/format-1.sql', import.meta.url), 'utf8');
    await execute(store, dump.replace(/^PRAGMA.*|CREATE VIEW[^;]*;/gm, ''));
    const write = ({ result: { id, timestamp, host, check, status }, json }) => {
      const values = `values ('${[id, timestamp, host, check, status, json].join("', '")}')`;
      return execute(
        store,
        `insert into varys_results ${values}; insert into varys_latest ${values} on conflict (host, name) do update
        set id = excluded.id, timestamp = excluded.timestamp, status = excluded.status, result = excluded.result
        where excluded.id > varys_latest.id`,
      );
    };
    return { store, write };
  }

  test('a row that cannot be read is an error, and hides no other', async () => {
    const { store, write } = await releasedStore();
    await write({ ...entry({ check: 'web' }), json: '{"id' });
    const agent = await (await newWorld(store)).start();
    expect(standingIn(await agent.page(), 'web')).toBe('error');
    expect(await agent.store.history({ limit: 9 })).toHaveLength(3);
  });

  test("another host's dashboard shows what is pending and retired, until it is forgotten", async () => {
    const world = await newWorld(await newStore());
    await (await world.start({ names: ['old'] })).run(false, 'old');
    await world.start({ names: ['new'] });
    const other = await world.start({ host: 'b', file: 'b.yml' });
    await other.run(true);
    const page = await other.page();
    expect([standingIn(page, 'old'), standingIn(page, 'new')]).toEqual(['retired', 'pending']);
    expect(page).toContain('1 check has not run yet');
    expect(await other.page('/dashboard/check?host=a&check=new')).toContain('It has not run yet');
    expect(await other.page('/dashboard/check?host=a&check=old')).toContain('not configured on a');
    await other.store.forget('a');
    expect(await other.page()).toContain('All is well');
  });

  test('retention and `since` go by the time of a run while ids are ahead of the clock', async () => {
    const world = await newWorld(await newStore());
    const agent = await world.start({ retention: '1d' });
    const ids = [];
    for (const days of [400, -400, 2]) {
      world.step(days * DAY);
      ids.push((await agent.run(true)).id);
    }
    const found = async (query) =>
      (await agent.store.history({ limit: 9, ...query })).map(({ id }) => id);
    expect(await found({ since: new Date(Date.now() - DAY) })).toEqual([ids[2], ids[0]]);
    await agent.store.prune('a', new Date(Date.now() - DAY));
    expect(await found()).toEqual([ids[2], ids[0]]);
  });
}

describe('SQLite', () => {
  truthSuite(() => join(folderWith(), 'checks.sqlite'), runSql, 10);
});

describeWithPostgres('PostgreSQL', (cluster) => {
  truthSuite(cluster.newDatabase, cluster.query, 3);

  test('a failure made in an outage, after the clock went back, still wins', async () => {
    const world = await newWorld(await cluster.newDatabase());
    const first = await world.start();
    const pass = await first.run(true);
    await first.stop();
    await cluster.crash();
    world.step(-DAY);
    const agent = await world.start();
    const failure = await agent.run(false);
    expect(await agent.metrics()).toContain('varys_results_waiting 1\n');
    await cluster.start();
    await expect
      .poll(() => agent.store.backlog(), { timeout: 10_000 })
      .toEqual({ waiting: 0, refused: 0 });
    expect((await agent.store.history({ limit: 9 })).map(({ id }) => id)).toEqual([
      failure.id,
      pass.id,
    ]);
  });

  test('a LATIN1 database takes any result whole', async () => {
    const url = await cluster.newDatabase("encoding 'LATIN1' template template0");
    const { store } = await (await newWorld(url)).start();
    const entries = [entry(), entry({ summary: 'a → 😀' }), entry()];
    await Promise.all(entries.map((each) => store.add(each)));
    expect(await store.history({ limit: 9 })).toEqual(
      entries.map(({ result }) => result).reverse(),
    );
  });

  test('bad rows are kept and counted, their verdicts count, and the rest arrive', async () => {
    const url = await cluster.newDatabase();
    const agent = await (await newWorld(url)).start();
    const { store, local } = agent;
    await cluster.query(
      url,
      "alter table varys_results add constraint picky check (result not like '%odd%')",
    );
    const entries = [
      entry({ check: 'web' }),
      entry({ check: 'web', status: 'failed', summary: 'odd' }),
      entry({ host: 'a\0' }),
      entry({ check: 'Large', info: 'x'.repeat(16_000_000) }),
      entry(),
    ];
    await Promise.all(entries.map((each) => store.add(each)));
    const destination = url.replace('varys:hush@', '');
    const { result, json } = entry();
    const waiting = [
      { id: '0', destination, result: '{' },
      { id: result.id, destination, result: json },
    ];
    await local.use((db) => db.insertInto('varys_outbox').values(waiting).execute());
    expect(await store.history({ limit: 9 })).toHaveLength(3);
    expect(await agent.metrics()).toMatch(/results_waiting 0\n.*results_refused 4\n/s);
    expect(standingIn(await agent.page(), 'web')).toBe('failed');
    await cluster.query(url, 'alter table varys_results drop constraint picky');
    await store.retryRefused();
    await expect
      .poll(() => store.backlog(), { timeout: 10_000 })
      .toEqual({ waiting: 0, refused: 3 });
  });
});

test('ids keep their order through a millisecond that overflows', () => {
  const ids = [idAt(Date.now())];
  for (let count = 0; count < 5000; count++) ids.push(idAfter(ids.at(-1), 0));
  expect([...new Set(ids)].sort()).toEqual(ids);
});

test('a failed run by hand counts until it is old', async () => {
  const world = await newWorld();
  const agent = await world.start();
  await agent.runner.run(agent.targets.find('FileAge'), { path: join(world.cwd, 'none') }, 'test');
  expect(successIn(await agent.metrics(), 'FileAge')).toBe('0');
  world.step(DAY);
  await agent.run(true);
  expect(await agent.metrics()).not.toContain('FileAge');
  expect(await agent.page()).toContain('All is well');
});

test.each([
  [[true], ['recovered /new']],
  [
    [false, true],
    ['failing /new', 'recovered /new'],
  ],
])('a changed webhook takes over an open alert (%j)', async (runs, events) => {
  const world = await newWorld();
  await (await world.start()).run(false);
  const agent = await world.start({ alerts: [{ path: '/new' }] });
  for (const isUp of runs) await agent.run(isUp);
  expect(world.events()).toEqual(['failing /hook', ...events]);
});

test('two processes share one alert', async () => {
  const world = await newWorld();
  const [one, other] = [await world.start(), await world.start()];
  await one.run(false);
  await other.run(false);
  await other.run(true);
  await one.run(true);
  expect(world.events()).toEqual(['failing /hook', 'recovered /hook']);
});

test('a bad receiver holds up no other, and a body that it refuses no later notice', async () => {
  const world = await newWorld();
  world.answer = ({ path, event }) => (path === '/bad' && event === 'failing' ? 413 : 200);
  const config = { alerts: [{ path: '/bad' }, {}] };
  const agent = await world.start(config);
  await agent.run(false);
  expect(await agent.metrics()).toContain('varys_alerts_waiting 1\n');
  await agent.run(true);
  await world.start(config);
  expect(world.events()).toEqual(['failing /hook', 'recovered /hook', 'recovered /bad']);
});

test('two configuration files of one host retire nothing of each other', async () => {
  const world = await newWorld();
  await (await world.start()).run(false);
  const other = await world.start({ file: 'other.yml', names: ['other'] });
  expect(standingIn(await other.page(), 'web')).toBe('failed');
  expect(world.events()).toEqual(['failing /hook']);
});

test('an instance whose file breaks is an error before its next run', async () => {
  const cwd = folderWith({
    'checks/own.js': checkFile('Own', 'info() {}, test: () => ({ success: true })'),
    'varys.yml': 'instances: { own1: { check: Own } }',
  });
  await varys(cwd, 'run');
  writeFiles(cwd, { 'checks/own.js': 'export default {' });
  const server = await serve(cwd);
  expect(standingIn((await server.get('/dashboard')).text, 'own1')).toBe('error');
  expect(successIn((await server.get('/metrics')).text, 'own1')).toBe('0');
});
