import { requireKeys } from '../core/elements/options.ts';
import { failTagAsValue, PRINTED, type Printed } from '../core/markup.ts';
import { offset, peek } from '../core/output/buffer.ts';
import { isEdited } from '../core/output/edits.ts';
import { out } from '../core/state.ts';
import type { BlockResult } from '../core/types.ts';
import { takeWanted } from './call-site.ts';
import { asCallback } from './callback.ts';
import { Cursor, type Items } from './cursor.ts';
import type { Lane } from './lane.ts';
import { canWaitHere, currentPage } from './page.ts';
import { type Bytes, isBytes, isEmpty, type Part } from './parts.ts';
import { RECORDER } from './recorder.ts';
import { afterTurn } from './session.ts';
import { type ErrorOption, mayWait, Wait } from './wait.ts';

export type EachOptions = ErrorOption;

type Source<T> = Items<T> | ((signal: AbortSignal) => Items<T> | PromiseLike<Items<T>>);

/** A list stops asking for rows once this many bytes, or waits, are unread. */
const BATCH_BYTES = 32_768;
const BATCH_WAITS = 64;
/** A source that never really waits would otherwise keep timers and sockets from their turn. */
const ROWS_A_TURN = 2048;

/** Rows that are rendered and unread. Plain ones share one array, to spare an allocation each. */
class Batch {
  #parts: Part[] = [];
  #buffer: Bytes = new Uint8Array(0);
  #filled = 0;
  #size = 0;
  #waits = 0;

  get isEmpty(): boolean {
    return !this.#size && !this.#waits;
  }

  get isFull(): boolean {
    return this.#size >= BATCH_BYTES || this.#waits >= BATCH_WAITS;
  }

  get parts(): Part[] {
    if (this.#filled) this.#parts.push(this.#buffer.slice(0, this.#filled));
    this.#filled = 0;
    return this.#parts;
  }

  append(row: Uint8Array): void {
    if (this.#filled >= BATCH_BYTES) this.add([]);
    const needed = this.#filled + row.length;
    if (needed > this.#buffer.length) {
      const larger = new Uint8Array(Math.max(needed, Math.min(4 * needed, 2 * BATCH_BYTES)));
      larger.set(this.#buffer.subarray(0, this.#filled));
      this.#buffer = larger;
    }
    this.#buffer.set(row, this.#filled);
    this.#filled = needed;
    this.#size += row.length;
  }

  add(added: readonly Part[]): void {
    const { parts } = this;
    for (const part of added) {
      parts.push(part);
      if (isBytes(part)) this.#size += part.length;
      else this.#waits++;
    }
  }

  clear(): void {
    this.#size = 0;
    this.#waits = 0;
    this.#parts = [];
  }
}

class List<T> extends Wait {
  readonly #source: Source<T>;
  readonly #block: (item: T, index: number) => unknown;
  readonly #batch = new Batch();
  /** Rows that are to be kept are read only once all have come. */
  readonly #isRecorded = !!RECORDER.get();
  #isFinished = false;
  #resume: (() => void) | undefined;

  constructor(source: Source<T>, block: (item: T, index: number) => unknown, options: EachOptions) {
    super(options);
    this.#source = source;
    this.#block = asCallback('each()', block);
  }

  get finished(): readonly Part[] | undefined {
    return this.#isFinished && !this.hasError ? this.#batch.parts : undefined;
  }

  read(lane: Lane): readonly Part[] | undefined {
    const mayGoOn = lane.isSending && !this.#isRecorded && !this.#batch.isEmpty;
    return this.#isFinished || mayGoOn ? this.#batch.parts : this.waitFor(lane);
  }

  send(): boolean {
    if (this.#isFinished) return false;
    this.#batch.clear();
    this.#resume?.();
    this.#resume = undefined;
    return true;
  }

  isEmpty(lane: Lane): boolean | undefined {
    const verdict = isEmpty(this.#batch.parts, lane);
    if (!verdict || this.#isFinished) return verdict;
    // A list that has paused goes on only once it is read.
    return this.#resume ? false : this.waitFor(lane);
  }

  protected async load(): Promise<void> {
    const source = this.#source;
    const { session } = this.site.page;
    session.unread.delete(source);
    let cursor: Cursor<T> | undefined;
    try {
      cursor = new Cursor(typeof source === 'function' ? await this.callSource(source) : source);
    } catch (cause) {
      this.#printFailure(cause);
    }
    if (cursor) await this.#drain(cursor);
    this.#isFinished = true;
  }

  readonly #take = (origin: number): void => {
    const { page } = this.site;
    if (isEdited(origin) || out.scope.search) {
      this.#batch.add(takeWanted(page, origin));
    } else {
      page.hold(offset() - origin);
      this.#batch.append(peek(origin, offset()));
    }
  };

  #print(content: unknown): void {
    this.site.print(content, this.inside, this.#take);
    this.tellReader();
  }

  #printFailure(cause: unknown): void {
    if (this.isWanted) this.#print(this.contentForError(cause));
  }

  async #drain(cursor: Cursor<T>): Promise<void> {
    const { page } = this.site;
    const { session } = page;
    const keepOpen = session.onEnd(() => cursor.close());
    const block = this.#block;
    // A generator's body runs here, and not when its function is called.
    const next = () => cursor.next();
    for (let index = 0; this.isWanted; index++) {
      let step: IteratorResult<T>;
      try {
        step = await this.withContexts(next);
      } catch (cause) {
        keepOpen();
        return this.#printFailure(cause);
      }
      if (step.done) return keepOpen();
      if (!this.isWanted) return;
      const { value } = step;
      this.#print(() => block(value, index));
      const isAhead = this.#batch.isFull || (page.isCrowded && !this.#batch.isEmpty);
      if (isAhead && !this.#isRecorded && !session.isReadWhole) await this.#pause();
      else session.wakeSoon();
      if (index % ROWS_A_TURN === ROWS_A_TURN - 1) await new Promise<void>(afterTurn);
    }
  }

  #pause(): Promise<void> {
    return new Promise((resolve) => {
      this.#resume = resolve;
      this.site.page.session.wake();
    });
  }
}

/** A source that is handed over may be open already, and its list may never be reached. */
function adopt(items: Items<unknown>): void {
  const session = canWaitHere() && currentPage()?.session;
  if (session && !session.isOver) session.unread.add(items);
  else new Cursor(items).close();
}

/**
 * Prints `block(item, index)` for each item of an async iterable, asking for items only as fast as
 * the output is read. A source that is not read to its end is closed.
 */
export function each<T>(
  source:
    | AsyncIterable<T>
    | Iterable<T>
    | ((signal: AbortSignal) => Items<T> | PromiseLike<Items<T>>),
  block: (item: T, index: number) => BlockResult,
  options: EachOptions = {},
): Printed {
  if (typeof source !== 'function') adopt(source);
  const isPlaced = mayWait('each()', source, block);
  requireKeys('each()', options, ['error']);
  if ((options.error as unknown) === PRINTED) failTagAsValue();
  if (isPlaced) new List(source, block, options).place();
  return PRINTED;
}
