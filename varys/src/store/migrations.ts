import { VarysError } from '../errors.ts';
import { upgradeToSecondVersion } from './format-2.ts';
import { type Database, IS_FAILURE } from './schema.ts';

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
const MIGRATIONS: readonly ((db: Database) => Promise<void>)[] = [
  createFirstVersion,
  upgradeToSecondVersion,
];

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

/**
 * Brings the schema up to date. The caller holds a transaction that excludes other writers. One who
 * may not write goes on without it, since every format so far has the same tables of results.
 */
export async function migrate(db: Database, isNew: boolean): Promise<void> {
  // Even where the table exists, this needs the right to make tables.
  if (isNew)
    await db.schema
      .createTable('varys_schema')
      .ifNotExists()
      .addColumn('version', 'integer', (column) => column.notNull())
      .execute();
  for (const step of MIGRATIONS.slice(await versionOf(db))) await step(db);
  await db.deleteFrom('varys_schema').execute();
  await db.insertInto('varys_schema').values({ version: MIGRATIONS.length }).execute();
}
