import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWithPostgres } from './support/postgres.js';
import { folderWith, serve, varys, varysJson } from './support/varys.js';

const onLinux = test.skipIf(process.platform !== 'linux');

/** As in the manual's unit: the configuration in one folder, and the store in another. */
function installed(more = '') {
  const etc = folderWith({
    'varys.yml': `host: a\n${more}\ninstances: { mem: { check: Memory } }`,
  });
  const config = `--config ${join(etc, 'varys.yml')}`;
  const at = (cwd, line) => varys(cwd, `${line} ${config}`, { input: 'hush' });
  return { etc, config, at, home: folderWith(), other: folderWith() };
}

const refused = (fix) => ({ status: 3, stdout: '', stderr: expect.stringContaining(fix) });

onLinux(
  "a store that is not the running server's is refused, with a fix that works",
  async () => {
    const { etc, config, at, home, other } = installed();
    await serve(home, config);
    const fix = `--store ${join(home, 'checks.sqlite')}`;
    const lines = ['silence 2h --all', 'silence list', 'silence lift --all', 'forget a'];
    for (const line of [...lines, 'user add b --password-stdin', 'user remove b', 'user list'])
      expect(await at(other, line)).toMatchObject(refused(fix));
    expect(await at(home, 'silence 2h --all --store chekcs.sqlite')).toMatchObject(refused(fix));
    expect(await at(home, 'user add b --password-stdin --store second.sqlite')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('the running server uses'),
    });
    expect(await varys(etc, 'silence 2h --all')).toMatchObject(refused(fix));
    expect(readdirSync(other)).toEqual([]);
    await at(other, 'run');
    expect(await at(other, 'silence 2h --all')).toMatchObject(refused(fix));
    expect(await at(other, `silence 2h --all ${fix}`)).toMatchObject({ status: 0, stderr: '' });
    expect(await varysJson(home, `silence list ${config}`)).toHaveLength(1);
  },
  60_000,
);

test('with no server to ask, a silence needs a store that the configuration has used', async () => {
  const { etc, at, home, other } = installed();
  const doubted = { status: 0, stderr: expect.stringContaining('is known to use') };
  const unused = refused('Repeat this in the folder where yours runs');
  expect(await at(home, 'user add b --password-stdin')).toMatchObject(doubted);
  await at(home, 'run');
  expect(await at(home, 'silence 2h --all')).toMatchObject({ status: 0, stderr: '' });
  for (const line of ['silence 2h --all', 'silence lift --all', 'silence 1h mem --store b.sqlite'])
    expect(await at(other, line)).toMatchObject(unused);
  expect(await varys(etc, 'silence 2h --all')).toMatchObject(unused);
  expect([readdirSync(etc), readdirSync(other)]).toEqual([['varys.yml'], []]);
  await varys(other, 'load');
  expect(await at(other, 'silence 2h --all')).toMatchObject(unused);
  expect(await at(other, 'silence list')).toMatchObject(doubted);
  const copy = installed('store: data.sqlite');
  expect(await copy.at(other, 'silence 2h --all')).toMatchObject(unused);
});

test('with no server to ask, a store beside the configuration that uses it is not passed over', async () => {
  const { etc, at, other } = installed();
  await varys(etc, 'run');
  expect(await at(other, 'silence 2h --all')).toMatchObject(
    refused(`--store ${join(etc, 'checks.sqlite')}`),
  );
  expect(readdirSync(other)).toEqual([]);
});

describeWithPostgres("a spool that is not the server's", (cluster) => {
  test('with no server, takes no silence during an outage', async () => {
    const { at, home, other } = installed(`store: ${await cluster.newDatabase()}`);
    const unused = refused('Repeat this in the folder');
    expect(await at(other, 'silence 2h --all')).toMatchObject(unused);
    await at(home, 'run');
    expect((await at(other, 'silence 2h --all')).status).toBe(0);
    await cluster.crash();
    expect(await at(other, 'silence 2h --all')).toMatchObject(unused);
    expect((await at(home, 'silence 2h --all')).status).toBe(0);
    await cluster.start();
  });

  onLinux(
    'takes no user, and no silence during an outage',
    async () => {
      const { config, at, home, other } = installed(`store: ${await cluster.newDatabase()}`);
      await serve(home, config);
      const fix = refused(`Run this in ${home}`);
      expect(await at(other, 'user add b --password-stdin')).toMatchObject(fix);
      expect((await at(other, 'silence 2h --all')).status).toBe(0);
      expect(await varysJson(home, `silence list ${config}`)).toHaveLength(1);
      await cluster.crash();
      expect(await at(other, 'silence 2h --all')).toMatchObject(fix);
      expect((await at(home, 'silence 2h --all')).status).toBe(0);
    },
    60_000,
  );
});
