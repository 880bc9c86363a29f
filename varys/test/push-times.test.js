// When a job is late, by a clock that the tests set.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { afterListening, afterOutage, afterReport, afterSpooled } from '../src/push/job.ts';
import { describeWithPostgres } from './support/postgres.js';
import { newWorld } from './support/world.js';

const [MINUTE, HOUR] = [60_000, 3_600_000];
const at = (time) => Date.parse(`2030-${time}Z`);
const instances = (input) => ({
  backup: { check: 'Push', input: { token: 'abcdefghijklmnop', ...input }, tags: ['jobs'] },
});
const DAILY = { every: '1d', grace: '30m' };
const NIGHTLY = { every: '0 3 * * *', time_zone: 'UTC', grace: '30m' };

describe('a job is first late', () => {
  // Each story is a report, and then outages or a start.
  test.each([
    ['a period and a grace after its report', DAILY, '01-01T03:00', [], '01-02T03:30'],
    ['a period late, with no grace given', { every: '10m' }, '01-01T03:00', [], '01-01T03:20'],
    [
      'an hour late at most, with no grace given',
      { every: '1d' },
      '01-01T03:00',
      [],
      '01-02T04:00',
    ],
    ['after the time of its pattern', NIGHTLY, '01-01T03:20', [], '01-02T03:30'],
    ['a day on, if its clock is ahead', NIGHTLY, '01-01T02:59:30', [], '01-02T03:30'],
    ['in its zone', { ...NIGHTLY, time_zone: 'Asia/Kolkata' }, '01-01T03:00', [], '01-01T22:00'],
    ["in the machine's zone", { every: '0 3 * * *' }, '01-01T03:00', [], '01-01T09:00'],
    [
      'a day on, when the clocks show its time twice',
      { every: '30 2 * * *', time_zone: 'Europe/Paris', grace: '5m' },
      '10-27T00:30:05',
      [],
      '10-28T01:35',
    ],
    [
      'when the clocks skip its time',
      { every: '30 2 * * *', time_zone: 'Europe/Paris', grace: '5m' },
      '03-31T01:00:05',
      [],
      '04-01T00:35',
    ],
    ['a grace after its start', DAILY, '01-01T03:00', [['01-01T09:00']], '01-01T09:30'],
    ['no later for a late start', NIGHTLY, '01-01T03:00', [['01-02T03:20']], '01-02T03:30'],
    ['later by an outage', DAILY, '01-01T03:00', [['01-01T09:00', '01-01T11:00']], '01-02T05:30'],
    [
      'no later for an outage before the time of its pattern',
      NIGHTLY,
      '01-01T03:00',
      [['01-01T09:00', '01-02T02:59']],
      '01-02T03:30',
    ],
    [
      'a round later if its report may have been lost',
      NIGHTLY,
      '01-01T03:00',
      [['01-02T02:55', '01-02T03:05']],
      '01-03T03:30',
    ],
    [
      'a round later if the end of its run may have been lost',
      NIGHTLY,
      '01-01T03:00',
      [['01-02T03:00'], ['01-02T03:10', '01-02T03:15']],
      '01-03T03:30',
    ],
    [
      'in spite of a restart each night',
      NIGHTLY,
      '01-01T03:00',
      [
        ['01-02T03:00', '01-02T03:01'],
        ['01-03T03:00', '01-03T03:01'],
      ],
      '01-03T03:31',
    ],
    [
      'only after any number of long outages',
      DAILY,
      '01-01T03:00',
      [
        ['01-02T01:00', '01-02T05:00'],
        ['01-03T01:00', '01-03T06:00'],
      ],
      '01-04T06:30',
    ],
  ])('%s', async (_, input, reported, events, expected) => {
    const world = await newWorld();
    vi.stubEnv('TZ', 'America/New_York');
    onTestFinished(() => vi.unstubAllEnvs());
    const dashboard = { time_zone: 'Asia/Tokyo' };
    const { targets } = await world.start({ instances: instances(input), dashboard });
    const terms = targets.find('backup').job;
    let job = afterReport({ reports: 0 }, { at: at(reported), isGood: true, text: '' });
    for (const [start, end] of events)
      job = end ? afterOutage(job, terms, at(start), at(end)) : { ...job, startedAt: at(start) };
    const isLate = (time) => !!afterListening(job, terms, time, false).missed;
    expect([isLate(at(expected)), isLate(at(expected) + 1)]).toEqual([false, true]);
  });
});

test('a report that waited for the store undoes nothing that came since', () => {
  const job = { reports: 1, last: { at: 20, isGood: true }, since: 50 };
  for (const at of [10, 20]) expect(afterSpooled(job, { at, isGood: false })).toBe(job);
  expect(afterSpooled(job, { at: 30, isGood: false })).toMatchObject({ reports: 2, since: 50 });
});

async function fleet(store, input, config) {
  const world = await newWorld(store);
  vi.setSystemTime(at('01-01T00:00'));
  async function start(more) {
    const host = await world.start({ instances: instances(input), ...config, ...more });
    const listen = () => host.agent.listenForJobs().then(host.tick);
    if (more?.isServer !== false) await listen();
    const report = (isGood) =>
      host.agent.jobs
        .report(host.targets.find('backup'), { at: Date.now(), isGood, text: '' })
        .then(host.tick);
    return { ...host, listen, report };
  }
  /** Lets time pass while these hosts are up. */
  async function pass(seconds, ...hosts) {
    for (let left = seconds; left > 0; left -= 4) {
      world.step(4000);
      await Promise.all(hosts.map((host) => host.listen()));
    }
  }
  return { world, start, pass, news: () => world.heard.map(({ event }) => event) };
}

const QUICK = { every: '20s', grace: '4s' };

function stories(newStore) {
  test('a job that never reports is told once, through restarts, until its terms let it off', async () => {
    const { world, start, pass, news } = await fleet(await newStore(), QUICK, {
      alerts: [{ after: 3 }],
    });
    const host = await start();
    await pass(24, host);
    expect(news()).toEqual([]);
    await pass(4, host);
    expect(world.heard[0].text).toMatch(/no report yet; one is due every 20s/);
    expect(await host.page('/dashboard/check?check=backup')).toMatch(
      /One was due by <time datetime="2030-01-01T00:00:24/,
    );
    await host.stop();
    world.step(HOUR);
    await (await start()).stop();
    expect(news()).toEqual(['failing']);
    await start({ instances: instances(DAILY) });
    expect(news()).toEqual(['failing', 'recovered']);
  });

  test('a job is not blamed while Varys is down, and is once it has had its time', async () => {
    const { world, start, pass, news } = await fleet(await newStore(), QUICK);
    const first = await start();
    await first.report(true);
    await first.stop();
    world.step(HOUR);
    const second = await start();
    await pass(24, second);
    expect(news()).toEqual([]);
    await pass(4, second);
    expect(news()).toEqual(['failing']);
  });

  test('`after` and `recover_after` count reports, and not readings', async () => {
    const alerts = [{ after: 2, recover_after: 2 }];
    const { world, start, news } = await fleet(await newStore(), DAILY, { alerts });
    const host = await start();
    const counts = [];
    for (const isGood of [false, false, true, true]) {
      await host.report(isGood);
      world.step(MINUTE);
      await host.listen();
      counts.push(news().length);
    }
    expect(counts).toEqual([0, 1, 1, 2]);
    expect(await host.store.history({ limit: 50 })).toHaveLength(9);
  });

  test('`varys run` says so when a report is due and no server can take it', async () => {
    const { world, start } = await fleet(await newStore(), DAILY);
    const command = await start({ isServer: false });
    expect((await command.run(true, 'backup')).summary).toBe('waiting for the first report');
    world.step(25 * HOUR);
    expect((await command.run(true, 'backup')).error).toMatch(/no `varys serve` is there/);
  });
}

describe('in SQLite', () => stories(() => undefined));

describeWithPostgres('in PostgreSQL', (cluster) => {
  stories(cluster.newDatabase);

  test('hosts cover for each other, and share a silence and an alert', async () => {
    const { world, start, pass, news } = await fleet(await cluster.newDatabase(), QUICK);
    const second = { host: 'b', spool: 'b.sqlite', file: 'b.yml' };
    const [a, b] = [await start(), await start(second)];
    await b.report(true);
    await b.silence('1h', [], { tag: ['jobs'] });
    await b.stop();
    await pass(28, a);
    expect([news(), (await a.store.latest('a'))[0].status]).toEqual([[], 'failed']);
    await a.lift({ host: 'b' });
    await a.tick();
    const again = await start(second);
    await pass(8, a, again);
    await a.stop();
    await again.report(true);
    expect(world.heard.map(({ event, host }) => [event, host])).toEqual([
      ['failing', 'a'],
      ['recovered', 'a'],
    ]);
  });

  test('hosts whose instances share only a name keep their jobs apart', async () => {
    const { start, news } = await fleet(await cluster.newDatabase(), DAILY);
    await (await start()).report(false);
    const own = instances({ ...DAILY, token: 'another-0123456789' });
    await (await start({ host: 'b', spool: 'b.sqlite', file: 'b.yml', instances: own })).report(
      true,
    );
    expect(news()).toEqual(['failing']);
  });
});
