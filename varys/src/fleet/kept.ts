import { messageOf, warn } from '../errors.ts';
import type { Connection } from '../store/connection.ts';
import { lockingState, putState, selectState } from '../store/state.ts';

/** `isUnsaved` says that what it gives will be in this process's memory only. */
export type Change<T> = (value: T, isUnsaved: boolean) => T;

export interface Shape<T> {
  /** Whatever was saved, or nothing, as a value that can be worked with. */
  read(saved: Partial<T> | undefined): T;
  /** What to save. Nothing deletes the row. */
  write(value: T): unknown;
  /** A change fails when the store does. */
  readonly isStrict?: boolean;
}

/**
 * A value in the store, which other processes share. While the store fails it is in memory, since a
 * full disk is worth an alert.
 */
export class Kept<T> {
  readonly #connection: Connection;
  readonly #key: string;
  readonly #shape: Shape<T>;
  #value: T;
  #isUnsaved = false;
  #isSaving = false;
  #changes: Promise<unknown> = Promise.resolve();

  constructor(connection: Connection, key: string, shape: Shape<T>) {
    this.#connection = connection;
    this.#key = key;
    this.#shape = shape;
    this.#value = shape.read(undefined);
  }

  /** As this process last saw it. */
  get value(): T {
    return this.#value;
  }

  get isUnsaved(): boolean {
    return this.#isUnsaved;
  }

  /** Changes it in one transaction, which also deletes the row `replaced`. `next` may run twice. */
  change(next: Change<T>, replaced?: string): Promise<T> {
    const changed = this.#changes.then(() => this.#change(next, replaced));
    this.#changes = changed.catch(() => {});
    return changed;
  }

  #differs(value: T, known: T): boolean {
    return value !== known && (this.#shape.write(value) ?? this.#shape.write(known)) !== undefined;
  }

  /** Behind the caller's back, since each try may wait seconds for a lock. */
  async #saveAgain(): Promise<void> {
    if (this.#isSaving) return;
    this.#isSaving = true;
    try {
      for (let saved: T | undefined; saved !== this.#value; ) {
        await this.#connection.use((db) => {
          saved = this.#value;
          return putState(db, this.#key, this.#shape.write(saved));
        });
      }
      this.#isUnsaved = false;
    } catch {
      // The next change tries again.
    }
    this.#isSaving = false;
  }

  async #change(next: Change<T>, replaced?: string): Promise<T> {
    if (this.#isUnsaved && !replaced) {
      this.#value = next(this.#value, true);
      void this.#saveAgain();
      return this.#value;
    }
    let known = this.#value;
    try {
      this.#value = await lockingState(this.#connection, this.#key, async (transaction) => {
        if (!this.#isUnsaved) known = this.#shape.read(await selectState(transaction, this.#key));
        const value = next(known, false);
        if (this.#isUnsaved || this.#differs(value, known))
          await putState(transaction, this.#key, this.#shape.write(value));
        if (replaced) await putState(transaction, replaced, undefined);
        return value;
      });
      this.#isUnsaved = false;
    } catch (error) {
      if (this.#shape.isStrict) throw error;
      this.#value = next(known, true);
      if (this.#differs(this.#value, known)) {
        if (!this.#isUnsaved) warn(`${messageOf(error)} An alert may repeat after a restart.`);
        this.#isUnsaved = true;
      }
    }
    return this.#value;
  }
}
