import { closeSync, existsSync, mkdirSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Kysely, SqliteDialect, sql } from 'kysely';
import { messageOf, VarysError } from '../errors.ts';
import type { Connection, Statement } from './connection.ts';
import { isCurrent, migrate } from './migrations.ts';
import { reclaim } from './reclaim.ts';
import type { Database } from './schema.ts';
import { SqliteDriver } from './sqlite-driver.ts';

const LOCK_PATIENCE = 10_000;
const READ_ONLY = /readonly database|unable to open database|^EACCES|^EROFS|^EPERM/;
const BUSY = /database is locked/;

/** By SQLite's own words, since the driver gives no code for a query that fails after its start. */
const CAUSES: [words: RegExp, cause: string][] = [
  [/disk is full|disk I\/O error|^ENOSPC|^EDQUOT/, 'the disk is full or failing. Free some space'],
  [READ_ONLY, 'it or its folder is read-only. Fix the permissions, or use --store'],
  [
    /not a database|malformed/,
    'it is corrupt, or not a SQLite file. It was left as it is: move it aside, or use --store',
  ],
  [BUSY, 'another program kept it locked for 10 s'],
];

/** Waits between tries, where SQLite's own waiting would stop the whole server. */
async function whenUnlocked<T>(work: () => Promise<T>): Promise<T> {
  const giveUpAt = performance.now() + LOCK_PATIENCE;
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!BUSY.test(messageOf(error)) || performance.now() > giveUpAt) throw error;
      await sleep(1 + Math.random() * 5);
    }
  }
}

interface Opened {
  readonly db: Database;
  readonly sqlite: SqliteDriver;
}

async function upgrade({ db, sqlite }: Opened, isNew: boolean): Promise<void> {
  // So that the file can shrink in steps. It takes effect only before the first write.
  if (isNew) sqlite.exec('pragma auto_vacuum = incremental');
  sqlite.exec('pragma journal_mode = WAL; begin immediate');
  await migrate(db, isNew);
  sqlite.exec('commit');
}

async function open(file: string): Promise<Opened> {
  const { DatabaseSync } = await import('@photostructure/sqlite');
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true });
    // Results can describe a machine in detail.
    closeSync(openSync(file, 'a', 0o640));
  }
  const sqlite = new SqliteDriver(new DatabaseSync(file, { timeout: 0 }));
  const db: Database = new Kysely({ dialect: new SqliteDialect({ database: sqlite }) });
  try {
    // Nothing is written before the file is known to be ours, and of a format that we know.
    const listing = sql<{ name: string }>`select name from sqlite_master where type = 'table'`;
    const tables = (await listing.execute(db)).rows.map(({ name }) => name);
    if (tables.length && !tables.includes('varys_schema')) {
      throw new VarysError("it is another program's database. Name another file with --store");
    }
    if (!tables.length) await upgrade({ db, sqlite }, true);
    else if (!(await isCurrent(db)))
      await upgrade({ db, sqlite }, false).catch((error) => {
        if (!READ_ONLY.test(messageOf(error))) throw error;
        sqlite.rollBack();
      });
    // With WAL, a commit then survives a crash of the process without waiting for the disk.
    sqlite.exec('pragma synchronous = NORMAL');
    // Each checkpoint does wait for the disk.
    sqlite.exec('pragma wal_autocheckpoint = 4000');
    // A log that grew past its usual size is cut back.
    sqlite.exec('pragma journal_size_limit = 20000000');
    // In KiB. The ends of many checks' indexes are in use at once.
    sqlite.exec('pragma cache_size = -16000');
    return { db, sqlite };
  } catch (error) {
    await sqlite.close();
    throw error;
  }
}

export class SqliteConnection implements Connection {
  readonly file: string;
  readonly #viewed = new Set<string>();
  #opening: Promise<Opened> | undefined;
  #inode: number | undefined;
  #opened: Opened | undefined;

  constructor(file: string) {
    this.file = file;
  }

  get exists(): boolean {
    return existsSync(this.file);
  }

  mark(): string | undefined {
    try {
      return this.#opened && `${this.#inode} ${this.#opened.sqlite.pragma('data_version')}`;
    } catch {
      return undefined;
    }
  }

  async use<T>(work: (db: Database) => Promise<T>): Promise<T> {
    try {
      return await whenUnlocked(async () => {
        try {
          return await work((await this.#open()).db);
        } catch (error) {
          // A view made in a transaction that failed is gone.
          this.#viewed.clear();
          throw error;
        }
      });
    } catch (error) {
      const cause = CAUSES.find(([words]) => words.test(messageOf(error)))?.[1] ?? messageOf(error);
      throw new VarysError(`Cannot use the history in ${this.file}: ${cause}.`, { cause: error });
    }
  }

  /** For what Kysely cannot say. It waits for any transaction of this process to end. */
  withDriver<T>(work: (sqlite: SqliteDriver) => T): Promise<T> {
    return this.use((db) => {
      const { sqlite } = this.#opened as Opened;
      return db.connection().execute(async () => work(sqlite));
    });
  }

  reclaim(): Promise<void> {
    return reclaim(this);
  }

  #inodeNow(): number | undefined {
    return statSync(this.file, { throwIfNoEntry: false })?.ino;
  }

  /** A file that was deleted or moved would go on taking results that nobody can read. */
  async #reopen(old: Promise<Opened> | undefined): Promise<Opened> {
    this.#inode = undefined;
    this.#opened = undefined;
    this.#viewed.clear();
    if (old) {
      const { db, sqlite } = await old;
      await sql`pragma wal_checkpoint(truncate)`.execute(db).catch(() => {});
      await sqlite.close();
    }
    this.#opened = await open(this.file);
    this.#inode = this.#inodeNow();
    return this.#opened;
  }

  #open(): Promise<Opened> {
    if (this.#opening && (this.#inode === undefined || this.#inode === this.#inodeNow()))
      return this.#opening;
    this.#opening = this.#reopen(this.#opening).catch((error) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  runAtOnce(statements: readonly Statement[], names: ReadonlySet<string>): boolean {
    for (const name of names) if (!this.#viewed.has(name)) return false;
    return this.#opened?.sqlite.runAtOnce(statements) ?? false;
  }

  /** Makes `select * from DiskUsage` work. */
  async prepareFor(db: Database, names: ReadonlySet<string>): Promise<void> {
    for (const name of names) {
      if (this.#viewed.has(name)) continue;
      await sql`create view if not exists ${sql.id(name)} as
        select timestamp, host, status, json_extract(result, '$.input') as input,
          json_extract(result, '$.info') as info, json_extract(result, '$.test_result') as test_result,
          json_extract(result, '$.error') as error, id
        from varys_results where name = ${sql.lit(name)}`.execute(db);
      this.#viewed.add(name);
    }
  }

  async close(): Promise<void> {
    const opened = await this.#opening?.catch(() => undefined);
    this.#opening = undefined;
    await opened?.sqlite.close();
  }
}
