import { messageOf, VarysError, warn } from '../errors.ts';
import type { Result } from '../result.ts';
import { rowOf } from './insert.ts';
import { PostgresConnection } from './postgres.ts';
import type { ResultRow } from './schema.ts';
import { SqlStore } from './sql-store.ts';
import type { SqliteConnection } from './sqlite.ts';
import type { HistoryQuery } from './store.ts';

const RETRY_EVERY = 2000;
const DELIVERY_BATCH = 200;

/**
 * History in PostgreSQL. While that is unreachable, results wait in the local file. A result leaves
 * the file only after PostgreSQL has it, and its id makes a second delivery change nothing.
 */
export class FleetStore extends SqlStore {
  readonly #local: SqliteConnection;
  readonly #destination: string;
  readonly #retries: NodeJS.Timeout;
  /** Set while PostgreSQL is known to be down, so that runs do not each wait to find out. */
  #outage: string | undefined;
  #delivering: Promise<void> | undefined;
  #hasConnected = false;

  constructor(url: string, local: SqliteConnection) {
    const connection = new PostgresConnection(url);
    super(connection);
    this.#local = local;
    this.#destination = connection.name;
    this.#retries = setInterval(() => this.#deliver(), RETRY_EVERY).unref();
  }

  protected override async write(rows: readonly ResultRow[]): Promise<void> {
    if (!this.#outage && (await this.#send(rows))) return;
    const waiting = rows.map(({ id, result }) => ({ id, destination: this.#destination, result }));
    await this.#local
      .use((db) => db.insertInto('varys_outbox').values(waiting).execute())
      .catch((error) => {
        const outage = this.#outage;
        // With nowhere to wait, the next result has to try PostgreSQL itself.
        this.#outage = undefined;
        throw new VarysError(`${outage} ${messageOf(error)}`);
      });
  }

  async #send(rows: readonly ResultRow[]): Promise<boolean> {
    try {
      await super.write(rows);
      if (this.#outage) warn(`${this.#destination} is back.`);
      this.#outage = undefined;
      this.#hasConnected = true;
      return true;
    } catch (error) {
      if (!this.#outage)
        warn(`${messageOf(error)} Results wait in ${this.#local.file} until it is back.`);
      this.#outage = messageOf(error);
      return false;
    }
  }

  #deliver(): Promise<void> {
    this.#delivering ??= this.#emptyOutbox()
      // The file's trouble is reported when a result cannot be kept in it.
      .catch(() => {})
      .finally(() => {
        this.#delivering = undefined;
      });
    return this.#delivering;
  }

  async #emptyOutbox(): Promise<void> {
    while (this.#local.exists) {
      const waiting = await this.#local.use((db) =>
        db
          .selectFrom('varys_outbox')
          .select('result')
          .where('destination', '=', this.#destination)
          .orderBy('id')
          .limit(DELIVERY_BATCH)
          .execute(),
      );
      const rows = waiting.map(({ result: json }) => rowOf({ result: JSON.parse(json), json }));
      // Another process may have delivered them, in which case the outage is over.
      if (!rows.length) this.#outage = undefined;
      if (!rows.length || !(await this.#send(rows))) return;
      const ids = rows.map(({ id }) => id);
      await this.#local.use((db) => db.deleteFrom('varys_outbox').where('id', 'in', ids).execute());
    }
  }

  override async history(query: HistoryQuery): Promise<Result[]> {
    if (!this.#outage) await this.#deliver();
    return super.history(query);
  }

  override async close(): Promise<void> {
    clearInterval(this.#retries);
    await this.settled();
    await (this.#hasConnected && !this.#outage ? this.#deliver() : this.#delivering);
    await Promise.all([super.close(), this.#local.close()]);
  }
}
