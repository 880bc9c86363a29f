import type { Result } from '../result.ts';
import type { Connection } from './connection.ts';
import { GroupCommit } from './group-commit.ts';
import { Inserter, rowOf } from './insert.ts';
import type { ResultRow } from './schema.ts';
import { selectHistory, selectLatest } from './select.ts';
import type { Entry, HistoryQuery, Store } from './store.ts';

/** History in one SQL database. */
export class SqlStore implements Store {
  protected readonly connection: Connection;
  readonly #inserter = new Inserter();
  readonly #commits = new GroupCommit<ResultRow>((rows) => this.write(rows));

  constructor(connection: Connection) {
    this.connection = connection;
  }

  add(entry: Entry): Promise<void> {
    return this.#commits.add(rowOf(entry));
  }

  protected write(rows: readonly ResultRow[]): Promise<void> {
    return this.connection.use((db) =>
      db.transaction().execute(async (transaction) => {
        await this.#inserter.insert(transaction, rows);
        await this.connection.prepareFor?.(transaction, new Set(rows.map(({ name }) => name)));
      }),
    );
  }

  history(query: HistoryQuery): Promise<Result[]> {
    return this.connection.use((db) => selectHistory(db, query));
  }

  latest(host?: string): Promise<Result[]> {
    return this.connection.use((db) => selectLatest(db, host));
  }

  async close(): Promise<void> {
    await this.#commits.settled();
    await this.connection.close();
  }
}
