// The step from format 1 to format 2. It changes no result.
import { sql } from 'kysely';
import { idPrefixAt } from '../ids.ts';
import { isJsonObject } from '../json.ts';
import { horizon } from '../result.ts';
import { type Database, isSqlite } from './schema.ts';
import { putState, selectState } from './state.ts';

type State = Record<string, unknown>;

/** Format 1 had three shapes of it. One that is quiet is stored as no row. */
function alertFrom(
  { notBefore: _, ...state }: State,
  keeper: string | undefined,
): State | undefined {
  const { failures, troubles = failures, isFiring, unsent } = state;
  if (!failures && !troubles && !isFiring && !Object(unsent).length) return undefined;
  // Without a time of telling, `repeat` would fire at the upgrade.
  return { keeper, toldAt: isFiring ? Date.now() : undefined, ...state, troubles };
}

async function reshapeState(db: Database): Promise<void> {
  const rows = await db.selectFrom('varys_state').select('key').orderBy('key').execute();
  const watcher = rows.find(({ key }) => key.startsWith('heartbeats '))?.key.replace(/\w+ /, '');
  for (const { key } of rows) {
    const state = /^(?:alert|receiver) /.test(key) && (await selectState(db, key));
    if (!isJsonObject(state)) continue;
    const keeper = key.startsWith('alert host:') ? watcher : undefined;
    const next = key.startsWith('alert ')
      ? alertFrom(state, keeper)
      : { ...state, isGone: undefined };
    await putState(db, key, next);
  }
  await putState(db, 'last rewrite', undefined);
}

/**
 * The first release took ids from the clock alone, and so left a verdict from the future in place of
 * later ones. The order in which the rows were written tells which was the last.
 */
async function mendLatest(db: Database): Promise<void> {
  const limit = horizon();
  const age = isSqlite(db) ? sql<number>`-rowid` : sql<number>`age(xmin)`;
  const results = db.selectFrom('varys_results').selectAll().select(age.as('age'));
  const futures = db.selectFrom('varys_latest').selectAll().where('timestamp', '>', limit);
  for (const { id, host, name } of await futures.execute()) {
    const own = await results.where('id', '=', id).executeTakeFirst();
    const rival = await results
      .where(({ and }) => and({ host, name }))
      .where('status', '<>', 'collected')
      .where('id', '<', idPrefixAt(Date.parse(limit)))
      .orderBy('id', 'desc')
      .limit(1)
      .executeTakeFirst();
    if (!own || !rival || rival.age >= own.age) continue;
    const { age: _, ...row } = rival;
    await db.updateTable('varys_latest').set(row).where('id', '=', id).execute();
  }
}

export async function upgradeToSecondVersion(db: Database): Promise<void> {
  await reshapeState(db);
  await mendLatest(db);
}
