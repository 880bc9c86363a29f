// Uptime, incidents and series agree with a count over every result, whatever happened to the history.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { idAfter, idAt } from '../src/ids.ts';
import { Digests } from '../src/store/digests.ts';
import { FleetStore } from '../src/store/fleet-store.ts';
import { PostgresConnection } from '../src/store/postgres.ts';
import { SqlStore } from '../src/store/sql-store.ts';
import { SqliteConnection } from '../src/store/sqlite.ts';
import { formatLength, formatShare } from '../src/uptime/format.ts';
import { stepsOf } from '../src/uptime/readings.ts';
import { Report } from '../src/uptime/report.ts';
import { uptimeOf } from '../src/uptime/timeline.ts';
import { describeWithPostgres } from './support/postgres.js';
import { entry } from './support/results.js';
import { runSql } from './support/sqlite.js';
import { checkFile, folderWith, serve, varys, varysJson } from './support/varys.js';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const SUBJECT = { host: 'a', check: 'One', staleAfter: HOUR };
const newFile = () => join(folderWith(), 'checks.sqlite');
const iso = (time) => new Date(time).toISOString();
const timeOf = ({ timestamp }) => Date.parse(timestamp);
const staleOf = (result) => (result.stale_at ? Date.parse(result.stale_at) : timeOf(result) + HOUR);
const isDown = ({ status }) => status === 'failed' || status === 'error';
const isVerdict = ({ status }) => status !== 'collected';

async function absencesIn(store, host, more) {
  const hosts = [{ host, latest: await store.latest(host), retired: new Set() }];
  const from = Date.now() - 30 * DAY;
  return store.absences({ hosts, staleAfter: HOUR, from, limit: 99, ...more });
}

function countQueries() {
  const uses = [SqliteConnection, PostgresConnection].map((each) =>
    vi.spyOn(each.prototype, 'use'),
  );
  onTestFinished(() => vi.restoreAllMocks());
  return () => uses.reduce((sum, use) => sum + use.mock.calls.length, 0);
}

/** Judges each minute by itself; every generated time is a whole minute. */
function countUptime(results, now) {
  const minutes = new Map();
  results.filter(isVerdict).forEach((result, index, all) => {
    const end = Math.min(
      staleOf(result),
      all[index + 1] ? timeOf(all[index + 1]) : Number.POSITIVE_INFINITY,
    );
    for (let time = timeOf(result); time < end; time += MINUTE)
      minutes.set(time, isDown(result) ? 'down_ms' : 'up_ms');
  });
  const share = (days) => {
    const sums = { up_ms: 0, down_ms: 0, unknown_ms: 0 };
    for (let time = now - days * DAY; time < now; time += MINUTE)
      sums[minutes.get(time) ?? 'unknown_ms'] += MINUTE;
    const known = sums.up_ms + sums.down_ms;
    return { ...sums, ratio: known ? sums.up_ms / known : null };
  };
  return { '24h': share(1), '7d': share(7), '30d': share(30) };
}

function countIncidents(results, now) {
  const incidents = [];
  for (const result of results.filter(isVerdict)) {
    const { id, host, check, timestamp, status, summary: cause } = result;
    if (isDown(result) && incidents[0]?.end !== null)
      incidents.unshift({
        id,
        host,
        check,
        start: timestamp,
        end: null,
        status,
        cause,
        failures: 0,
      });
    const [open] = incidents;
    if (open?.end !== null) continue;
    if (isDown(result)) open.failures++;
    else open.end = timestamp;
    const until = open.end ? timeOf(result) : Math.min(now, staleOf(result));
    open.duration_ms = Math.max(0, until - Date.parse(open.start));
  }
  return incidents;
}

function countPoints(results, { from, to, step }) {
  const holes = results.filter((each) => isDown(each) && !each.figures.length).map(timeOf);
  let last = Infinity;
  const points = [];
  let staleAt = Number.POSITIVE_INFINITY;
  for (let start = from; start < to; start += step) {
    const within = results.filter(
      ({ time, figures }) => time >= start && time < start + step && figures.length,
    );
    if (!within.length) continue;
    const [values, times] = [within.map(({ figures }) => figures[0].value), within.map(timeOf)];
    points.push({
      time: (Math.min(...times) + Math.max(...times)) / 2,
      mean: expect.closeTo(values.reduce((sum, each) => sum + each) / values.length, 6),
      min: Math.min(...values),
      max: Math.max(...values),
      count: values.length,
      isAfterGap:
        staleAt < Math.min(...times) ||
        holes.some((time) => time > last && time < Math.min(...times)),
    });
    staleAt = Math.max(...within.map(staleOf));
    last = Math.max(...times);
  }
  return points;
}

const pick = (...values) => fc.constantFrom(...values);
const runs = fc.record({
  count: pick(1, 2, 5, 40, 127, 128, 300),
  every: pick(0, 1, 5, 30, 90),
  life: pick(undefined, 3, 11, 200),
  statuses: fc.array(pick('passed', 'warning', 'failed', 'failed', 'error', 'collected'), {
    minLength: 1,
    maxLength: 3,
  }),
  way: pick('add', 'add', 'add', 'late', 'released'),
});
const steps = fc.oneof(
  { weight: 8, arbitrary: runs },
  {
    weight: 2,
    arbitrary: fc.record({
      clock: pick(-40 * DAY, -DAY, -HOUR, -MINUTE, 7 * HOUR, 3 * DAY, 40 * DAY),
    }),
  },
  { weight: 1, arbitrary: fc.constant({ deliver: true }) },
  { weight: 1, arbitrary: fc.record({ keep: pick(2 * DAY, 10 * DAY), isReleased: fc.boolean() }) },
);

/** `newPlace` makes an empty database, `connect` opens a store on it, and `execute` runs SQL there. */
function uptimeSuite({ newPlace, connect, execute, numRuns }) {
  async function openReleased() {
    const place = await newPlace();
    const dump = readFileSync(new URL('fixtures/format-1.sql', import.meta.url), 'utf8');
    await execute(place, dump.replace(/^PRAGMA.*|CREATE VIEW[^;]*;/gm, ''));
    const store = connect(place);
    onTestFinished(() => store.close());
    return { place, store };
  }

  async function expectAgreement(store, now) {
    vi.setSystemTime(now);
    const results = (await store.history({ ...SUBJECT, limit: 1e5 })).reverse();
    const incidents = countIncidents(results, now);
    const since = new Date(now - 2 * DAY);
    const [uptime, all] = await Promise.all([
      store.uptime(SUBJECT),
      store.incidents({ ...SUBJECT, limit: 1e5 }),
    ]);
    expect(uptime).toEqual(countUptime(results, now));
    expect(all).toEqual(incidents);
    expect(await store.incidents({ ...SUBJECT, limit: 2 })).toEqual(incidents.slice(0, 2));
    expect(await store.incidents({ ...SUBJECT, before: incidents[0]?.id, limit: 3 })).toEqual(
      incidents.slice(1, 4),
    );
    expect(await store.incidents({ ...SUBJECT, since, limit: 1e5 })).toEqual(
      incidents.filter(({ end }) => !end || end >= since.toISOString()),
    );
    const last = results.filter(isVerdict).slice(-1);
    expect([...(await store.downSince(last, HOUR)).values()]).toEqual(
      incidents.filter(({ end }) => !end).map(({ start }) => start),
    );
    const day = { from: now - DAY, to: now };
    for (const lately of (await store.recent(last, day, HOUR)).values())
      expect(uptimeOf(lately.timeline, now)['24h']).toEqual(uptime['24h']);
    for (const length of [DAY, 30 * DAY]) {
      const query = { ...SUBJECT, from: now - length, to: now, points: 60 };
      const points = (await store.series(query)).flatMap((series) => series.points);
      expect(points).toEqual(countPoints(results, stepsOf(query)));
      expect(points.length).toBeLessThanOrEqual(60);
    }
  }

  async function agreesThroughout(plan) {
    const { place, store } = await openReleased();
    const late = [];
    let [now, lastId] = [Date.parse('2026-03-01T00:00Z'), ''];
    const add = (entries) => Promise.all(entries.map((each) => store.add(each)));
    const make = ({ every, life, statuses, way }, index) => {
      now += every * MINUTE;
      // A released agent takes its ids from the clock alone.
      const id = way === 'released' ? idAt(now) : idAfter(lastId, now);
      if (id > lastId) lastId = id;
      const status = statuses[index % statuses.length];
      const figures =
        status === 'error' ? [] : [{ name: 'load', value: ((now / MINUTE) % 97) - index }];
      const stale_at = life && iso(now + life * MINUTE);
      return entry({
        id,
        time: now,
        timestamp: iso(now),
        stale_at,
        status,
        figures,
        summary: `é ${index}`,
      });
    };
    for (const step of [...plan, { deliver: true }]) {
      now += step.clock ?? 0;
      const made = Array.from({ length: step.count ?? 0 }, (_, index) => make(step, index));
      if (step.way === 'add') await add([...made, entry({ host: 'b', status: 'failed' })]);
      if (step.way === 'late') late.push(...made);
      if (step.way === 'released') {
        const rows = made.map(
          ({ result: { id, timestamp, status }, json }) =>
            `('${[id, timestamp, 'a', 'One', status, json].join("', '")}')`,
        );
        await execute(place, `insert into varys_results values ${rows}`);
      }
      if (step.deliver) await add(late.splice(0));
      if (step.keep && step.isReleased)
        await execute(
          place,
          `delete from varys_results where timestamp < '${iso(now - step.keep)}'`,
        );
      else if (step.keep) await store.prune('a', new Date(now - step.keep));
      await expectAgreement(store, now);
    }
    await expectAgreement(store, now + 5 * HOUR);
  }

  test('over gaps, late results, retention, clock steps and a released agent, all agrees', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const property = fc.asyncProperty(
      fc.array(steps, { minLength: 12, maxLength: 16 }),
      agreesThroughout,
    );
    await fc.assert(property, { seed: 17, numRuns, endOnFailure: true });
  }, 60_000);

  test('the last day takes in a result that came late, and where an outage then began', async () => {
    const { store } = await openReleased();
    const read = async (...made) => {
      for (const each of made) await store.add(each);
      const range = { from: Date.now() - DAY, to: Date.now() };
      const [lately] = (await store.recent(await store.latest('a'), range, HOUR)).values();
      return [lately.timeline.some(({ isUp }) => isUp), lately.downSince];
    };
    const [first, second, third, fourth] = [900, 600, 300, 100].map((age) =>
      entry({ status: 'failed' }, age),
    );
    expect(await read(first, second)).toEqual([false, first.result.timestamp]);
    expect(await read(third)).toEqual([false, first.result.timestamp]);
    expect(await read(entry({}, 700), fourth)).toEqual([true, second.result.timestamp]);
  });

  test('the next server starts from the saved day, and counts its results again', async () => {
    const { place, store } = await openReleased();
    const read = async (reader) => {
      const range = { from: Date.now() - DAY, to: Date.now() };
      const [lately] = (await reader.recent(await reader.latest('a'), range, HOUR)).values();
      return lately.timeline.map(({ isUp }) => isUp);
    };
    const afresh = () => {
      const next = connect(place);
      return read(next).finally(() => next.close());
    };
    for (const age of [900, 600, 300]) await store.add(entry({}, age));
    expect(await read(store)).toEqual([true, true]);
    // An edit in place is seen only by a reader of the results themselves.
    await execute(place, "update varys_results set result = '{' where host = 'a'");
    await store.add(entry({ status: 'failed' }, 100));
    expect(await afresh()).toEqual([true, false]);
    await store.add(entry({}, 700));
    expect(await afresh()).toEqual([false, true, false, false]);
  });

  test('a host is silent wherever all its results are further apart than one promised', async () => {
    const { store } = await openReleased();
    const now = Date.now();
    const pauses = fc.array(pick(5, 5, 5, 5, 9, 25, 360), { minLength: 60, maxLength: 60 });
    for (const [index, plan] of fc.sample(pauses, { seed: 25, numRuns: 6 }).entries()) {
      const host = `host${index}`;
      const [made, expected] = [[], []];
      let time = now - plan.reduce((sum, each) => sum + each) * MINUTE;
      plan.forEach((pause, step) => {
        // The quickest check was added later, and the daily one hides no silence.
        const lives = {
          slow: 20,
          ...(step > 30 && { quick: 11 }),
          ...(step % 25 || { daily: 2880 }),
        };
        for (const [check, life] of Object.entries(lives))
          made.push(
            entry({
              id: idAt(time),
              timestamp: iso(time),
              stale_at: iso(time + life * MINUTE),
              host,
              check,
            }),
          );
        if (pause > 20) expected.push([iso(time), step < 59 ? iso(time + pause * MINUTE) : null]);
        time += pause * MINUTE;
      });
      await Promise.all(made.map((each) => store.add(each)));
      const found = await absencesIn(store, host);
      expect(found.map(({ start, end }) => [start, end]).sort()).toEqual(expected);
    }
  });

  /** Host a, whose results are added by how many hours ago they were made. */
  async function cronHost() {
    const { store } = await openReleased();
    const now = Date.now();
    const add = async (...hours) => {
      for (const time of hours.map((each) => Math.round(now - each * HOUR)))
        await store.add(entry({ id: idAt(time), timestamp: iso(time) }));
    };
    const ago = (time) => time && (now - Date.parse(time)) / HOUR;
    const silences = async (more) =>
      (await absencesIn(store, 'a', more)).map(({ start, end }) => [start, end].map(ago).join('-'));
    return { store, now, add, silences };
  }

  test('silences that were read follow new results, late ones and retention', async () => {
    const { store, now, add, silences } = await cronHost();
    await add(30, 20, 19, 10);
    expect(await silences({ from: now - 15 * HOUR })).toEqual(['10-', '19-10']);
    expect(await silences()).toEqual(['10-', '19-10', '30-20']);
    await add(9.5);
    expect(await silences()).toEqual(['9.5-', '19-10', '30-20']);
    await add(0);
    expect(await silences()).toEqual(['9.5-0', '19-10', '30-20']);
    await add(9, 8, 7, 6, 5, 4, 3, 2, 1, 15);
    expect(await silences({ limit: 1 })).toEqual(['15-10']);
    await add(40);
    expect(await silences()).toEqual(['15-10', '19-15', '30-20', '40-30']);
    await store.prune('a', new Date(now - 25 * HOUR));
    expect(await silences()).toEqual(['15-10', '19-15']);
  });

  test('finds silences among frequent results without digests, and those of a past schedule', async () => {
    const { store, now, add, silences } = await cronHost();
    const often = (from) => Array.from({ length: 150 }, (_, index) => from - index / 50);
    await add(...often(7), 4, ...often(2.75).filter((hours) => hours > 0));
    await store.add(entry({ status: 'collected' }, 3.5 * 3600));
    const walks = vi.spyOn(Digests.prototype, 'upTo');
    onTestFinished(() => vi.restoreAllMocks());
    expect(await silences()).toEqual(['4-2.75']);
    expect(walks).not.toHaveBeenCalled();

    for (const hours of [1, 0.75]) {
      const time = now - hours * HOUR;
      const made = { id: idAt(time), timestamp: iso(time), stale_at: iso(time + MINUTE) };
      await store.add(entry({ ...made, host: 'b' }));
    }
    await store.add(entry({ host: 'b' }));
    expect(await absencesIn(store, 'b')).toHaveLength(2);
  });

  test("reads only a scheduled check's new results, and finds a silence among them", async () => {
    const { store } = await openReleased();
    const now = Date.now();
    const add = async (...minutes) => {
      for (const time of minutes.map((each) => now - each * MINUTE))
        await store.add(
          entry({ id: idAt(time), timestamp: iso(time), stale_at: iso(time + 90_000) }),
        );
    };
    await add(12, 11, 10);
    expect(await absencesIn(store, 'a')).toMatchObject([{ end: null }]);
    const walks = vi.spyOn(Digests.prototype, 'upTo');
    onTestFinished(() => vi.restoreAllMocks());
    await add(9, 8, 2, 1, 0);
    expect(await absencesIn(store, 'a')).toMatchObject([{ duration_ms: 6 * MINUTE }]);
    expect(walks).not.toHaveBeenCalled();
  });

  test('a page that the last day fills reads nothing older', async () => {
    const { store, now, add, silences } = await cronHost();
    await add(...Array.from({ length: 100 }, (_, index) => 198 - index * 2));
    const count = countQueries();
    expect(await silences({ limit: 2 })).toEqual(['2-0', '4-2']);
    expect(count()).toBeLessThan(40);
    const before = idAt(now - 101 * HOUR);
    expect(await silences({ limit: 2, before })).toEqual(['102-100', '104-102']);
    expect(await absencesIn(store, 'a')).toHaveLength(99);
  });

  test('a moment of lateness costs no query, and nor does a past that was searched', async () => {
    const { store, add, silences } = await cronHost();
    await add(...Array.from({ length: 60 }, (_, index) => (60 - index) * 1.0001 - 0.5));
    const latest = await store.latest('a');
    const hosts = [{ host: 'a', latest, retired: new Set() }];
    const count = countQueries();
    expect(await silences()).toEqual([]);
    const first = count();
    expect(first).toBeLessThan(15);
    await store.absences({ hosts, staleAfter: HOUR, from: Date.now() - DAY, limit: 9 });
    expect(count()).toBe(first);
  });

  test('counts what a release stored', async () => {
    const { store } = await openReleased();
    const subject = { host: 'example', check: 'FileAge', staleAfter: 1000 };
    const start = '2026-12-19T19:40:35.653Z';
    const [from, range] = [Date.parse(start), { from: 0, to: Date.parse('2027-01-01') }];
    expect(await store.incidents({ ...subject, limit: 9 })).toMatchObject([{ start, end: null }]);
    expect(await store.timeline({ ...subject, ...range })).toEqual([
      { from, to: from + 1000, isUp: false },
    ]);
    expect(await store.timeline({ ...subject, check: 'Load', ...range })).toEqual([]);
  });

  test('answers a long history from digests, which retention takes with the results', async () => {
    const { place, store } = await openReleased();
    const made = Array.from({ length: 4500 }, (_, index) =>
      entry({ status: 'failed', summary: 'first' }, 9000 - index),
    );
    await Promise.all(made.map((each) => store.add(each)));
    const causes = async () =>
      (await store.incidents({ ...SUBJECT, limit: 9 })).map(({ cause, failures }) => [
        cause,
        failures,
      ]);
    expect(await causes()).toEqual([['first', 4500]]);
    await execute(place, "update varys_results set result = replace(result, 'first', 'second')");
    expect(await causes()).toEqual([['first', 4500]]);
    await execute(place, 'drop table varys_digests');
    expect(await causes()).toEqual([['second', 4500]]);
    await store.prune('a', new Date());
    expect(await execute(place, 'select host from varys_digests')).toEqual([]);
    expect([...(await store.downSince(await store.latest('a'), HOUR)).values()]).toEqual([
      made.at(-1).result.timestamp,
    ]);
  });

  test('gives the same answers where digests cannot be kept', async () => {
    const { place, store } = await openReleased();
    await execute(place, 'create view varys_digests as select 1 as other');
    await Promise.all(Array.from({ length: 300 }, () => store.add(entry({ status: 'error' }))));
    expect(await store.incidents({ ...SUBJECT, limit: 9 })).toMatchObject([{ failures: 300 }]);
  });

  test("an id follows another process's, however soon after", async () => {
    const [place, spool] = [await newPlace(), newFile()];
    const [server, command] = [connect(place, spool), connect(place, spool)];
    onTestFinished(() => server.close());
    const [first, future] = [entry(), entry({}, -9000)];
    await server.add(first);
    expect([await server.newestId('a'), await server.newestId('a')]).toEqual([
      first.result.id,
      first.result.id,
    ]);
    await command.add(future);
    await command.close();
    expect(await server.newestId('a')).toBe(future.result.id);
  });
}

describe('SQLite', () => {
  uptimeSuite({
    newPlace: newFile,
    connect: (file) => new SqlStore(new SqliteConnection(file)),
    execute: runSql,
    numRuns: 8,
  });
});

describeWithPostgres('PostgreSQL', (cluster) => {
  const connect = (url, spool = newFile()) => new FleetStore(url, new SqliteConnection(spool));
  uptimeSuite({ newPlace: cluster.newDatabase, connect, execute: cluster.query, numRuns: 3 });

  test('a pass that waited in the outbox splits an outage that was already digested', async () => {
    const url = await cluster.newDatabase();
    const [agent, reader] = [connect(url), connect(url)];
    onTestFinished(() => Promise.all([agent.close(), reader.close()]));
    const counts = async () =>
      (await reader.incidents({ ...SUBJECT, limit: 9 })).map(({ failures }) => failures);
    await Promise.all(
      Array.from({ length: 300 }, (_, index) =>
        reader.add(entry({ status: 'failed' }, 3000 - index * 10)),
      ),
    );
    expect(await counts()).toEqual([300]);
    await cluster.crash();
    await agent.add(entry({}, 2005));
    await cluster.start();
    await expect.poll(counts, { timeout: 10_000 }).toEqual([200, 100]);
  });
});

test.each([3, 40])(
  "pages through the incidents of %i hosts as through each one's",
  async (count) => {
    const store = new SqlStore(new SqliteConnection(newFile()));
    onTestFinished(() => store.close());
    const hosts = Array.from({ length: count }, (_, index) => `host${index}`);
    const made = fc
      .sample(fc.tuple(pick(...hosts), pick('passed', 'failed', 'error')), {
        seed: 17,
        numRuns: 900,
      })
      .map(([host, status], index) => entry({ host, status }, 9000 - index));
    await Promise.all(made.map((each) => store.add(each)));
    const results = made.map(({ result }) => result);
    const expected = hosts.flatMap((host) =>
      countIncidents(
        results.filter((result) => result.host === host),
        0,
      ),
    );
    const ids = [];
    for (let page = { more: true }; page.more; ids.push(...page.incidents.map(({ id }) => id)))
      page = await new Report(
        { store, staleAfter: HOUR },
        { before: ids.at(-1), limit: 45 },
        await store.latest(),
        [],
      ).incidents();
    expect(ids).toEqual(
      expected
        .map(({ id }) => id)
        .sort()
        .reverse(),
    );
  },
);

async function folderWithOutage(files) {
  const cwd = folderWith(files);
  const store = new SqlStore(new SqliteConnection(join(cwd, 'checks.sqlite')));
  for (const [status, secondsAgo] of [
    ['failed', 900],
    ['error', 800],
    ['passed', 600],
    ['failed', 60],
  ])
    await store.add(entry({ status, summary: '\x1b[2Jno route' }, secondsAgo));
  await store.close();
  return cwd;
}

test('the command shows uptime and one row an outage', async () => {
  const cwd = await folderWithOutage();
  const { stdout } = await varys(cwd, 'uptime one');
  expect(stdout).toMatch(/^a +One +\d+\.?\d*% \(23 h 4\d min unknown\).*Z$/m);
  expect(stdout).toMatch(/Z +open +1 min.* +a +One +\\u001b\[2Jno route\n.*Z +5 min +a +One/);
  expect(await varysJson(cwd, 'uptime --limit 1')).toMatchObject({
    checks: [{ check: 'One' }],
    incidents: [{ end: null }],
    more: true,
  });
  expect((await varys(cwd, 'uptime --host b')).stdout).toBe('No results of a test.\n');
  expect(await varys(cwd, 'uptime --since soon')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('since'),
  });
});

test('the routes need a login, and leave a check named Uptime its own', async () => {
  const cwd = await folderWithOutage({ 'checks/uptime.ts': checkFile('Uptime', 'info: () => 7') });
  expect((await varysJson(cwd, 'uptime')).info).toBe(7);
  expect((await varysJson(cwd, 'varys_uptime')).incidents).toHaveLength(2);
  await varys(cwd, 'user add admin --password-stdin', { input: 'a long password' });
  const server = await serve(cwd);
  const headers = { authorization: `Basic ${btoa('admin:a long password')}` };
  const get = async (path) => (await server.get(path, { headers })).json;
  expect((await get('/uptime')).info).toBe(7);
  const { incidents } = await get('/incidents.json?host=a');
  expect(incidents.map(({ failures }) => failures)).toEqual([1, 2]);
  expect(await get(`/incidents.json?before=${incidents[0].id}`)).toEqual({
    incidents: [incidents[1]],
    more: false,
    silent_hosts: [],
    silent_hosts_before: null,
  });
  expect((await get('/uptime.json')).checks).toMatchObject([{ down_since: incidents[0].start }]);
  expect(await get('/uptime.json?limit=1')).toMatchObject({ field: 'limit' });
  const { paths } = await get('/openapi.json');
  for (const path of ['/uptime.json', '/incidents.json'])
    expect([(await server.get(path)).status, path in paths]).toEqual([401, true]);
});

test('lengths keep two units, and a share is never rounded up', () => {
  expect([0, 59_600, 3_900_000, DAY + MINUTE].map(formatLength)).toEqual([
    '0 s',
    '1 min',
    '1 h 5 min',
    '1 d',
  ]);
  expect(formatShare({ up_ms: DAY, down_ms: 1, ratio: DAY / (DAY + 1) })).toBe('99.99%');
});
