import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { freePort } from '../../test/support/http.js';
import { receiver, setFlag } from './support/flags.js';
import { describeWithPostgres } from './support/postgres.js';
import { folderWith, serve, varys, writeFiles } from './support/varys.js';
import { newWorld } from './support/world.js';

/** Each instance of `graph` fails while there is no file of its name. */
const instancesOf = (cwd, graph, more) =>
  Object.fromEntries(
    Object.entries(graph).map(([name, depends_on]) => [
      name,
      {
        check: 'FileAge',
        input: { path: join(cwd, name), test_age: '52w' },
        depends_on,
        tags: [name],
        ...more?.[name],
      },
    ]),
  );

async function network(graph, config, store) {
  const world = await newWorld(store);
  const set = (isUp, ...names) => {
    for (const name of names) setFlag(world.cwd, name, isUp);
  };
  set(true, ...Object.keys(graph));
  const start = (more) =>
    world.start({ instances: instancesOf(world.cwd, graph), ...config, ...more });
  const news = () => world.heard.splice(0).map(({ event, check }) => `${event} ${check}`);
  return { world, set, start, news, host: await start() };
}

const tryAll = (host, names) => Promise.all(names.map((name) => host.run(true, name)));
const PAIR = { gateway: [], web: ['gateway'] };
const CHAIN = { gateway: [], db: ['gateway'], web: ['db'] };

function property(newStore, seeds) {
  test.each(seeds)('only causes are told, in the graph of seed %i', async (seed) => {
    let state = seed * 7919;
    const random = () => {
      state = (state * 48_271) % 2_147_483_647;
      return state / 2_147_483_647;
    };
    const shuffled = (list) =>
      list
        .map((each) => [random(), each])
        .sort(([one], [other]) => one - other)
        .map(([, each]) => each);
    const names = Array.from({ length: 4 + (seed % 4) }, (_, index) => `n${index}`);
    const graph = Object.fromEntries(
      shuffled(names.map((name, at) => [name, names.slice(0, at).filter(() => random() < 0.45)])),
    );
    const net = await network(graph, {}, await newStore());
    let { host } = net;
    const [down, open] = [new Set(), new Set()];
    const isCause = (name) => down.has(name) && !graph[name].some((each) => down.has(each));
    let [held, released] = [new Set(), 0];
    for (let step = 0; step < 14; step++) {
      const changed = shuffled(names).slice(0, 1 + Math.floor(random() * 3));
      for (const name of changed) {
        if (!down.delete(name)) down.add(name);
        net.set(!down.has(name), name);
      }
      if (random() < 0.3) {
        await host.stop();
        host = await net.start();
      }
      // Only what changed is tested, so whatever a recovery frees must be found without a schedule.
      if (random() < 0.5) await tryAll(host, changed);
      else for (const name of changed) await host.run(true, name);
      await host.tick();
      const expected = [
        ...names.filter((name) => isCause(name) && !open.has(name)).map((n) => `failing ${n}`),
        ...[...open].filter((name) => !down.has(name)).map((name) => `recovered ${name}`),
      ];
      expect(net.news().sort(), JSON.stringify({ step, graph })).toEqual(expected.sort());
      released += [...held].filter(isCause).length;
      for (const name of names) if (isCause(name)) open.add(name);
      for (const name of open) if (!down.has(name)) open.delete(name);
      held = new Set([...down].filter((name) => !open.has(name)));
    }
    releases.push(released);
  });
  const releases = [];
  test('and those graphs held alerts back and let them go', () => {
    expect(Math.max(...releases)).toBeGreaterThan(0);
  });
}

const seedsUpTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
describe('in SQLite', () => property(() => undefined, seedsUpTo(Number(process.env.RUNS ?? 12))));
describeWithPostgres('in PostgreSQL', (cluster) => property(cluster.newDatabase, seedsUpTo(3)));

test('a dependent that recovered with its cause is never spoken of', async () => {
  const { host, set, news } = await network(PAIR);
  set(false, 'gateway', 'web');
  await host.run(true, 'web');
  expect(await host.metrics()).toContain('varys_check_behind_cause{check="web"} 1\n');
  set(true, 'gateway', 'web');
  await host.run(true, 'gateway');
  await host.tick();
  expect(news()).toEqual(['failing gateway', 'recovered gateway']);
  expect(await host.metrics()).toContain('varys_check_behind_cause{check="web"} 0\n');
});

test('the dashboard shows a chain under its first failure', async () => {
  const { host, set } = await network({ app: ['db'], db: ['router'], router: [], other: [] });
  set(false, 'app', 'db', 'router', 'other');
  await tryAll(host, ['app', 'other']);
  const outline = async (path) =>
    (await host.page(path)).match(/<\/?ul>|(?<=<strong>)\w+|(?<=held while )\w+ fails/g).join(' ');
  expect(await outline()).toContain('other router <ul> app router fails db router fails </ul>');
  expect(await outline('/dashboard?tag=app')).toContain('<ul> app router fails </ul>');
  const page = await host.page('/dashboard/check?check=app');
  expect(page.replace(/<.*?>/g, '')).toContain(
    'It depends on db. Its alerts are held while router fails.',
  );
});

test('twenty dependents share a test of their cause, and count once toward its `after`', async () => {
  const names = seedsUpTo(20).map((number) => `web${number}`);
  const graph = { gateway: [], ...Object.fromEntries(names.map((name) => [name, 'GATEWAY'])) };
  const { host, set, news } = await network(graph, { alerts: [{ after: 3 }] });
  set(false, 'gateway', ...names);
  await tryAll(host, names);
  expect(await host.store.history({ check: 'gateway', limit: 50 })).toHaveLength(1);
  for (const name of names) await host.run(true, name);
  expect(news()).toEqual([]);
  await tryAll(host, names);
  expect(news()).toEqual(['failing gateway']);
});

test('whoever would hear of a dependent hears of its cause, once', async () => {
  const alerts = [
    { path: '/web', tags: ['web'], warnings: true },
    { path: '/both', tags: ['gateway'] },
    { path: '/both', tags: ['web'], after: 2 },
    { path: '/other', tags: ['other'] },
  ];
  const { world, host, set, news } = await network({ ...CHAIN, other: [] }, { alerts });
  await host.run('warning', 'gateway');
  expect(news()).toEqual([]);
  set(false, 'gateway', 'db', 'web');
  for (const _ of [1, 2, 3]) await host.run(true, 'web');
  expect(world.events().sort()).toEqual(['failing /both', 'failing /web']);
  expect(news()).toEqual(['failing gateway', 'failing gateway']);
});

const JOB = { gateway: { check: 'Push', input: { token: 'abcdefghijklmnop', every: '1d' } } };

test('a job that holds back others is told at its first bad report', async () => {
  const world = await newWorld();
  const instances = instancesOf(world.cwd, PAIR, JOB);
  const host = await world.start({ instances, alerts: [{ after: 3 }] });
  await host.agent.jobs.report(host.targets.find('gateway'), {
    at: Date.now(),
    isGood: false,
    text: '',
  });
  for (const _ of [1, 2, 3]) await host.run(true, 'web');
  expect(world.heard.map(({ check }) => check)).toEqual(['gateway']);
});

test('a job whose reports cannot be read holds nothing back', async () => {
  const world = await newWorld(`postgres://varys@127.0.0.1:${await freePort()}/down`);
  const instances = instancesOf(world.cwd, PAIR, JOB);
  await (await world.start({ instances, isServer: false })).run(true, 'web');
  expect(world.heard.map(({ check }) => check)).toEqual(['web']);
});

const ALWAYS = { from: '00:00', to: '24:00', time_zone: 'UTC', instances: ['gateway'] };

test.each(['silence', 'window'])('a cause in a %s still holds its dependents', async (kind) => {
  const net = await network(PAIR, { silences: kind === 'window' ? [ALWAYS] : [] });
  if (kind === 'silence') await net.host.silence('1h', ['gateway']);
  net.set(false, 'gateway', 'web');
  await net.host.run(true, 'web');
  await net.host.tick();
  expect(net.news()).toEqual([]);
  await net.host.stop();
  net.world.step(2 * 3_600_000);
  await (await net.start({ silences: [] })).tick();
  expect(net.news()).toEqual(['failing gateway']);
});

test('the cause is tested before the end of a silence, or a repeat, is told', async () => {
  const { world, host, set, news } = await network(PAIR, { alerts: [{ repeat: '1h' }] });
  await host.silence('10m', ['web']);
  set(false, 'web');
  await host.run(true, 'web');
  const later = async (isUp, minutes) => {
    set(isUp, 'gateway');
    world.step(minutes * 60_000);
    if (isUp) await host.run(true, 'gateway');
    await host.tick();
    return news();
  };
  expect(await later(false, 11)).toEqual(['failing gateway']);
  expect(await later(true, 1)).toEqual(['recovered gateway', 'failing web']);
  expect(await later(false, 61)).toEqual(['failing gateway']);
  expect(await later(true, 1)).toEqual(['recovered gateway', 'failing web']);
});

async function chain(more) {
  const [cwd, { webhook, requests }] = [folderWith(), await receiver()];
  const save = (graph) => {
    const config = { instances: instancesOf(cwd, graph, more), alerts: [{ webhook }] };
    writeFiles(cwd, { 'varys.yml': JSON.stringify(config) });
  };
  save(CHAIN);
  return { cwd, save, news: () => requests.map(({ body }) => `${body.event} ${body.check}`) };
}

test('`varys run` tests causes outside its tag, and follows a chain as it recovers', async () => {
  const { cwd, news } = await chain();
  await varys(cwd, 'run --tag web');
  await varys(cwd, 'run');
  expect(news()).toEqual(['failing gateway']);
  for (const name of ['gateway', 'db']) setFlag(cwd, name, true);
  expect((await varys(cwd, 'run --tag gateway')).status).toBe(0);
  expect(news()).toEqual(['failing gateway', 'recovered gateway', 'failing web']);
});

test('a cause that only its dependents test has its recovery too', async () => {
  const { cwd, news } = await chain();
  await varys(cwd, 'run --tag web');
  for (const name of ['db', 'web']) setFlag(cwd, name, true);
  await varys(cwd, 'run --tag web');
  setFlag(cwd, 'gateway', true);
  await varys(cwd, 'run --tag web');
  expect(news()).toEqual(['failing gateway', 'recovered gateway']);
});

test('blips of a cause with no schedule do not add up to `after`', async () => {
  const { host, set, news } = await network(PAIR, { alerts: [{ after: 2 }] });
  for (const isUp of [false, true, true, false, true]) {
    set(isUp, 'gateway', 'web');
    await host.run(true, 'web');
  }
  expect(news()).toEqual([]);
  expect(await host.store.history({ check: 'gateway', limit: 50 })).toHaveLength(4);
});

test('a server tells what a recovery or a reload has freed', async () => {
  const { cwd, save, news } = await chain({ gateway: { schedule: '1s' }, web: { schedule: '1h' } });
  const server = await serve(cwd);
  const expected = [];
  const hears = (...more) => {
    expected.push(...more);
    return vi.waitFor(() => expect(news()).toEqual(expected), 15_000);
  };
  await hears('failing gateway');
  setFlag(cwd, 'gateway', true);
  await hears('recovered gateway', 'failing db');
  save({ ...CHAIN, web: [] });
  server.child.kill('SIGHUP');
  await hears('failing web');
});

test.each([
  [{ a: ['nope'] }, 'instances.a.depends_on: there is no instance "nope"'],
  [{ a: ['Load'] }, 'there is no instance "Load"'],
  [{ a: ['a'] }, 'this makes a circle: a → a.'],
  [{ a: ['b'], b: ['c'], c: ['B'] }, 'instances.c.depends_on: this makes a circle: b → c → b.'],
])('%j is refused', async (graph, message) => {
  const cwd = folderWith({ 'varys.yml': JSON.stringify({ instances: instancesOf('', graph) }) });
  expect(await varys(cwd, 'run')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining(message),
  });
});
