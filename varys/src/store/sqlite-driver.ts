// The driver, as Kysely expects one.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';
import type { SqliteDatabase, SqliteStatement } from 'kysely';
import type { Statement } from './connection.ts';

const MOST_STATEMENTS = 200;

/** The driver would end a text at a NUL, and so find `a` when asked for `a\0b`. */
const whole = (value: unknown): unknown =>
  typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value;

type Kept = SqliteStatement & { readonly native: StatementSyncInstance };

function adapt(native: StatementSyncInstance): Kept {
  return {
    native,
    reader: native.columns().length > 0,
    all: (values) => native.all(...values.map(whole)),
    run: (values) => native.run(...values.map(whole)),
    iterate: (values) => native.iterate(...values.map(whole)),
  };
}

export class SqliteDriver implements SqliteDatabase {
  readonly #native: DatabaseSyncInstance;
  /** Kysely would otherwise have SQLite parse each statement every time. */
  readonly #statements = new Map<string, Kept>();

  constructor(native: DatabaseSyncInstance) {
    this.#native = native;
  }

  #statement(text: string): Kept {
    const known = this.#statements.get(text);
    if (known) return known;
    if (this.#statements.size >= MOST_STATEMENTS) this.#statements.clear();
    const statement = adapt(this.#native.prepare(text));
    this.#statements.set(text, statement);
    return statement;
  }

  prepare(text: string): SqliteStatement {
    return this.#statement(text);
  }

  exec(text: string): void {
    this.#native.exec(text);
  }

  pragma(name: string): number {
    return this.#statement(`pragma ${name}`).native.get()[name];
  }

  /** A transaction without Kysely's many awaits. False while another is open. */
  runAtOnce(statements: readonly Statement[]): boolean {
    if (this.#native.isTransaction) return false;
    this.prepare('begin').run([]);
    try {
      for (const [text, values] of statements) this.#statement(text).native.run(...values);
      this.prepare('commit').run([]);
      return true;
    } finally {
      this.rollBack();
    }
  }

  rollBack(): void {
    if (this.#native.isTransaction) this.exec('rollback');
  }

  /**
   * The driver ends a statement only when it is collected. Until the last has ended, SQLite holds the
   * file and its locks, and leaves the newest results in the log, where a copy of the file lacks them.
   */
  async close(): Promise<void> {
    if (this.#native.isOpen) {
      this.rollBack();
      this.#native.close();
    }
    this.#statements.clear();
    setFlagsFromString('--expose-gc');
    runInNewContext('gc()');
    await nextTurn();
  }
}
