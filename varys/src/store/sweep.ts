// Every check's verdicts from one pass over a SQLite file. Read check by check, each result would
// cost a page of the file and a whole object.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import { EXIT_STATUS, type Result, type Status } from '../result.ts';
import { joinVerdicts, verdictOf } from '../uptime/verdicts.ts';
import type { Connection } from './connection.ts';
import { type Database, isSqlite } from './schema.ts';
import { keyOf, type Stretch } from './stretches.ts';

const RESULTS_AT_ONCE = 2000;

/** Five fields for each of the next results, all in one text, since the driver charges by the value. */
async function fieldsAfter(db: Database, id: string): Promise<string[]> {
  const { rows } = await sql<{ text: string | null }>`
    select group_concat(concat_ws(char(9), host || char(10) || name, id, timestamp,
      iif(json_valid(result), concat(result ->> 'status', char(9), result ->> 'stale_at'), char(9))
    ), char(9)) as text
    from (select * from varys_results where id > ${id} order by id limit ${sql.lit(RESULTS_AT_ONCE)})
  `.execute(db);
  return rows[0]?.text?.split('\t') ?? [];
}

/** From the id `first` up to each of the latest results, by `keyOf`. Nothing in PostgreSQL. */
export async function sweep(
  connection: Connection,
  latest: readonly Result[],
  first: string,
  staleAfter: number,
): Promise<Map<string, Stretch> | undefined> {
  if (!latest.length || !(await connection.use(async (db) => isSqlite(db)))) return undefined;
  const stretches = new Map<string, Stretch>(
    latest.map((result) => [
      keyOf(result),
      { first, last: result.id, size: 0, verdicts: undefined },
    ]),
  );
  for (let id = first, start = ''; id > start; await nextTurn()) {
    start = id;
    const fields = await connection.use((db) => fieldsAfter(db, start));
    for (let at = 0; at < fields.length; at += 5) {
      id = fields[at + 1] as string;
      const stretch = stretches.get(fields[at] as string);
      if (!stretch || id > stretch.last) continue;
      const said = fields[at + 3] as Status;
      const status = Object.hasOwn(EXIT_STATUS, said) ? said : 'error';
      const result = {
        id,
        timestamp: fields[at + 2],
        status,
        stale_at: fields[at + 4],
        summary: '',
      };
      stretch.size++;
      stretch.verdicts = joinVerdicts([stretch.verdicts, verdictOf(result as Result, staleAfter)]);
    }
  }
  return stretches;
}
