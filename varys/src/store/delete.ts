// The deleting that SQLite and PostgreSQL share. Each function resolves to the rows it deleted.
import { sql } from 'kysely';
import { idPrefixAt } from '../ids.ts';
import type { Database } from './schema.ts';

export async function deleteOldest(db: Database, host: string, before: Date): Promise<number> {
  const oldest = db
    .selectFrom('varys_results')
    .select('id')
    .where('host', '=', host)
    .where('id', '<', idPrefixAt(before.getTime()))
    .limit(1000);
  const { numDeletedRows } = await db
    .deleteFrom('varys_results')
    .where('id', 'in', oldest)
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
