// What the overview knows of each check, kept among the digests for the next server that starts.
import { sql } from 'kysely';
import type { Result } from '../result.ts';
import type { Verdicts } from '../uptime/verdicts.ts';
import { asciiOnly } from './ascii.ts';
import { createTable, ruleFor } from './digests.ts';
import type { Database } from './schema.ts';

const ROWS_AT_ONCE = 200;

/** What a check's `size` results say, with ids from `first` to `last`. A reader counts them again. */
export interface Stretch {
  readonly first: string;
  readonly last: string;
  size: number;
  verdicts: Verdicts | undefined;
}

/** By `keyOf`. They leave out what ended before `from`. */
export interface Stretches {
  readonly from: number;
  readonly byCheck: ReadonlyMap<string, Stretch>;
}

export const keyOf = ({ host, check }: Pick<Result, 'host' | 'check'>): string =>
  `${host}\n${check}`;

const ruleOf = (staleAfter: number): string => `recent ${ruleFor(staleAfter)}`;

/** By way of the checks, which the index begins with. */
const ownRows = (staleAfter: number) =>
  sql<boolean>`(host, name) in (select host, name from varys_latest) and rule = ${ruleOf(staleAfter)}`;

/** Those that reach back to `from`. It rejects where the table is missing, or closed to this user. */
export async function selectStretches(
  db: Database,
  from: number,
  staleAfter: number,
): Promise<Stretches> {
  const rows = await db
    .selectFrom('varys_digests')
    .select(['host', 'name as check', 'first_id', 'last_id', 'size', 'earliest', 'verdicts'])
    .where(ownRows(staleAfter))
    .where('earliest', '<=', new Date(from).toISOString())
    .execute();
  const byCheck = new Map<string, Stretch>();
  for (const { first_id: first, last_id: last, size, verdicts, ...row } of rows)
    byCheck.set(keyOf(row), { first, last, size, verdicts: JSON.parse(verdicts) ?? undefined });
  return { from: Date.parse(rows[0]?.earliest ?? '') || 0, byCheck };
}

export async function replaceStretches(
  db: Database,
  { from, byCheck }: Stretches,
  staleAfter: number,
): Promise<void> {
  const [rule, earliest] = [ruleOf(staleAfter), new Date(from).toISOString()];
  const rows = [...byCheck].map(([key, { first, last, size, verdicts }]) => {
    const [host = '', name = ''] = key.split('\n');
    const place = { host, name, rule, after_id: '', first_id: first, last_id: last };
    return {
      ...place,
      size,
      earliest,
      verdicts: asciiOnly(JSON.stringify(verdicts ?? null)),
      readings: '',
    };
  });
  await db
    .deleteFrom('varys_digests')
    .where(ownRows(staleAfter))
    .execute()
    .catch(() => createTable(db));
  while (rows.length)
    await db
      .insertInto('varys_digests')
      .values(rows.splice(0, ROWS_AT_ONCE))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
}
