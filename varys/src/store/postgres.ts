import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { messageOf, VarysError, warn } from '../errors.ts';
import { within } from '../promises.ts';
import { parsePostgresUrl } from './address.ts';
import type { Connection } from './connection.ts';
import { isCurrent, migrate } from './migrations.ts';
import { type Way, waysTo } from './postgres-ways.ts';
import type { Database } from './schema.ts';

/** Any number that agents agree on; this is "vrys" in ASCII. */
const MIGRATION_LOCK = 0x76727973;

/** A process says each once, however often it connects. */
const warnings = new Set<string>();

/** A standby's refusal to write, or a lack of rights. */
const MAY_ONLY_READ = /^(?:25006|42501)$/;

async function prepare(db: Database): Promise<Database> {
  const { rows } = await sql<{
    found: string | null;
  }>`select to_regclass('varys_schema') as found`.execute(db);
  const isNew = !rows[0]?.found;
  if (!isNew && (await isCurrent(db))) return db;
  await db
    .transaction()
    .execute(async (transaction) => {
      await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(transaction);
      await migrate(transaction, isNew);
    })
    .catch((error) => {
      if (isNew || !MAY_ONLY_READ.test(error.code)) throw error;
    });
  return db;
}

/** Whether the server answered, so that it may take a connection with TLS, or one without. */
function isRefusal(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return error.code?.startsWith('28') ?? false;
  return /SSL|TLS|certificate/i.test(messageOf(error));
}

interface Opened {
  readonly pools: pg.Pool[];
  readonly ready: Promise<Database>;
}

export class PostgresConnection implements Connection {
  /** Without the password, for messages and as the name of this destination. */
  readonly name: string;
  readonly #ways: readonly Way[];
  #opened: Opened | undefined;

  constructor(url: string) {
    const address = parsePostgresUrl(url);
    this.name = address.name;
    this.#ways = waysTo(address);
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

  #open(): Opened {
    const pools: pg.Pool[] = [];
    return { pools, ready: this.#firstReady(pools) };
  }

  async #firstReady(pools: pg.Pool[]): Promise<Database> {
    const refusals = new Set<string>();
    for (const { config, gap } of this.#ways) {
      const pool = this.#poolFor(config());
      pools.push(pool);
      try {
        const db = await prepare(new Kysely({ dialect: new PostgresDialect({ pool }) }));
        if (gap) this.#warnOf(gap);
        return db;
      } catch (error) {
        if (!isRefusal(error)) throw error;
        refusals.add(messageOf(error));
      }
    }
    throw new VarysError([...refusals].reverse().join('; '));
  }

  #warnOf(gap: string): void {
    const text = `${this.name}: ${gap}. Use sslmode=verify-full, with sslrootcert=FILE for a private authority.`;
    if (!warnings.has(text)) warn(text);
    warnings.add(text);
  }

  #poolFor(config: pg.PoolConfig): pg.Pool {
    const pool = new pg.Pool({
      ...config,
      fallback_application_name: 'varys',
      max: 3,
      query_timeout: 5000,
    });
    // The next query reports a lost connection; unheard, these events would end the process.
    pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    return pool;
  }

  async close(): Promise<void> {
    const pools = this.#opened?.pools;
    this.#opened = undefined;
    if (pools)
      await within<unknown>(1000, Promise.all(pools.map((pool) => pool.end())), () => {}).catch(
        () => {},
      );
  }
}
