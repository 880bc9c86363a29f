// The writing that SQLite and PostgreSQL share.
import {
  type Compilable,
  CompiledQuery,
  type InsertQueryBuilder,
  type InsertResult,
  type QueryCreator,
  sql,
} from 'kysely';
import { bareResult, horizon, outranks } from '../result.ts';
import { asciiOnly } from './ascii.ts';
import type { Connection, Statement } from './connection.ts';
import { type Database, isSqlite, type ResultRow, type Tables } from './schema.ts';
import type { Entry } from './store.ts';

const MOST_STATEMENTS = 1000;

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

function intoResults(
  db: Database,
  rows: readonly ResultRow[],
): InsertQueryBuilder<Tables, 'varys_results', InsertResult> {
  return db
    .insertInto('varys_results')
    .values(rows)
    .onConflict((conflict) => conflict.column('id').doNothing());
}

function intoLatest(db: QueryCreator<Tables>, rows: readonly ResultRow[]): Compilable {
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

/** In the order that `rowOf` gives them, which is the order of a statement's columns. */
function valuesOf(rows: readonly ResultRow[]): string[] {
  const values: string[] = [];
  for (const { id, timestamp, host, name, status, result } of rows)
    values.push(id, timestamp, host, name, status, result);
  return values;
}

async function run(db: Database, [text, values]: Statement): Promise<void> {
  await db.executeQuery(CompiledQuery.raw(text, [...values]));
}

/** Inserts into one database. It keeps each statement's text, which costs more to build than to run. */
export class Inserter {
  readonly #connection: Connection;
  readonly #statements = new Map<string, string>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Adds all of the rows or none. Adding a row again changes nothing. */
  insert(rows: readonly ResultRow[]): Promise<void> {
    return this.#connection.use((db) =>
      isSqlite(db) ? this.#insertInSteps(db, rows) : this.#insertInOne(db, rows),
    );
  }

  async #insertInSteps(db: Database, rows: readonly ResultRow[]): Promise<void> {
    const names = new Set(rows.map(({ name }) => name));
    const text = this.#text(`results ${rows.length}`, () => intoResults(db, rows));
    const statements: Statement[] = [[text, valuesOf(rows)], this.#intoLatest(db, rows)];
    if (this.#connection.runAtOnce?.(statements, names)) return;
    await db.transaction().execute(async (transaction) => {
      for (const statement of statements) await run(transaction, statement);
      await this.#connection.prepareFor?.(transaction, names);
    });
  }

  /** One round trip, where a transaction would take four. */
  #insertInOne(db: Database, rows: readonly ResultRow[]): Promise<void> {
    const newest = newestOfEach(rows);
    const text = this.#text(`both ${rows.length} ${newest.length}`, () =>
      intoLatest(db.with('added', () => intoResults(db, rows)) as QueryCreator<Tables>, newest),
    );
    return run(db, [text, [...valuesOf(rows), ...valuesOf(newest), horizon()]]);
  }

  insertLatest(db: Database, rows: readonly ResultRow[]): Promise<void> {
    return run(db, this.#intoLatest(db, rows));
  }

  #intoLatest(db: Database, rows: readonly ResultRow[]): Statement {
    const newest = newestOfEach(rows);
    const text = this.#text(`latest ${newest.length}`, () => intoLatest(db, newest));
    return [text, [...valuesOf(newest), horizon()]];
  }

  #text(key: string, build: () => Compilable): string {
    const text = this.#statements.get(key) ?? build().compile().sql;
    if (this.#statements.size >= MOST_STATEMENTS) this.#statements.clear();
    this.#statements.set(key, text);
    return text;
  }
}
