// Each folder of fixtures was written by that release's own `varys run`: a SQLite file, and a dump of
// PostgreSQL with its agent's spool. Four FileAge instances ran three times, with `after: 2`. In the
// last run the receiver answered 429 and PostgreSQL was down. Another host passed with its clock in
// 2099, and then failed.
import { hash } from 'node:crypto';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../test/support/http.js';
import { run } from '../../test/support/process.js';
import { describeWithPostgres } from './support/postgres.js';
import { runSql } from './support/sqlite.js';
import { folderWith, MAIN, varys, varysJson, writeFiles } from './support/varys.js';

const RELEASES = ['0.1.0-699fbc9', '0.1.0-9a39a8e', '0.2.0-22cb4e2'];
const NAMES = ['told', 'unsent', 'counting', 'quiet'];
const OLD_WEBHOOK = 'http://127.0.0.1:18439/hook';
const RESULTS = 'select * from varys_results order by id';

const fixture = (release, name) =>
  gunzipSync(readFileSync(new URL(`fixtures/${release}/${name}.gz`, import.meta.url)));

function fileOf(release, name) {
  const cwd = folderWith();
  const file = join(cwd, 'checks.sqlite');
  writeFileSync(file, fixture(release, name));
  return { cwd, file };
}

/** The saved alerts name their receiver by hashes of its address, whose port must be a free one. */
async function receiverFor(file) {
  const heard = [];
  const { origin, close } = await listen(
    createServer(async (request, response) => {
      heard.push(await json(request));
      response.end();
    }),
  );
  onTestFinished(close);
  const webhook = `${origin}/hook`;
  const swap = (end) =>
    `'${hash('sha256', OLD_WEBHOOK + end)}', '${hash('sha256', webhook + end)}'`;
  runSql(
    file,
    `update varys_state set key = replace(key, ${swap(' 2')}), value = replace(value, ${swap('')})`,
  );
  return { webhook, heard };
}

/** `query` reads the store, and `stored` is every result that the release kept, wherever it was. */
async function expectUpgrade({ cwd, file }, place, query, stored) {
  const { webhook, heard } = await receiverFor(file);
  const [{ id: unsentId }] = runSql(
    file,
    "select value ->> '$.unsent[0].id' as id from varys_state where key like 'alert unsent %'",
  );
  const instances = Object.fromEntries(
    NAMES.map((path) => [path, { check: 'FileAge', input: { path } }]),
  );
  const alerts = { webhook, after: 2, repeat: '5200w' };
  writeFiles(cwd, {
    'varys.yml': JSON.stringify({ host: 'example', ...place, instances, alerts }),
  });

  expect(stored).toHaveLength(15);
  const results = stored
    .map(({ result }) => JSON.parse(result))
    .sort((a, b) => (a.id < b.id ? 1 : -1));
  expect(await varysJson(cwd, 'history --limit 99')).toEqual(results);
  expect(await query('select version from varys_schema')).toEqual([{ version: 2 }]);
  expect(await query("select status from varys_latest where host = 'ahead'")).toEqual([
    { status: 'failed' },
  ]);
  const states = runSql(
    file,
    "select value from varys_state where key like 'alert %' order by key",
  );
  expect(states.map(({ value }) => JSON.parse(value))).toMatchObject([
    { failures: 1, troubles: 1, isFiring: false },
    { failures: 3, troubles: 3, isFiring: true, toldAt: expect.any(Number) },
    { failures: 2, troubles: 2, isFiring: true, toldAt: expect.any(Number) },
  ]);
  expect(JSON.stringify(states)).not.toContain('notBefore');

  const news = async (...present) => {
    writeFiles(cwd, Object.fromEntries(present.map((name) => [name, ''])));
    expect((await varys(cwd, 'run')).stderr).toBe('');
    return heard.splice(0).sort((a, b) => a.check.localeCompare(b.check));
  };
  expect(await news('quiet')).toMatchObject([
    { check: 'counting', event: 'failing' },
    { check: 'unsent', event: 'failing', id: unsentId },
  ]);
  expect(await news(...NAMES)).toMatchObject(
    ['counting', 'told', 'unsent'].map((check) => ({ check, event: 'recovered' })),
  );
  const now = await query(RESULTS);
  expect(now).toHaveLength(23);
  expect(now.map(({ result }) => result)).toEqual(
    expect.arrayContaining(stored.map(({ result }) => result)),
  );
}

describe('SQLite', () => {
  test.each(RELEASES)('the history and alerts of %s go on', async (release) => {
    const local = fileOf(release, 'checks.sqlite');
    const query = (text) => runSql(local.file, text);
    await expectUpgrade(local, { store: 'checks.sqlite' }, query, query(RESULTS));
  });

  test('a read-only backup is read as it is', async () => {
    const { cwd, file } = fileOf(RELEASES[0], 'checks.sqlite');
    chmodSync(file, 0o444);
    // Root ignores permissions until it gives up that right.
    const [command, ...args] = [
      ...(process.getuid()
        ? []
        : ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override']),
      ...[process.execPath, MAIN, 'history', '--format', 'json'],
    ];
    expect(JSON.parse((await run(command, args, { cwd })).stdout)).toHaveLength(15);
    expect(readFileSync(file).equals(fixture(RELEASES[0], 'checks.sqlite'))).toBe(true);
  });
});

describeWithPostgres('PostgreSQL', (cluster) => {
  /** A transaction for each statement, so that the rows keep the order in which they were written. */
  async function restored(release) {
    const url = await cluster.newDatabase();
    const statements = String(fixture(release, 'postgres.sql')).match(
      /^(?:CREATE|INSERT|ALTER) .*?;$/gms,
    );
    await cluster.query(url, statements.map((each) => `begin; ${each} commit;`).join('\n'));
    return url;
  }

  test.each(RELEASES)('the history, spool and alerts of %s go on', async (release) => {
    const [url, spool] = [await restored(release), fileOf(release, 'spool.sqlite')];
    runSql(spool.file, `update varys_outbox set destination = '${url.replace('varys:hush@', '')}'`);
    const query = (text) => cluster.query(url, text);
    const stored = [
      ...(await query(RESULTS)),
      ...runSql(spool.file, 'select result from varys_outbox'),
    ];
    await expectUpgrade(spool, { store: url, spool: 'checks.sqlite' }, query, stored);
  });

  test.each([
    ['reader', 'select', 1],
    ['writer', 'select, insert, update, delete', 2],
  ])(
    'a %s who may not make tables reads it, and leaves it as it can',
    async (role, rights, version) => {
      const url = await restored(RELEASES[2]);
      await cluster.query(
        url,
        `create role ${role} login; grant ${rights} on all tables in schema public to ${role}`,
      );
      const store = url.replace('varys:hush', role);
      expect(await varysJson(folderWith(), ['history', '--store', store])).toHaveLength(11);
      expect(await cluster.query(url, 'select version from varys_schema')).toEqual([{ version }]);
    },
  );
});
