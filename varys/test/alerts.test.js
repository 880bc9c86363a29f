// When alerts are sent. truth.test.js mixes these features at random.
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { setFlag } from './support/flags.js';
import { describeWithPostgres } from './support/postgres.js';
import { checkFile, folderWith, serve, varys, varysJson, writeFiles } from './support/varys.js';
import { newWorld } from './support/world.js';

const MINUTE = 60_000;
const news = ({ heard }) =>
  heard.map(({ event, was, repeat }) =>
    [event, was && `was ${was}`, repeat && 'again'].filter(Boolean).join(' '),
  );

test('an alert moves between warning and failing with no recovery between', async () => {
  const world = await newWorld();
  const agent = await world.start({ alerts: [{ warnings: true, after: 2 }] });
  for (const isUp of ['warning', 'warning', false, 'warning', false, false, 'warning', true])
    await agent.run(isUp);
  expect(news(world)).toEqual([
    'warning',
    'failing was warning',
    'warning was failing',
    'recovered was warning',
  ]);
});

test('a recovery takes `recover_after` passes in a row', async () => {
  const world = await newWorld();
  const agent = await world.start({ alerts: [{ after: 3, recover_after: 2, repeat: '1d' }] });
  for (let count = 0; count < 48; count++) await agent.run(count % 4 === 3);
  world.step(2 * 24 * 60 * MINUTE);
  await agent.tick();
  expect(news(world)).toEqual(['failing']);
  for (const isUp of [true, false, false, true, false]) await agent.run(isUp);
  expect(news(world)).toEqual(['failing', 'recovered']);
});

test('Alertmanager gets the times of an outage, and the tags that it began with', async () => {
  const world = await newWorld();
  const alerts = [{ format: 'alertmanager' }];
  vi.setSystemTime(new Date('2020-01-01T00:00Z'));
  const failed = await (await world.start({ alerts })).run(false);
  world.step(4000);
  const web = { check: 'Http', input: { url: world.origin }, tags: ['other'] };
  const passed = await (await world.start({ alerts, instances: { web } })).run(true);
  const labels = {
    alertname: 'web',
    instance: 'a',
    job: 'varys',
    severity: 'critical',
    tags: 'web',
    tag_web: 'true',
  };
  expect(world.heard.map((body) => body[0].labels)).toEqual([labels, labels]);
  expect(world.heard[1][0]).toMatchObject({ startsAt: failed.timestamp, endsAt: passed.timestamp });
});

test('while the receiver is down, repeats do not pile up and a flapping queue stays whole', async () => {
  const world = await newWorld();
  const config = { alerts: [{ warnings: true, repeat: '1m' }] };
  const agent = await world.start(config);
  world.answer = () => 500;
  for (let count = 0; count < 3; count++, world.step(MINUTE)) await agent.run(false);
  expect(await agent.metrics()).toContain('varys_alerts_waiting 1\n');
  for (let count = 0; count < 31; count++) await agent.run([true, 'warning', false][count % 3]);
  world.answer = () => 200;
  await world.start(config);
  const cycle = ['recovered', 'warning', 'failing was warning'];
  expect(news(world)).toEqual(['failing', ...Array(6).fill(cycle).flat(), 'recovered']);
});

test.each([
  [[false], ['failing']],
  [[false, true], ['recovered']],
])('a receiver that is down for 44 hours gets the newest news of %j', async (runs, expected) => {
  const world = await newWorld();
  world.answer = () => 503;
  const agent = await world.start();
  for (const isUp of runs) await agent.run(isUp);
  await agent.stop();
  for (let count = 0; count < 22; count++, world.step(120 * MINUTE))
    await (await world.start()).stop();
  world.answer = () => 200;
  await world.start();
  expect(news(world)).toEqual(expected);
});

test('a full queue keeps its newest notice', async () => {
  const world = await newWorld();
  const config = { alerts: [{ warnings: true }] };
  const agent = await world.start(config);
  world.answer = () => 503;
  for (let count = 0; count < 20; count++) await agent.run([false, true, 'warning'][count % 3]);
  const { id } = await agent.run(false);
  world.answer = () => 200;
  await world.start(config);
  expect(world.heard.at(-1)).toMatchObject({ id, event: 'failing' });
});

test.each([400, 403, 413])(
  'a failure whose details get a %i is told without them',
  async (status) => {
    const world = await newWorld();
    world.answer = ({ result }) => (result.info ? status : 200);
    const { id } = await (await world.start()).run(false);
    await world.start();
    expect(world.heard).toMatchObject([
      {
        id,
        event: 'failing',
        tags: ['web'],
        text: 'web on a is failing: the receiver refused the details',
      },
    ]);
  },
);

test("a receiver's Retry-After outlives a restart", async () => {
  const world = await newWorld();
  world.answer = () => 429;
  await (await world.start()).run(false);
  world.answer = () => 200;
  world.step(9 * MINUTE);
  await world.start();
  expect(news(world)).toEqual([]);
  world.step(MINUTE);
  await world.start();
  expect(news(world)).toEqual(['failing']);
});

test.each([401, 404])(
  'Discord is tried again an hour after a %i, and not before',
  async (status) => {
    const world = await newWorld();
    const config = { alerts: [{ format: 'discord' }] };
    world.answer = () => status;
    await (await world.start(config)).run(false);
    world.answer = () => 200;
    world.step(59 * MINUTE);
    expect(await (await world.start(config)).page()).toMatch(
      /are not reaching discord.*status 40/s,
    );
    world.step(MINUTE);
    await world.start(config);
    expect(world.heard).toHaveLength(1);
  },
);

test('Teams gets 25 cards in 300 s, and the rest after that', async () => {
  const world = await newWorld();
  const agent = await world.start({ alerts: [{ format: 'teams' }] });
  for (let count = 0; count < 27; count++, world.step(2000)) await agent.run(count % 2 === 1);
  world.step(245_000);
  await agent.tick();
  expect(world.heard).toHaveLength(25);
  world.step(4000);
  await agent.tick();
  expect(world.heard).toHaveLength(27);
});

test('a clock that goes back does not lengthen a wait', async () => {
  const world = await newWorld();
  world.answer = () => 429;
  await (await world.start()).run(false);
  world.answer = () => 200;
  world.step(-30 * MINUTE);
  await world.start();
  expect(news(world)).toEqual(['failing']);
});

test('Alertmanager is kept told of an open alert, also in a silence', async () => {
  const world = await newWorld();
  const agent = await world.start({ alerts: [{ format: 'alertmanager' }] });
  await agent.run(false);
  await agent.silence('1h', ['web']);
  for (let count = 0; count < 4; count++) {
    world.step(MINUTE / 2);
    await agent.tick();
  }
  expect(world.heard).toHaveLength(3);
});

test('a silence outlives a restart; its end alerts on what still fails, with no new run', async () => {
  const world = await newWorld();
  const config = { names: ['web', 'brief', 'early'] };
  const first = await world.start(config);
  await first.run(false, 'early');
  await first.silence('1h', [], { all: true });
  const agent = await world.start(config);
  for (const name of config.names) await agent.run(false, name);
  for (const name of ['brief', 'early']) await agent.run(true, name);
  world.step(60 * MINUTE);
  await agent.tick();
  expect(world.heard.map(({ check, event }) => `${check} ${event}`)).toEqual([
    'early failing',
    'early recovered',
    'web failing',
  ]);
});

describe('varys silence', () => {
  const INSTANCES =
    'instances: { flag: { check: FileAge, input: { path: ok }, tags: x, schedule: 1h } }';

  test('is listed, and its lifting reaches a running server', async () => {
    const world = await newWorld();
    const { cwd } = world;
    writeFiles(cwd, { 'varys.yml': `${INSTANCES}\nalerts: { webhook: '${world.origin}' }` });
    setFlag(cwd, 'ok', true);
    await varys(cwd, 'run');
    setFlag(cwd, 'ok', false);
    await varys(cwd, 'silence 2h FLAG --reason upgrade');
    const server = await serve(cwd);
    await expect
      .poll(async () => (await server.get('/metrics')).text, { timeout: 10_000 })
      .toContain('{check="flag"} 0');
    const [silence] = await varysJson(cwd, 'silence list');
    expect(silence).toMatchObject({ instances: ['flag'], reason: 'upgrade', recurring: false });
    expect(news(world)).toEqual([]);
    expect((await varys(cwd, `silence lift ${silence.id}`)).stdout).toBe('Lifted 1 silence.\n');
    await expect.poll(() => news(world), { timeout: 10_000 }).toEqual(['failing']);
  }, 30_000);

  test.each([
    ['soon', ['web'], {}, /Expected a duration/],
    ['400d', ['web'], {}, /up to 366d/],
    ['1h', [], {}, /Say what to silence/],
    ['1h', ['web'], { all: true }, /Say what to silence/],
    ['1h', ['wbe'], {}, /no instance "wbe" on a. There are: web/],
    ['1h', [], { tag: ['db'] }, /no tag "db"/],
    ['1h', [], { all: true, host: 'z' }, /no host "z"/],
  ])('refuses %s %j %j', async (duration, names, flags, message) => {
    const agent = await (await newWorld()).start();
    await expect(agent.silence(duration, names, flags)).rejects.toThrow(message);
  });

  test('leaves its name to a check that has it', async () => {
    const cwd = folderWith({
      'checks/own.js': checkFile('Silence', 'info: () => 7'),
      'varys.yml': 'instances: { alert: { check: Silence }, uptime: { check: Silence } }',
    });
    for (const name of ['silence', 'alert', 'uptime'])
      expect((await varysJson(cwd, name)).info).toBe(7);
    expect((await varys(cwd, 'varys_silence list')).stdout).toBe('Nothing is silenced.\n');
  }, 30_000);
});

test.each([
  [{ from: '2am', to: '03:00' }, /silences.0.from: expected a time of day/],
  [{ from: '02:00' }, /silences.0.to: expected a time of day/],
  [{ from: '02:00', to: '2:00' }, /A whole day is/],
  [{ from: '02:00', to: '03:00', days: 'weekend' }, /days.0: expected a day/],
  [{ from: '02:00', to: '03:00', time_zone: 'Mars/Olympus' }, /expected a time zone/],
  [{ from: '02:00', to: '03:00', instances: 'db' }, /there is no instance "db"/],
  [{ from: '02:00', to: '03:00', tags: 'db' }, /would never apply/],
])('the window %j is refused', async (window, message) => {
  await expect((await newWorld()).start({ silences: [window] })).rejects.toThrow(message);
});

/** Host `b` reports every 5 minutes, and `a` watches it. */
async function newFleet(store, ofB = {}) {
  const world = await newWorld(store);
  const spool = store.includes('://') ? { spool: 'b.sqlite' } : {};
  const b = await world.start({ host: 'b', file: 'b.yml', alerts: [], ...spool, ...ofB });
  await b.run(true);
  const fleet = {
    world,
    b,
    texts: () => world.heard.map(({ text }) => text.split(':')[0]),
    async restart(more) {
      await fleet.a?.stop();
      fleet.a = await world.start({ alerts: [{ silent_hosts: true, after: 3 }], ...more });
      await fleet.a.tick();
    },
    async wait(minutes) {
      for (let count = 0; count < 2 * minutes; count++) {
        world.step(MINUTE / 2);
        await fleet.a.tick();
      }
    },
  };
  await fleet.restart();
  return fleet;
}

function silentHostSuite(newStore) {
  test('a host alerts once when it goes silent, through restarts, and on its return', async () => {
    const { b, wait, texts, restart } = await newFleet(await newStore());
    await wait(10);
    expect(texts()).toEqual([]);
    await wait(1);
    await restart();
    await wait(11);
    expect(texts()).toEqual(['b has gone silent']);
    await restart();
    await b.run(false);
    await wait(1);
    expect(texts()).toEqual(['b has gone silent', 'b is reporting again']);
  });

  test('a watcher that has just started, or was suspended, gives a host its whole time', async () => {
    const { world, wait, texts, restart } = await newFleet(await newStore());
    await wait(9);
    await restart();
    await wait(9);
    world.step(60 * MINUTE);
    await wait(10);
    expect(texts()).toEqual([]);
    await wait(1);
    expect(texts()).toEqual(['b has gone silent']);
  });

  test('of two watchers with one receiver only one tells, and either may end it', async () => {
    const store = await newStore();
    const fleet = await newFleet(store);
    const { world, b, texts } = fleet;
    const alerts = [{ silent_hosts: true }];
    const start = (host, names) =>
      world.start({
        host,
        names,
        alerts,
        file: `${host}.yml`,
        ...(store.includes('://') && { spool: `${host}.sqlite` }),
      });
    const c = await start('c', []);
    for (let count = 0; count < 24; count++) {
      world.step(MINUTE / 2);
      await Promise.all([fleet.a.tick(), c.tick()]);
    }
    // Neither the host itself nor one with other alerts takes it over.
    await (await start('b', ['web'])).tick();
    await world.start({
      host: 'd',
      file: 'd.yml',
      names: [],
      alerts: [{ path: '/other', silent_hosts: true }],
    });
    expect(texts()).toEqual(['b has gone silent']);
    await b.run(true);
    await c.tick();
    await fleet.wait(1);
    expect(texts()).toEqual(['b has gone silent', 'b is reporting again']);
  });

  test("every dashboard shows a host's notices that wait, or were given up", async () => {
    const { world, a, b } = await newFleet(await newStore());
    const alerts = [{ path: '/secret-token' }];
    const restart = () => world.start({ alerts });
    await a.stop();
    world.answer = () => 500;
    const agent = await restart();
    for (const isUp of [false, true]) await agent.run(isUp);
    const page = await b.page();
    expect(page).toMatch(
      /not being delivered.*from a are not reaching 127.*2 notices waiting.*status 500/s,
    );
    expect(page).not.toContain('secret-token');
    await agent.stop();
    world.answer = ({ event }) => (event === 'failing' ? 413 : 200);
    await (await restart()).stop();
    expect(await b.page()).toMatch(
      /All is well.*did not all reach.*1 notice given up.*status 413/s,
    );
    world.step(25 * 60 * MINUTE);
    const last = await restart();
    expect(await b.page()).not.toContain('Alerts from');
    await last.run(false);
    expect(await b.page()).toContain('Alerts from');
    await b.store.forget('a');
    await world.start({ file: 'moved.yml', alerts: [] });
    expect(await b.page()).not.toContain('Alerts from');
  });

  test("a host's own silence covers its absence, and forgetting it ends the alert", async () => {
    const { b, wait, texts } = await newFleet(await newStore());
    await b.silence('15m', [], { all: true });
    await wait(14);
    expect(texts()).toEqual([]);
    await wait(1);
    await b.store.forget('b');
    await wait(1);
    expect(texts()).toEqual(['b has gone silent', 'b is no longer watched']);
  });
}

describe('silent hosts, in SQLite', () => {
  const newStore = () => join(folderWith(), 'checks.sqlite');
  silentHostSuite(newStore);

  test('a watcher that cron runs remembers, and an edit that stops it ends its alerts', async () => {
    const { world, texts, restart } = await newFleet(newStore());
    for (let count = 0; count < 3; count++) {
      world.step(5 * MINUTE);
      await restart({ isServer: false });
    }
    await restart({ alerts: [{}] });
    expect(texts()).toEqual(['b has gone silent', 'b is no longer watched']);
  });

  test('a host whose clock is behind is not silent', async () => {
    const { world, b, wait, texts } = await newFleet(newStore());
    for (let count = 0; count < 4; count++) {
      world.step(-600 * MINUTE);
      await b.run(true);
      world.step(600 * MINUTE);
      await wait(5);
    }
    expect(texts()).toEqual([]);
  });

  test("a host's window covers its absence", async () => {
    const silences = [{ from: '02:00', to: '02:20', time_zone: 'UTC' }];
    const { wait, texts } = await newFleet(newStore(), { silences });
    vi.setSystemTime(new Date('2099-01-01T02:00Z'));
    await wait(19);
    expect(texts()).toEqual([]);
    await wait(1);
    expect(texts()).toEqual(['b has gone silent']);
  });
});

describeWithPostgres('silent hosts, in PostgreSQL', (cluster) => {
  silentHostSuite(cluster.newDatabase);

  test('an alert for a host is ended when the store moves from SQLite', async () => {
    const { world, wait, texts, a } = await newFleet('checks.sqlite');
    await wait(11);
    await a.stop();
    const store = await cluster.newDatabase();
    await (
      await world.start({ store, alerts: [{ silent_hosts: true }], spool: 'checks.sqlite' })
    ).tick();
    expect(texts()).toEqual(['b has gone silent', 'b is no longer watched']);
  });

  test("a webhook that seemed gone gets the hosts' notices an hour later", async () => {
    const fleet = await newFleet(await cluster.newDatabase());
    await fleet.restart({ alerts: [{ silent_hosts: true, format: 'discord' }] });
    fleet.world.answer = () => 404;
    await fleet.wait(11);
    fleet.world.answer = () => 200;
    await fleet.wait(1);
    expect(fleet.world.heard).toEqual([]);
    fleet.world.step(60 * MINUTE);
    await fleet.restart({ alerts: [{ silent_hosts: true, format: 'discord' }] });
    expect(fleet.world.heard).toMatchObject([
      { content: expect.stringContaining('b has gone silent') },
    ]);
  });

  test("the store's outage is no host's silence, and ends no silence", async () => {
    const fleet = await newFleet(await cluster.newDatabase(), { names: ['web', 'db'] });
    const { b, wait, texts, restart } = fleet;
    await b.silence('2h', ['web'], { host: 'a' });
    await wait(9);
    await fleet.a.run(false);
    await cluster.crash();
    await wait(12);
    await restart({ names: ['web', 'db'], isServer: false });
    await fleet.a.silence('2h', ['db']);
    for (const name of ['web', 'db']) await fleet.a.run(false, name);
    await cluster.start();
    await wait(10);
    expect(texts()).toEqual([]);
    await wait(1);
    expect(texts()).toEqual(['b has gone silent']);
  }, 30_000);
});
