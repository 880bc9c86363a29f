import { sql } from 'kysely';
import { parseResult } from '../result.ts';
import { rowOf } from './insert.ts';
import type { ResultRow } from './schema.ts';
import type { SqliteConnection } from './sqlite.ts';
import type { Backlog } from './store.ts';

const BATCH_ROWS = 200;
/** So that a batch arrives within a query's time limit. */
const BATCH_CHARACTERS = 2_000_000;

type Kept = Pick<ResultRow, 'id' | 'result'>;

/** The results in this machine's file that wait for one database, and those that it refused. */
export class Outbox {
  readonly #local: SqliteConnection;
  readonly #waiting: string;
  readonly #refused: string;

  constructor(local: SqliteConnection, destination: string) {
    this.#local = local;
    this.#waiting = destination;
    this.#refused = `refused by ${destination}`;
  }

  add(rows: readonly Kept[]): Promise<void> {
    return this.#put(rows, this.#waiting);
  }

  setAside(row: Kept): Promise<void> {
    return this.#put([row], this.#refused);
  }

  /** The oldest that wait. One that cannot be read comes as it is kept. */
  async next(): Promise<(ResultRow | Kept)[]> {
    if (!this.#local.exists) return [];
    const kept = await this.#local.use((db) =>
      db
        .selectFrom('varys_outbox')
        .select(['id', 'result'])
        .where('destination', '=', this.#waiting)
        .orderBy('id')
        .limit(BATCH_ROWS)
        .execute(),
    );
    const batch: (ResultRow | Kept)[] = [];
    let size = 0;
    for (const { id, result: json } of kept) {
      size += json.length;
      if (batch.length && size > BATCH_CHARACTERS) break;
      const result = parseResult(json);
      batch.push(result?.id === id ? rowOf({ result, json }) : { id, result: json });
    }
    return batch;
  }

  /** Leaves any that were set aside. */
  async remove(rows: readonly Kept[]): Promise<void> {
    const ids = rows.map(({ id }) => id);
    await this.#local.use((db) =>
      db
        .deleteFrom('varys_outbox')
        .where('id', 'in', ids)
        .where('destination', '=', this.#waiting)
        .execute(),
    );
  }

  async retryRefused(): Promise<void> {
    if (!(await this.backlog()).refused) return;
    await this.#local.use((db) =>
      db
        .updateTable('varys_outbox')
        .set({ destination: this.#waiting })
        .where('destination', '=', this.#refused)
        .execute(),
    );
  }

  async newestId(): Promise<string> {
    if (!this.#local.exists) return '';
    const { rows } = await this.#local.use((db) =>
      sql<{ id: string | null }>`select max(id) as id from varys_outbox where id < '1'`.execute(db),
    );
    return rows[0]?.id ?? '';
  }

  async backlog(): Promise<Backlog> {
    if (!this.#local.exists) return { waiting: 0, refused: 0 };
    const { rows } = await this.#local.use((db) =>
      sql<Backlog>`select count(*) filter (where destination = ${this.#waiting}) as waiting,
        count(*) filter (where destination = ${this.#refused}) as refused from varys_outbox`.execute(
        db,
      ),
    );
    return rows[0] as Backlog;
  }

  async #put(rows: readonly Kept[], destination: string): Promise<void> {
    await this.#local.use((db) =>
      db
        .insertInto('varys_outbox')
        .values(rows.map(({ id, result }) => ({ id, destination, result })))
        .onConflict((conflict) => conflict.column('id').doUpdateSet({ destination }))
        .execute(),
    );
  }
}
