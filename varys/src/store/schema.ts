import { type Kysely, SqliteAdapter, sql } from 'kysely';
import { VarysError } from '../errors.ts';
import type { Status } from '../result.ts';

export interface ResultRow {
  /** A version 7 UUID, so ordering by it orders by time. */
  id: string;
  timestamp: string;
  host: string;
  name: string;
  status: Status;
  /** The whole result, as JSON. */
  result: string;
}

/** A summary of a block of results. It is no part of the format: any may be missing. */
export interface DigestRow {
  host: string;
  name: string;
  /** What else the summary depends on. */
  rule: string;
  after_id: string;
  first_id: string;
  last_id: string;
  size: number;
  earliest: string;
  verdicts: string;
  readings: string;
}

export interface Tables {
  varys_schema: { version: number };
  varys_results: ResultRow;
  varys_latest: ResultRow;
  /** Results that wait in an agent's file for PostgreSQL. */
  varys_outbox: { id: string; destination: string; result: string };
  varys_state: { key: string; value: string };
  varys_digests: DigestRow;
}

export type Database = Kysely<Tables>;

export function isSqlite(db: Database): boolean {
  return db.getExecutor().adapter instanceof SqliteAdapter;
}

/** Written out, so that the planner matches it with the partial indexes. */
export const IS_FAILURE = sql<boolean>`status in ('failed', 'error')`;

async function createFirstVersion(db: Database): Promise<void> {
  const table = (name: string, columns: string[], key: string[]) =>
    columns
      .reduce(
        (builder, column) => builder.addColumn(column, 'text', (each) => each.notNull()),
        db.schema.createTable(`varys_${name}`),
      )
      .addPrimaryKeyConstraint(`varys_${name}_key`, key as never);
  const index = (name: string, ...columns: string[]) =>
    db.schema
      .createIndex(`varys_${name}`)
      .on('varys_results')
      .columns([...columns, 'id']);
  const resultColumns = ['id', 'timestamp', 'host', 'name', 'status', 'result'];
  await table('results', resultColumns, ['id']).execute();
  await table('latest', resultColumns, ['host', 'name']).execute();
  await table('outbox', ['id', 'destination', 'result'], ['id']).execute();
  await table('state', ['key', 'value'], ['key']).execute();
  await index('by_name', 'name').execute();
  await index('by_host', 'host', 'name').execute();
  await index('failures').where(IS_FAILURE).execute();
  await index('failures_by_name', 'name').where(IS_FAILURE).execute();
}

/** A released step is never edited: a change to the schema is a new one at the end. */
const MIGRATIONS: readonly ((db: Database) => Promise<void>)[] = [createFirstVersion];

/** Whether the schema is current. It refuses a newer one. */
export async function isCurrent(db: Database): Promise<boolean> {
  return (await versionOf(db)) === MIGRATIONS.length;
}

async function versionOf(db: Database): Promise<number> {
  const row = await db.selectFrom('varys_schema').select('version').executeTakeFirst();
  const version = row?.version ?? 0;
  if (version <= MIGRATIONS.length) return version;
  throw new VarysError(
    `it has format ${version}, from a newer Varys; this one knows up to ${MIGRATIONS.length}. Upgrade Varys`,
  );
}

/** Brings the schema up to date. The caller holds a transaction that excludes other writers. */
export async function migrate(db: Database): Promise<void> {
  await db.schema
    .createTable('varys_schema')
    .ifNotExists()
    .addColumn('version', 'integer', (column) => column.notNull())
    .execute();
  for (const step of MIGRATIONS.slice(await versionOf(db))) await step(db);
  await db.deleteFrom('varys_schema').execute();
  await db.insertInto('varys_schema').values({ version: MIGRATIONS.length }).execute();
}
