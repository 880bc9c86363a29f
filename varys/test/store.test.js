import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FleetStore } from '../src/store/fleet-store.ts';
import { PostgresConnection } from '../src/store/postgres.ts';
import { SqlStore } from '../src/store/sql-store.ts';
import { SqliteConnection } from '../src/store/sqlite.ts';
import { describeWithPostgres } from './support/postgres.js';
import { entry } from './support/results.js';
import { runSql } from './support/sqlite.js';
import { folderWith } from './support/varys.js';

const newFile = () => join(folderWith(), 'checks.sqlite');

/** `newPlace` makes an empty database, and `connect` opens a store on it. */
function storeSuite(newPlace, connect) {
  function open(place) {
    const store = connect(place);
    onTestFinished(() => store.close());
    return store;
  }
  async function storeWith(...entries) {
    const store = open(await newPlace());
    for (const each of entries) await store.add(each);
    return store;
  }
  const resultsOf = (...entries) => entries.map(({ result }) => result);

  test('gives back exactly what it was given, whatever the text', async () => {
    const odd = entry({
      host: "o'; drop table --é",
      info: { text: '\0\ud800😀\\', big: 2 ** 53, order: { b: 1, a: 2 } },
    });
    const store = await storeWith(odd);
    expect(JSON.stringify(await store.history({ host: odd.result.host, limit: 9 }))).toBe(
      `[${odd.json}]`,
    );
  });

  test('keeps many of one millisecond in order, and each only once', async () => {
    const entries = Array.from({ length: 1200 }, () => entry());
    const store = await storeWith();
    await Promise.all([...entries, ...entries.slice(0, 9)].map((each) => store.add(each)));
    expect(await store.history({ limit: 2000 })).toEqual(resultsOf(...entries).reverse());
  });

  test('filters and pages, newest first', async () => {
    const [old, failed, broken, other] = [
      entry({}, 9000),
      entry({ status: 'failed' }, 30),
      entry({ status: 'error', host: 'b' }, 20),
      entry({ check: 'Two', status: 'warning' }, 10),
    ];
    const store = await storeWith(other, old, broken, failed);
    const find = (query) => store.history({ limit: 9, ...query });
    expect(await find({ check: 'oNE' })).toEqual(resultsOf(broken, failed, old));
    expect(await find({ failed: true })).toEqual(resultsOf(broken, failed));
    expect(await find({ host: 'a', since: new Date(failed.result.timestamp) })).toEqual(
      resultsOf(other, failed),
    );
    expect(await find({ before: broken.result.id, limit: 1 })).toEqual(resultsOf(failed));
    expect(await find({ check: 'nope' })).toEqual([]);
  });

  test('knows each newest verdict, which neither a late delivery nor a mere look replaces', async () => {
    const [verdict, look] = [
      entry({ status: 'failed' }, 20),
      entry({ host: 'b', status: 'collected' }),
    ];
    const store = await storeWith(
      entry({ status: 'collected' }, 5),
      verdict,
      entry({}, 30),
      entry({ status: 'collected' }),
      look,
    );
    expect(await store.latest()).toEqual(resultsOf(verdict, look));
    expect([
      await store.forget('a', 'nope'),
      await store.forget('a', 'one'),
      await store.latest('a'),
    ]).toEqual([0, 1, []]);
    expect(await store.history({ limit: 9 })).toHaveLength(5);
  });

  test('prunes only the old results of one host', async () => {
    const [recent, others] = [entry(), entry({ host: 'b' }, 900)];
    const store = await storeWith(recent, others);
    await Promise.all(Array.from({ length: 1100 }, () => store.add(entry({}, 900))));
    await store.prune('a', new Date(Date.now() - 60_000));
    expect(await store.history({ limit: 9 })).toEqual(resultsOf(recent, others));
  });

  test('is set up once by several writers at a time', async () => {
    const place = await newPlace();
    await Promise.all([1, 2, 3, 4].map(() => open(place).add(entry())));
    expect(await open(place).history({ limit: 9 })).toHaveLength(4);
  });
}

describe('SQLite', () => {
  storeSuite(newFile, (file) => new SqlStore(new SqliteConnection(file)));

  test('a file that was closed holds everything by itself', async () => {
    const file = newFile();
    const store = new SqlStore(new SqliteConnection(file));
    await store.add(entry());
    await Promise.all([store.close(), store.close()]);
    expect(existsSync(`${file}-wal`)).toBe(false);
  });

  test('a NUL does not end a name', async () => {
    const store = new SqlStore(new SqliteConnection(newFile()));
    await store.add(entry());
    expect(await store.history({ host: 'a', limit: 1 })).toHaveLength(1);
    expect(await store.history({ host: 'a\0b', limit: 1 })).toEqual([]);
    await store.close();
  });

  test('a file that cannot shrink gets the vacuum command, once', async () => {
    const file = newFile();
    runSql(file, readFileSync(new URL('fixtures/format-1.sql', import.meta.url), 'utf8'));
    const store = new SqlStore(new SqliteConnection(file));
    await store.add(entry({ info: 'x'.repeat(2e6) }, 9));
    await store.add(entry());
    const log = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => log.mockRestore());
    for (const _ of [1, 2]) await store.prune('a', new Date(Date.now() - 5000));
    await store.close();
    expect(log.mock.calls).toHaveLength(1);
    runSql(file, /sqlite3: (.*)/.exec(log.mock.calls[0][0])[1]);
    expect(runSql(file, 'select * from pragma_auto_vacuum')).toEqual([{ auto_vacuum: 2 }]);
    expect(runSql(file, 'select id from varys_results')).toHaveLength(3);
  });

  test('the last day is the same from one sweep as from whole results', async () => {
    const store = new SqlStore(new SqliteConnection(newFile()));
    const soon = (age) => new Date(Date.now() - (age - 20) * 1000).toISOString();
    const entries = Array.from({ length: 2500 }, (_, n) => {
      const age = 100_000 - n * 40;
      const status = n % 7 ? (n % 11 ? 'passed' : 'collected') : 'failed';
      const more = n % 5 ? { info: { stale_at: soon(0) } } : { stale_at: soon(age) };
      const made = entry({ check: n % 900 ? `Often${n % 2}` : 'Rare', status, ...more }, age);
      return n % 101 === 100 ? { ...made, json: '{"id' } : made;
    });
    await Promise.all(entries.map((each) => store.add(each)));
    const day = { from: Date.now() - 86_400_000, to: Date.now() };
    const [latest, staleAfter] = [await store.latest(), 7_200_000];
    const recent = await store.recent(latest, day, staleAfter);
    expect(latest).toHaveLength(3);
    for (const { id, host, check } of latest)
      expect(recent.get(id).timeline).toEqual(
        await store.timeline({ host, check, staleAfter, ...day }),
      );
    await store.close();
  });
});

describeWithPostgres('PostgreSQL', (cluster) => {
  storeSuite(cluster.newDatabase, (url) => new FleetStore(url, new SqliteConnection(newFile())));

  test('refuses a newer format, and never shows its password', async () => {
    const url = await cluster.newDatabase();
    await cluster.query(url, 'create table varys_schema as select 99 as version');
    const store = new SqlStore(new PostgresConnection(url));
    await expect(store.add(entry())).rejects.toThrow(
      /^Cannot use the history in postgres:\/\/127.*format 99, from a newer Varys/,
    );
  });
});
