// The reading that SQLite and PostgreSQL share.
import { CompiledQuery, sql } from 'kysely';
import { idPrefixAt, laterId } from '../ids.ts';
import { bareResult, parseResult, type Result } from '../result.ts';
import { type Database, IS_FAILURE, isSqlite, type ResultRow } from './schema.ts';
import type { HistoryQuery } from './store.ts';

/** Not the row that ends a retired check's outage, which is stale as soon as it is made. */
const IS_RUN = sql<boolean>`(status <> 'collected'
  or result not like '%"stale_at":"' || timestamp || '"%')`;

/** A damaged row shows as an error, and hides no other. */
export function resultIn({ id, timestamp, host, name: check, result }: ResultRow): Result {
  return (
    parseResult(result) ??
    bareResult({ id, timestamp, host, check, status: 'error' }, 'The stored result cannot be read')
  );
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
  let select = db.selectFrom('varys_results').selectAll().orderBy('id', 'desc').limit(limit);
  select = select.where(IS_RUN);
  if (check) select = select.where('name', 'in', await spellingsOf(db, check));
  if (host) select = select.where('host', '=', host);
  // An id is never behind its timestamp, but may be ahead.
  if (since)
    select = select
      .where('id', '>=', idPrefixAt(since.getTime()))
      .where('timestamp', '>=', since.toISOString());
  if (before) select = select.where('id', '<', before);
  if (failed) select = select.where(IS_FAILURE);
  return (await select.execute()).map(resultIn);
}

export async function selectNewestId(db: Database, host: string): Promise<string> {
  // Written out, since it comes before every run. A run that only collected is not in varys_latest.
  const text = `select max(id) as verdict, max((select max(id) from varys_results
    where host = latest.host and name = latest.name)) as run
    from varys_latest as latest where host = ${isSqlite(db) ? '?' : '$1'}`;
  const { rows } = await db.executeQuery<{ verdict: string | null; run: string | null }>(
    CompiledQuery.raw(text, [host]),
  );
  return laterId(rows[0]?.verdict ?? '', rows[0]?.run ?? '');
}

export async function selectLatest(db: Database, host?: string): Promise<Result[]> {
  const select = db.selectFrom('varys_latest').selectAll().orderBy('host').orderBy('name');
  const rows = await (host === undefined ? select : select.where('host', '=', host)).execute();
  return rows.map(resultIn);
}

/** Of the few results of a check that came before this one, newest first. */
export async function selectRecentStatuses(
  db: Database,
  { host, check, id }: Result,
): Promise<Pick<ResultRow, 'status' | 'timestamp'>[]> {
  return db
    .selectFrom('varys_results')
    .select(['status', 'timestamp'])
    .where(({ and }) => and({ host, name: check }))
    .where('id', '<', id)
    .orderBy('id', 'desc')
    .limit(32)
    .execute();
}
