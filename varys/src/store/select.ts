// The reading that SQLite and PostgreSQL share.
import { sql } from 'kysely';
import { idPrefixAt } from '../ids.ts';
import type { Result } from '../result.ts';
import { type Database, IS_FAILURE } from './schema.ts';
import type { HistoryQuery } from './store.ts';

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
  if (since) select = select.where('id', '>=', idPrefixAt(since.getTime()));
  if (before) select = select.where('id', '<', before);
  if (failed) select = select.where(IS_FAILURE);
  return (await select.execute()).map((row) => JSON.parse(row.result));
}

export async function selectLatest(db: Database, host?: string): Promise<Result[]> {
  const select = db.selectFrom('varys_latest').select('result').orderBy('host').orderBy('name');
  const rows = await (host === undefined ? select : select.where('host', '=', host)).execute();
  return rows.map((row) => JSON.parse(row.result));
}
