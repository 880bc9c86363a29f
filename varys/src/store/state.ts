// Small values that this machine keeps between runs.
import type { Connection } from './connection.ts';

export async function loadState<T>(local: Connection, key: string): Promise<T | undefined> {
  const row = await local.use((db) =>
    db.selectFrom('varys_state').select('value').where('key', '=', key).executeTakeFirst(),
  );
  return row && JSON.parse(row.value);
}

export async function saveState(local: Connection, key: string, state: unknown): Promise<void> {
  const value = JSON.stringify(state);
  await local.use((db) =>
    db
      .insertInto('varys_state')
      .values({ key, value })
      .onConflict((conflict) => conflict.column('key').doUpdateSet({ value }))
      .execute(),
  );
}
