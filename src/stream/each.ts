import { requireKeys } from '../core/elements/options.ts';
import { failTagAsValue, PRINTED, type Printed } from '../core/markup.ts';
import type { Render } from '../core/state.ts';
import { readText } from '../core/tape/read.ts';
import { type Run, runOf } from '../core/tape/tape.ts';
import type { BlockResult } from '../core/types.ts';
import { asCallback } from './callback.ts';
import { Cursor, type Items } from './cursor.ts';
import type { Lane } from './lane.ts';
import { canWaitHere, currentPage } from './page.ts';
import { isEmpty, isRun, type Part, sizeOf } from './parts.ts';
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

/** This many small runs are made into one, which takes less memory. */
const MOST_RUNS = 1024;

/** Rows that are rendered and unread. */
class Batch {
  readonly parts: Part[] = [];
  #size = 0;
  #waits = 0;
  /** Where the runs start that follow the last hole, and have not been merged. */
  #loose = 0;

  get isFull(): boolean {
    return this.#size >= BATCH_BYTES || this.#waits >= BATCH_WAITS;
  }

  add(row: readonly Part[], render: Render): void {
    const { parts } = this;
    for (const part of row) {
      parts.push(part);
      if (isRun(part)) {
        this.#size += part.size;
      } else {
        this.#waits++;
        this.#loose = parts.length;
      }
    }
    if (parts.length - this.#loose < MOST_RUNS) return;
    const runs = parts.splice(this.#loose) as Run[];
    this.#loose = parts.push({ ...runOf(readText(runs, render)), size: sizeOf(runs) });
  }
}

class List<T> extends Wait {
  readonly #source: Source<T>;
  readonly #block: (item: T, index: number) => unknown;
  #batch = new Batch();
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
    const mayGoOn = lane.isSending && !this.#isRecorded && this.#batch.parts.length > 0;
    return this.#isFinished || mayGoOn ? this.#batch.parts : this.waitFor(lane);
  }

  send(): boolean {
    if (this.#isFinished) return false;
    this.#batch = new Batch();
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

  #print(content: unknown): void {
    const row = this.site.print(content, this.inside);
    this.#batch.add(row, this.site.page.render);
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
      const isAhead = this.#batch.isFull || (page.isCrowded && this.#batch.parts.length > 0);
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
