import { requireKeys } from '../core/elements/options.ts';
import { failTagAsValue, PRINTED, type Printed } from '../core/markup.ts';
import { offset, peek } from '../core/output/buffer.ts';
import { isEdited } from '../core/output/edits.ts';
import { out } from '../core/state.ts';
import type { BlockResult } from '../core/types.ts';
import { startParts, takeWanted } from './call-site.ts';
import { asCallback } from './callback.ts';
import { Cursor, type Items } from './cursor.ts';
import type { Lane } from './lane.ts';
import { ParserState } from './parser-state.ts';
import { type Bytes, decideIfEmpty, isBytes, isEmpty, type Part } from './parts.ts';
import { afterTurn, canWaitHere, currentSession } from './session.ts';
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

  take(): Part[] {
    this.#size = 0;
    this.#waits = 0;
    return this.parts.splice(0);
  }
}

class List<T> extends Wait {
  readonly #source: Source<T>;
  readonly #block: (item: T, index: number) => unknown;
  readonly #batch = new Batch();
  /** The rows that were read, if they are being recorded. */
  readonly #kept: Part[][] | undefined = this.site.section?.isRecorded ? [] : undefined;
  #isFinished = false;
  #resume: (() => void) | undefined;

  constructor(source: Source<T>, block: (item: T, index: number) => unknown, options: EachOptions) {
    super(source, options);
    this.#source = source;
    this.#block = asCallback('each()', block);
  }

  get printed(): readonly Part[] | undefined {
    return this.#isFinished ? [...(this.#kept ?? []), this.#batch.parts].flat() : undefined;
  }

  decide(lane: Lane): boolean {
    const { parts } = this.#batch;
    if (!decideIfEmpty(parts, lane)) return false;
    if (this.#isFinished || this.#resume || !isEmpty(parts)) return true;
    this.keepWaiting(lane);
    return false;
  }

  poll(lane: Lane): readonly Part[] | undefined {
    const parts = this.#batch.take();
    this.#resume?.();
    this.#kept?.push(parts);
    if (parts.length) return parts;
    return this.#isFinished ? undefined : this.keepWaiting(lane);
  }

  protected takeUnread(): readonly Part[] {
    this.#resume?.();
    return this.#batch.take();
  }

  protected async load(): Promise<void> {
    const source = this.#source;
    const { session } = this.site;
    // A row may follow others, and so never counts as the start of the page.
    this.state = new ParserState(this.state);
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

  readonly #take = (origin: number): readonly Part[] => {
    const { session } = this.site;
    if (isEdited(origin) || out.scope.search) return takeWanted(session, origin);
    session.hold(offset() - origin);
    this.#batch.append(peek(origin, offset()));
    return [];
  };

  #print(content: unknown): void {
    const parts = this.print(content, this.#take);
    if (parts.length) this.#batch.add(parts);
    startParts(this.site.session, parts, this.state);
    this.tellReader();
  }

  #printFailure(cause: unknown): void {
    if (this.isWanted) this.#print(this.contentForError(cause));
  }

  async #drain(cursor: Cursor<T>): Promise<void> {
    const { session } = this.site;
    const keepOpen = session.onEnd(() => cursor.close());
    const mayPause = !this.#kept;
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
      const isAhead = this.#batch.isFull || (session.isCrowded && !this.#batch.isEmpty);
      if (isAhead && mayPause && !session.isReadWhole) await this.#pause();
      else session.wakeSoon();
      if (index % ROWS_A_TURN === ROWS_A_TURN - 1) await new Promise<void>(afterTurn);
    }
  }

  #pause(): Promise<void> {
    return new Promise((resolve) => {
      this.#resume = resolve;
      this.site.session.wake();
    });
  }
}

/** A source that is handed over may be open already, and its list may never be reached. */
function adopt(items: Items<unknown>): void {
  const session = canWaitHere() && currentSession();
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
