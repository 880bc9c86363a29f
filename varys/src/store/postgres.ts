import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { messageOf, VarysError } from '../errors.ts';
import { within } from '../promises.ts';
import type { Connection } from './connection.ts';
import { type Database, isCurrent, migrate } from './schema.ts';

/** Any number that agents agree on; this is "vrys" in ASCII. */
const MIGRATION_LOCK = 0x76727973;

async function prepare(db: Database): Promise<Database> {
  const { rows } = await sql<{
    found: string | null;
  }>`select to_regclass('varys_schema') as found`.execute(db);
  if (rows[0]?.found && (await isCurrent(db))) return db;
  await db.transaction().execute(async (transaction) => {
    await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(transaction);
    await migrate(transaction);
  });
  return db;
}

export class PostgresConnection implements Connection {
  /** Without the password, for messages and as the name of this destination. */
  readonly name: string;
  readonly #url: string;
  #opened: { pool: pg.Pool; ready: Promise<Database> } | undefined;

  constructor(url: string) {
    const parsed = URL.parse(url.replace(/^(\w+:\/\/)[^/]*@/, '$1'));
    if (!parsed)
      throw new VarysError(
        'The store is not a valid URL. Percent-encode any / ? # or @ in its password.',
      );
    this.name = `postgres://${parsed.host}${parsed.pathname}`;
    this.#url = url;
  }

  async use<T>(work: (db: Database) => Promise<T>): Promise<T> {
    this.#opened ??= this.#open();
    const opened = this.#opened;
    try {
      return await work(await opened.ready);
    } catch (error) {
      // A connection that timed out may never answer again.
      if (this.#opened === opened) void this.close();
      throw new VarysError(`Cannot use the history in ${this.name}: ${messageOf(error)}.`, {
        cause: error,
      });
    }
  }

  #open(): { pool: pg.Pool; ready: Promise<Database> } {
    const pool = new pg.Pool({
      connectionString: this.#url,
      fallback_application_name: 'varys',
      max: 3,
      connectionTimeoutMillis: 3000,
      query_timeout: 5000,
      keepAlive: true,
    });
    // The next query reports a lost connection; unheard, these events would end the process.
    pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    return { pool, ready: prepare(new Kysely({ dialect: new PostgresDialect({ pool }) })) };
  }

  async close(): Promise<void> {
    const pool = this.#opened?.pool;
    this.#opened = undefined;
    if (pool) await within(1000, pool.end(), () => {}).catch(() => {});
  }
}
