import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Result } from '../result.ts';
import type { Connection } from './connection.ts';
import { deleteLatest, deleteOldest } from './delete.ts';
import { GroupCommit } from './group-commit.ts';
import { Inserter, rowOf } from './insert.ts';
import type { ResultRow } from './schema.ts';
import { selectHistory, selectLatest } from './select.ts';
import type { Entry, HistoryQuery, Store } from './store.ts';

/** History in one SQL database. */
export class SqlStore implements Store {
  readonly #connection: Connection;
  readonly #inserter = new Inserter();
  readonly #commits = new GroupCommit<ResultRow>((rows) => this.write(rows));

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  add(entry: Entry): Promise<void> {
    return this.#commits.add(rowOf(entry));
  }

  protected write(rows: readonly ResultRow[]): Promise<void> {
    return this.#connection.use((db) =>
      db.transaction().execute(async (transaction) => {
        await this.#inserter.insert(transaction, rows);
        await this.#connection.prepareFor?.(transaction, new Set(rows.map(({ name }) => name)));
      }),
    );
  }

  history(query: HistoryQuery): Promise<Result[]> {
    return this.#connection.use((db) => selectHistory(db, query));
  }

  latest(host?: string): Promise<Result[]> {
    return this.#connection.use((db) => selectLatest(db, host));
  }

  async prune(host: string, before: Date): Promise<void> {
    // In small steps, between which writers and requests get their turn.
    while ((await this.#connection.use((db) => deleteOldest(db, host, before))) > 0)
      await nextTurn();
  }

  forget(host: string, check?: string): Promise<number> {
    return this.#connection.use((db) => deleteLatest(db, host, check));
  }

  protected settled(): Promise<void> {
    return this.#commits.settled();
  }

  async close(): Promise<void> {
    await this.settled();
    await this.#connection.close();
  }
}
