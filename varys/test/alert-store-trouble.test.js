// A failing check is told, whatever has happened to the store.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { configure, receiver, setFlag } from './support/flags.js';
import { describeWithPostgres } from './support/postgres.js';
import { folderWith, varys, writeFiles } from './support/varys.js';
import { newWorld } from './support/world.js';

const MINUTE = 60_000;

/** A project whose store is on a file system of 2 MB. `flag` fails, and `disk` does once that is full. */
async function onSmallDisk(skip, name) {
  const [cwd, hook] = [folderWith(), await receiver()];
  const disk = join(cwd, 'disk');
  mkdirSync(disk);
  const { status } = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=2m', 'tmpfs', disk]);
  skip(status !== 0, 'this user may not mount a tmpfs');
  onTestFinished(() => execFileSync('umount', [disk]));
  const others = readFileSync('/proc/self/mounts', 'utf8')
    .match(/(?<=^\S+ )\S+/gm)
    .filter((each) => each !== disk);
  const instance = name === 'disk' && {
    check: 'DiskUsage',
    input: { skip: others, test_percent: 95 },
  };
  configure(
    cwd,
    [name],
    { webhook: hook.webhook, after: 3 },
    { store: 'disk/checks.sqlite', instance },
  );
  const filler = join(disk, 'filler');
  return {
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(3e6))).toThrow(/ENOSPC/),
    free: () => rmSync(filler),
    remount: (mode) => execFileSync('mount', ['-o', `remount,${mode}`, disk]),
    /** Gives the events that this run told. */
    async run() {
      await varys(cwd, 'run');
      return hook.requests.splice(0).map(({ body }) => body.event);
    },
  };
}

test("DiskUsage with `after: 3` tells at once that the store's own disk is full", async ({
  skip,
}) => {
  const { run, fill, free } = await onSmallDisk(skip, 'disk');
  expect(await run()).toEqual([]);
  fill();
  expect(await run()).toEqual(['failing']);
  free();
  expect(await run()).toEqual([]);
});

test('a count that a read-only store stops short is told at once', async ({ skip }) => {
  const { run, remount } = await onSmallDisk(skip, 'flag');
  expect(await run()).toEqual([]);
  remount('ro');
  expect(await run()).toEqual(['failing']);
});

test('a corrupt store keeps no failure quiet', async () => {
  const hook = await receiver();
  const cwd = folderWith({ 'checks.sqlite': 'not a database. '.repeat(99) });
  await varys(configure(cwd, ['flag'], { webhook: hook.webhook, after: 3 }), 'run');
  setFlag(cwd, 'flag', true);
  await varys(cwd, 'run');
  expect(hook.requests).toMatchObject([{ body: { event: 'failing' } }]);
});

/** The file can be read, and takes no change to an alert's state until the given function is called. */
async function freezeState({ local }) {
  const events = ['insert', 'update', 'delete'];
  const forEach = (statement) =>
    local.withDriver((sqlite) => sqlite.exec(events.map(statement).join(';')));
  await forEach(
    (event) =>
      `create trigger no_${event} before ${event} on varys_state begin select raise(abort, 'frozen'); end`,
  );
  return () => forEach((event) => `drop trigger no_${event}`);
}

test('a run tells no recovery that it cannot save, which would hide the next failure', async () => {
  const world = await newWorld();
  const run = async (isUp) => (await world.start({ isServer: false })).run(isUp);
  await run(false);
  const thaw = await freezeState(await world.start());
  await run(true);
  await thaw();
  await run(false);
  expect(world.events()).toEqual(['failing /hook']);
  await run(true);
  expect(world.events()).toEqual(['failing /hook', 'recovered /hook']);
});

test('a server counts in its memory', async () => {
  const world = await newWorld();
  const agent = await world.start({ alerts: [{ after: 2 }] });
  await freezeState(agent);
  for (const isUp of [false, true, false]) await agent.run(isUp);
  expect(world.events()).toEqual([]);
  for (const isUp of [false, false, true]) await agent.run(isUp);
  expect(world.events()).toEqual(['failing /hook', 'recovered /hook']);
});

describeWithPostgres('with PostgreSQL', (cluster) => {
  test('a watcher under cron whose own file is corrupt tells once of a silent host, and of its return', async () => {
    const world = await newWorld(await cluster.newDatabase());
    const b = await world.start({ host: 'b', file: 'b.yml', spool: 'b.sqlite', alerts: [] });
    await b.run(true);
    writeFiles(world.cwd, { 'checks.sqlite': 'not a database. '.repeat(99) });
    async function lookAfter(minutes) {
      world.step(minutes * MINUTE);
      await (await world.start({ alerts: [{ silent_hosts: true }], isServer: false })).tick();
      return world.heard.splice(0).map(({ text }) => text.split(':')[0]);
    }
    expect(await lookAfter(6)).toEqual([]);
    expect(await lookAfter(6)).toEqual(['b has gone silent']);
    expect(await lookAfter(6)).toEqual([]);
    await b.run(true);
    expect(await lookAfter(1)).toEqual(['b is reporting again']);
  });

  test('runs count on while it cannot be reached', async () => {
    const world = await newWorld(await cluster.newDatabase());
    await cluster.crash();
    for (const expected of [[], ['failing /hook']]) {
      await (await world.start({ alerts: [{ after: 2 }], isServer: false })).run(false);
      expect(world.events()).toEqual(expected);
    }
  });
});
