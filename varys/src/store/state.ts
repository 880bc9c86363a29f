// Small values that are kept between runs.
import { sql } from 'kysely';
import { asciiOnly } from './ascii.ts';
import type { Connection } from './connection.ts';
import { type Database, isSqlite } from './schema.ts';

function parsed<T>(json: string): T | undefined {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export async function selectState<T>(db: Database, key: string): Promise<T | undefined> {
  const row = await db
    .selectFrom('varys_state')
    .select('value')
    .where('key', '=', key)
    .executeTakeFirst();
  return row && parsed(row.value);
}

/** Those whose keys start with `prefix`, in the order of those. One that cannot be read is undefined. */
export async function selectStates<T>(
  db: Database,
  prefix: string,
): Promise<Map<string, T | undefined>> {
  const rows = await db
    .selectFrom('varys_state')
    .selectAll()
    .where('key', 'like', `${prefix}%`)
    .orderBy('key')
    .execute();
  return new Map(rows.map(({ key, value }) => [key, parsed<T>(value)]));
}

/** Runs `work` in a transaction, apart from any other with this `key`. It may run twice. */
export function lockingState<T>(
  connection: Connection,
  key: string,
  work: (db: Database) => Promise<T>,
): Promise<T> {
  return connection.use((db) =>
    db.transaction().execute(async (transaction) => {
      // SQLite fails a transaction that was overtaken, and it is then run again.
      if (!isSqlite(transaction))
        await sql`select pg_advisory_xact_lock(hashtext(${key}))`.execute(transaction);
      return work(transaction);
    }),
  );
}

/** `undefined` deletes it. */
export async function putState(db: Database, key: string, state: unknown): Promise<void> {
  if (state === undefined) {
    await db.deleteFrom('varys_state').where('key', '=', key).execute();
    return;
  }
  const value = asciiOnly(JSON.stringify(state));
  await db
    .insertInto('varys_state')
    .values({ key, value })
    .onConflict((conflict) => conflict.column('key').doUpdateSet({ value }))
    .execute();
}

export function loadState<T>(local: Connection, key: string): Promise<T | undefined> {
  return local.use((db) => selectState<T>(db, key));
}

/** Keeps the greater of `text` and what is there. */
export async function raiseState(local: Connection, key: string, text: string): Promise<void> {
  await local.use((db) =>
    sql`insert into varys_state (key, value) values (${key}, ${JSON.stringify(text)})
      on conflict (key) do update set value = max(value, excluded.value)`.execute(db),
  );
}

export async function stateKeys(local: Connection, prefix: string): Promise<string[]> {
  const rows = await local.use((db) =>
    db.selectFrom('varys_state').select('key').where('key', 'like', `${prefix}%`).execute(),
  );
  return rows.map(({ key }) => key);
}
