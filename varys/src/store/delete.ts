// The deleting that SQLite and PostgreSQL share. Each function resolves to the rows it deleted.
import { type SelectQueryBuilder, sql } from 'kysely';
import { idPrefixAt } from '../ids.ts';
import type { Database, Tables } from './schema.ts';

/** A result is as old as its id says, or as its timestamp does while ids run ahead of the clock. */
export async function deleteOldest(
  db: Database,
  host: string,
  before: Date,
  only?: readonly string[],
): Promise<number> {
  const all = db.selectFrom('varys_results').select('id').where('host', '=', host).limit(1000);
  const ofHost = only ? all.where('name', 'in', only) : all;
  const ahead = ofHost
    .where('id', '>', idPrefixAt(Date.now() + 1))
    .where('timestamp', '<', before.toJSON() ?? '');
  const old = ofHost.where('id', '<', idPrefixAt(before.getTime()));
  return (await deleteAll(db, old)) || deleteAll(db, ahead);
}

async function deleteAll(
  db: Database,
  ids: SelectQueryBuilder<Tables, 'varys_results', { id: string }>,
): Promise<number> {
  const { numDeletedRows } = await db
    .deleteFrom('varys_results')
    .where('id', 'in', ids)
    .executeTakeFirst();
  return Number(numDeletedRows);
}

export async function deleteLatest(db: Database, host: string, check?: string): Promise<number> {
  const ofHost = db.deleteFrom('varys_latest').where('host', '=', host);
  const { numDeletedRows } = await (check
    ? ofHost.where(sql`lower(name)`, '=', check.toLowerCase())
    : ofHost
  ).executeTakeFirst();
  return Number(numDeletedRows);
}
