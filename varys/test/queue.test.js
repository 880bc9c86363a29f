// How notices reach a receiver: once, in order, and at its pace.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Kept } from '../src/fleet/kept.ts';
import { endLease, isLive, newLease } from '../src/fleet/queue/lease.ts';
import { withResolvers } from '../src/promises.ts';
import { SqliteConnection } from '../src/store/sqlite.ts';
import { loadState } from '../src/store/state.ts';
import { configure, flags, namesUpTo, receiver, setFlag } from './support/flags.js';
import { mailServer, service, smtpError } from './support/services.js';
import { folderWith, MAIN, serve, varys } from './support/varys.js';
import { newWorld } from './support/world.js';

const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 50 });
const FORTY = namesUpTo(40);

/** Counts refused requests too, as some services do. */
function fiveInTwoSeconds() {
  const times = [];
  return () => (times.push(Date.now()) > 5 && Date.now() - times.at(-6) < 2000 ? 429 : 200);
}

test('over runs, overlaps, kills and a poor receiver, each change is told in order, and twice only after a kill', async () => {
  const names = namesUpTo(3);
  const step = fc.record({
    up: fc.subarray(names),
    processes: fc.integer({ min: 1, max: 3 }),
    answers: fc.array(fc.constantFrom('slow', 'slow', 'error', 'wait', 'kill', 'take'), {
      maxLength: 4,
    }),
  });
  const totals = { kills: 0, told: 0 };
  const stories = fc.sample(
    fc.tuple(fc.boolean(), fc.array(step, { minLength: 5, maxLength: 6 })),
    { seed: Number(process.env.SEED ?? 25), numRuns: 4 },
  );
  // Side by side, since they mostly wait.
  const told = stories.map(async ([hasServer, plan]) => {
    const children = new Set();
    const killedIn = [];
    let answers = [];
    let isAnswering = false;
    let overlaps = 0;
    const hook = await receiver(async ({ body }) => {
      if (isAnswering) overlaps++;
      isAnswering = true;
      const answer = answers.shift();
      if (answer === 'slow') await sleep(300);
      if (answer === 'kill') {
        killedIn.push(body.id);
        for (const child of children) child.kill('SIGKILL');
      }
      isAnswering = false;
      return { error: 500, wait: [429, { 'retry-after': '0.2' }] }[answer] ?? 200;
    });
    const cwd = flags(names, { webhook: hook.webhook });
    const start = async (...args) => {
      const child = spawn(process.execPath, [MAIN, ...args], { cwd, stdio: 'ignore' });
      children.add(child);
      const [, signal] = await once(child, 'exit');
      children.delete(child);
      return signal;
    };
    const expected = new Map(names.map((name) => [name, []]));
    let server;
    for (const { up, processes, answers: given } of plan) {
      if (hasServer) server ??= start('serve', '--port', '0').then(() => (server = undefined));
      answers = [...given];
      for (const [name, events] of expected) {
        setFlag(cwd, name, up.includes(name));
        const event = up.includes(name) ? 'recovered' : 'failing';
        if (event !== (events.at(-1) ?? 'recovered')) events.push(event);
      }
      let signals = await Promise.all(Array.from({ length: processes }, () => start('run')));
      // A run that was killed may not have seen the change.
      while (signals.every(Boolean)) signals = [await start('run')];
    }
    answers = [];
    for (const child of children) child.kill('SIGTERM');
    await server;
    await start('run');
    const taken = hook.taken().map(({ body }) => body);
    const isRepeat = ({ id }, index) => taken.findIndex((each) => each.id === id) < index;
    for (const [name, events] of expected) {
      const own = taken.filter((each, index) => each.check === name && !isRepeat(each, index));
      expect(own.map(({ event }) => event)).toEqual(events);
    }
    expect(
      taken
        .filter(isRepeat)
        .map(({ id }) => id)
        .sort(),
    ).toEqual(killedIn.sort());
    expect(overlaps).toBe(0);
    totals.kills += killedIn.length;
    totals.told += taken.length;
  });
  await Promise.all(told);
  expect(totals.kills * totals.told).toBeGreaterThan(0);
}, 180_000);

describe('forty failures at once', () => {
  test('reach a webhook that takes five in two seconds, with one refusal', async () => {
    const hook = await receiver(fiveInTwoSeconds());
    const world = await newWorld();
    const agent = await world.start({ names: FORTY, alerts: [{ webhook: hook.webhook }] });
    for (const name of FORTY) await agent.run(false, name);
    for (let count = 0; count < 80; count++, world.step(250)) await agent.tick();
    expect(hook.taken().map(({ body }) => body.check)).toEqual(FORTY);
    expect(hook.refused().length).toBeLessThanOrEqual(1);
  });

  test.each(['slack', 'discord', 'teams', 'ntfy'])(
    'are one list in %s, as are their recoveries',
    async (format) => {
      const { receiver: alert, requests } = await service(format);
      const cwd = flags(FORTY, alert);
      await varys(cwd, 'run');
      for (const name of FORTY) setFlag(cwd, name, true);
      await varys(cwd, 'run');
      const texts = requests.map(({ body }) => JSON.stringify(body));
      expect(texts).toEqual([
        expect.stringContaining('40 alerts, 40 failing'),
        expect.stringContaining('40 recovered'),
      ]);
      for (const name of FORTY) expect(texts[0]).toContain(`${name} on a is failing`);
    },
  );

  test('are one mail, from a server too', async () => {
    const { receiver: alert, mails } = await mailServer();
    const server = await serve(flags(FORTY, alert, { instance: { schedule: '1h' } }));
    await eventually(() => expect(mails).toHaveLength(1));
    await server.stop('SIGTERM');
    expect(
      mails.map(({ body }) => body.match(/is failing: flag\d+ does not exist/g).length),
    ).toEqual([40]);
  });

  test('all wait when the receiver asks one to, in later processes too', async () => {
    const hook = await receiver(() => [429, { 'retry-after': '600' }]);
    const cwd = flags(FORTY, { webhook: hook.webhook });
    await Promise.all([varys(cwd, 'run'), varys(cwd, 'run')]);
    const server = await serve(cwd);
    expect((await server.get('/metrics')).text).toContain('varys_alerts_waiting 40\n');
    await server.stop('SIGTERM');
    expect(hook.requests).toHaveLength(1);
  });
});

test('a list too long for one message goes on in the next, at the pace of the service', async () => {
  const names = namesUpTo(60).map((name) => name.padEnd(50, '_'));
  const hook = await receiver();
  await varys(flags(names, { format: 'slack', webhook: hook.webhook }), 'run');
  const [first, second] = hook.requests;
  expect(
    hook.requests.flatMap(({ body }) => body.blocks[1].text.text.match(/^flag\w+/gm)).sort(),
  ).toEqual(names);
  expect(second.at - first.at).toBeGreaterThanOrEqual(1000);
});

test('a list that is refused is sent one by one, and the notice at fault holds up no other', async () => {
  const hook = await receiver(({ text }) => (text.includes('flag10') ? 400 : 200));
  await varys(flags(namesUpTo(4), { format: 'teams', webhook: hook.webhook }), 'run');
  expect(hook.taken().map(({ text }) => /flag\d+/.exec(text)[0])).toEqual([
    'flag11',
    'flag12',
    'flag13',
  ]);
});

test('a run leaves a notice to the server that is sending it, and its own to follow', async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const hook = await receiver(() => held);
  const cwd = flags(['flag'], { webhook: hook.webhook }, { instance: { schedule: '1h' } });
  await serve(cwd);
  await eventually(() => expect(hook.requests).toHaveLength(1));
  setFlag(cwd, 'flag', true);
  await varys(cwd, 'run');
  expect(hook.requests).toHaveLength(1);
  release(200);
  await eventually(() =>
    expect(hook.taken().map(({ body }) => body.event)).toEqual(['failing', 'recovered']),
  );
});

test('a lease ends with its process, or with its time where the process cannot be seen', () => {
  const own = newLease();
  expect(isLive(own)).toBe(true);
  endLease(own);
  expect(isLive(own)).toBe(false);
  const elsewhere = { ...own, token: 'other', space: 'another container' };
  const liveAfter = (age) => isLive({ ...elsewhere, renewedAt: Date.now() - age });
  expect([0, 60_000, 80_000, -80_000].map(liveAfter)).toEqual([true, true, false, false]);
});

test('a recipient who is put off gets the mail later, and holds up no other', async () => {
  let isFull = true;
  const { receiver: alert, mails } = await mailServer({
    onRcptTo: ({ address }, _, done) =>
      done(isFull && /^late/i.test(address) ? smtpError(451, 'Try later') : undefined),
  });
  const cwd = flags(['flag'], { ...alert, to: ['Late <Late@Example.com>', 'ops@example.com'] });
  await varys(cwd, 'run');
  setFlag(cwd, 'flag', true);
  await varys(cwd, 'run');
  isFull = false;
  await varys(cwd, 'run');
  await varys(cwd, 'run');
  expect(
    mails.map(({ to, body }) => `${to} ${/failing|recovered/.exec(body)}`.toLowerCase()),
  ).toEqual([
    'ops@example.com failing',
    'ops@example.com recovered',
    'late@example.com failing',
    'late@example.com recovered',
  ]);
});

describe('when Discord answers 404', () => {
  async function gone() {
    const state = { status: 404 };
    const hook = await receiver(() => state.status);
    const cwd = flags(['flag'], { format: 'discord', webhook: hook.webhook });
    expect((await varys(cwd, 'run')).stderr).toMatch(/status 404.*tried again/);
    state.status = 200;
    await varys(cwd, 'run');
    expect(hook.requests).toMatchObject([
      { headers: { 'user-agent': expect.stringMatching(/^DiscordBot \(https:\S+, [\d.]+\)$/) } },
    ]);
    return { cwd, hook };
  }

  test('sending waits, until a sample is taken', async () => {
    const { cwd, hook } = await gone();
    await varys(cwd, 'alert test');
    expect((await varys(cwd, 'run')).stderr).toBe('');
    expect(hook.taken().at(-1).text).toContain('flag on a is failing');
  });

  test('a new address gets what waited, once', async () => {
    const { cwd } = await gone();
    const other = await receiver();
    configure(cwd, ['flag'], { format: 'discord', webhook: other.webhook });
    await varys(cwd, 'run');
    await varys(cwd, 'run');
    expect(other.requests).toHaveLength(1);
  });
});

test('a notice that is forbidden lets the others go first, and an outage changes no order', async () => {
  let answer = ({ body }) => (body.check === 'flag10' ? 403 : 200);
  const hook = await receiver((seen) => answer(seen));
  const cwd = flags(['flag10'], { webhook: hook.webhook });
  const runWith = (count) =>
    varys(configure(cwd, namesUpTo(count), { webhook: hook.webhook }), 'run');
  await runWith(1);
  await runWith(2);
  expect(hook.taken().map(({ body }) => body.check)).toEqual(['flag11']);
  answer = () => [503, { 'retry-after': '0' }];
  const before = hook.requests.length;
  for (const count of [3, 4]) await runWith(count);
  expect(hook.requests.length - before).toBeLessThan(6);
  answer = () => 200;
  await runWith(4);
  expect(hook.taken().map(({ body }) => body.check)).toEqual([
    'flag11',
    'flag12',
    'flag13',
    'flag10',
  ]);
});

test('a receiver that refuses everything is not sent everything', async () => {
  const hook = await receiver(() => 400);
  await varys(flags(FORTY, { webhook: hook.webhook }), 'run');
  expect(hook.requests.length).toBeLessThan(12);
});

test('a value that the store would not take changes at once, and is saved when it can be', async () => {
  const local = new SqliteConnection(join(folderWith(), 'checks.sqlite'));
  let lock = () => Promise.reject(new Error('Locked.'));
  const connection = { use: (work) => lock().then(() => local.use(work)) };
  const kept = new Kept(connection, 'count', {
    read: (saved = 0) => saved,
    write: (value) => value,
  });
  await kept.change((count) => count + 1);
  const { promise, resolve } = withResolvers();
  lock = () => promise;
  for (const expected of [2, 3]) expect(await kept.change((count) => count + 1)).toBe(expected);
  resolve();
  await eventually(() => expect(kept.isUnsaved).toBe(false));
  expect(await loadState(local, 'count')).toBe(3);
  await local.close();
});

test('a recipient who is put off and then refused is not tried again', async () => {
  const answers = [451, 550];
  const { receiver: alert, mails } = await mailServer({
    onRcptTo: ({ address }, _, done) =>
      done(
        address.startsWith('late') && answers.length ? smtpError(answers.shift(), 'No') : undefined,
      ),
  });
  const cwd = flags(['flag'], { ...alert, to: ['late@example.com', 'ops@example.com'] });
  for (let count = 0; count < 3; count++) await varys(cwd, 'run');
  expect([answers, mails.map(({ to }) => to)]).toEqual([[], [['ops@example.com']]]);
});
