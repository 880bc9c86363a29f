// The queries that SQLite and PostgreSQL share.
import { sql } from 'kysely';
import type { Result } from '../result.ts';
import { type Database, IS_FAILURE, type ResultRow } from './schema.ts';
import type { Entry, HistoryQuery } from './store.ts';

export function rowOf({ result, json }: Entry): ResultRow {
  const { id, timestamp, host, check: name, status } = result;
  return { id, timestamp, host, name, status, result: json };
}

/** A verdict outranks a newer run that only collected, so looking never hides a failure. */
function outranks(
  row: Pick<ResultRow, 'id' | 'status'>,
  other: Pick<ResultRow, 'id' | 'status'>,
): boolean {
  const isVerdict = row.status !== 'collected';
  return isVerdict === (other.status !== 'collected') ? row.id > other.id : isVerdict;
}

/** Adds rows, within a transaction. Adding a row again changes nothing. */
export async function insertRows(db: Database, rows: readonly ResultRow[]): Promise<void> {
  await db
    .insertInto('varys_results')
    .values(rows)
    .onConflict((conflict) => conflict.column('id').doNothing())
    .execute();
  const newest = new Map<string, ResultRow>();
  for (const row of rows) {
    const key = `${row.host}\n${row.name}`;
    const other = newest.get(key);
    if (!other || outranks(row, other)) newest.set(key, row);
  }
  // One order for every writer, so that two transactions cannot wait for each other.
  const ordered = [...newest.keys()].sort().map((key) => newest.get(key) as ResultRow);
  await db
    .insertInto('varys_latest')
    .values(ordered)
    .onConflict((conflict) =>
      conflict
        .columns(['host', 'name'])
        .doUpdateSet(({ ref }) => ({
          id: ref('excluded.id'),
          timestamp: ref('excluded.timestamp'),
          status: ref('excluded.status'),
          result: ref('excluded.result'),
        }))
        .where(
          sql<boolean>`(excluded.status <> 'collected', excluded.id) > (varys_latest.status <> 'collected', varys_latest.id)`,
        ),
    )
    .execute();
}

/** Sorts before every id made from `time` on. */
export function firstIdAt(time: Date): string {
  const hex = Math.max(0, time.getTime()).toString(16).padStart(12, '0');
  return `${hex.slice(0, 8)}-${hex.slice(8)}`;
}

/** The stored spellings of a name given in any letter case. */
async function spellingsOf(db: Database, name: string): Promise<string[]> {
  const rows = await db
    .selectFrom('varys_latest')
    .select('name')
    .distinct()
    .where(sql`lower(name)`, '=', name.toLowerCase())
    .execute();
  return rows.length ? rows.map((row) => row.name) : [name];
}

export async function selectHistory(db: Database, query: HistoryQuery): Promise<Result[]> {
  const { check, host, since, failed, before, limit } = query;
  let select = db.selectFrom('varys_results').select('result').orderBy('id', 'desc').limit(limit);
  if (check) select = select.where('name', 'in', await spellingsOf(db, check));
  if (host) select = select.where('host', '=', host);
  if (since) select = select.where('id', '>=', firstIdAt(since));
  if (before) select = select.where('id', '<', before);
  if (failed) select = select.where(IS_FAILURE);
  return (await select.execute()).map((row) => JSON.parse(row.result));
}

export async function selectLatest(db: Database, host?: string): Promise<Result[]> {
  const select = db.selectFrom('varys_latest').select('result').orderBy('host').orderBy('name');
  const rows = await (host === undefined ? select : select.where('host', '=', host)).execute();
  return rows.map((row) => JSON.parse(row.result));
}
