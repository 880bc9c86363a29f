// The writing that SQLite and PostgreSQL share.
import { type Compilable, CompiledQuery, sql } from 'kysely';
import { bareResult, horizon, outranks } from '../result.ts';
import { asciiOnly } from './ascii.ts';
import type { Database, ResultRow } from './schema.ts';
import type { Entry } from './store.ts';

export function rowOf({ result, json }: Entry): ResultRow {
  const { id, timestamp, host, check: name, status } = result;
  return { id, timestamp, host, name, status, result: json };
}

/** The verdict of a row, without the rest. */
export function standInFor({ name: check, result: _, ...identity }: ResultRow): ResultRow {
  const result = bareResult(
    { ...identity, check },
    'The store refused this result; its host keeps it',
  );
  return rowOf({ result, json: asciiOnly(JSON.stringify(result)) });
}

function newestOfEach(rows: readonly ResultRow[]): ResultRow[] {
  const newest = new Map<string, ResultRow>();
  for (const row of rows) {
    const key = `${row.host}\n${row.name}`;
    const other = newest.get(key);
    if (!other || outranks(row, other)) newest.set(key, row);
  }
  // One order for every writer, so that two transactions cannot wait for each other.
  return [...newest.keys()].sort().map((key) => newest.get(key) as ResultRow);
}

function intoResults(db: Database, rows: readonly ResultRow[]): Compilable {
  return db
    .insertInto('varys_results')
    .values(rows)
    .onConflict((conflict) => conflict.column('id').doNothing());
}

function intoLatest(db: Database, rows: readonly ResultRow[]): Compilable {
  // A verdict dated in the future also yields to one whose host could not know of it.
  const isNewer = sql<boolean>`(excluded.status <> 'collected', excluded.id) > (varys_latest.status <> 'collected', varys_latest.id)
    or (excluded.status <> 'collected' and ${''} between excluded.timestamp and varys_latest.timestamp)`;
  return db
    .insertInto('varys_latest')
    .values(rows)
    .onConflict((conflict) =>
      conflict
        .columns(['host', 'name'])
        .doUpdateSet(({ ref }) => ({
          id: ref('excluded.id'),
          timestamp: ref('excluded.timestamp'),
          status: ref('excluded.status'),
          result: ref('excluded.result'),
        }))
        .where(isNewer),
    );
}

/** Inserts into one database. It keeps each statement's text, which costs more to build than to run. */
export class Inserter {
  readonly #statements = new Map<string, string>();

  /** Adds rows, within a transaction. Adding a row again changes nothing. */
  async insert(db: Database, rows: readonly ResultRow[]): Promise<void> {
    await this.#run(db, intoResults, rows);
    await this.insertLatest(db, rows);
  }

  insertLatest(db: Database, rows: readonly ResultRow[]): Promise<void> {
    return this.#run(db, intoLatest, newestOfEach(rows));
  }

  async #run(db: Database, build: typeof intoResults, rows: readonly ResultRow[]): Promise<void> {
    const key = `${build === intoResults} ${rows.length}`;
    const text = this.#statements.get(key) ?? build(db, rows).compile().sql;
    this.#statements.set(key, text);
    const parameters: string[] = [];
    // In the order that `rowOf` gives them, which is the order of the statement's columns.
    for (const { id, timestamp, host, name, status, result } of rows) {
      parameters.push(id, timestamp, host, name, status, result);
    }
    if (build === intoLatest) parameters.push(horizon());
    await db.executeQuery(CompiledQuery.raw(text, parameters));
  }
}
