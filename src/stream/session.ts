import { failOption, limitOption, RENDER_OPTIONS } from '../core/elements/options.ts';
import { CaribouError } from '../core/errors.ts';
import type { RenderOptions } from '../core/types.ts';
import { Cursor, type Items } from './cursor.ts';

export interface AsyncRenderOptions extends RenderOptions {
  /** Ends the render with the signal's reason, and aborts the signal that waits were given. */
  readonly signal?: AbortSignal | undefined;
  /** Milliseconds after which the render fails. Default: no limit. */
  readonly timeout?: number | undefined;
  /** `false` streams every wait in order, with no fallback and no script. Default: `true`. */
  readonly swaps?: boolean | undefined;
}

export const ASYNC_RENDER_OPTIONS: readonly string[] = /* @__PURE__ */ RENDER_OPTIONS.concat(
  'signal',
  'timeout',
  'swaps',
);

export type WaitOptions = Pick<AsyncRenderOptions, 'signal' | 'timeout' | 'swaps'>;

export function requireWaitOptions({ signal, timeout, swaps = true }: WaitOptions): void {
  limitOption('timeout', timeout, 0);
  if (typeof swaps !== 'boolean') failOption('swaps', 'true or false', swaps);
  if (signal && typeof signal.addEventListener !== 'function')
    failOption('signal', 'an AbortSignal', signal);
  signal?.throwIfAborted();
}

const LONGEST_TIMER = 2 ** 31 - 1;

/** Runs after pending I/O, without the delay that timers have where there is a choice. */
export function afterTurn(run: () => void): void {
  if (typeof setImmediate === 'function') setImmediate(run);
  else setTimeout(run);
}

/** The life of one render that waits: its failure, its signal, and who is waiting on it. */
export class Session {
  /** Set once it has failed or been aborted. */
  failure: { readonly error: unknown } | undefined;
  isOver = false;
  /** Nothing is read until all data has come, so lists must not pause for a reader. */
  isReadWhole = false;
  /** Waits and lists that are not finished. */
  pending = 0;
  readonly #options: WaitOptions;
  #isWatching = false;
  #unread: Set<unknown> | undefined;
  #cleanUps: Set<() => void> | undefined;
  #signal: AbortSignal | undefined;
  #sleepers: (() => void)[] = [];
  #isWakeDue = false;

  constructor(options: WaitOptions) {
    this.#options = options;
  }

  #watch(): void {
    this.#isWatching = true;
    const { signal, timeout } = this.#options;
    if (signal) {
      const abort = (): void => this.fail(signal.reason);
      signal.addEventListener('abort', abort);
      this.onEnd(() => signal.removeEventListener('abort', abort));
      if (signal.aborted) abort();
    }
    if (timeout !== undefined && timeout <= LONGEST_TIMER) {
      const message = `The render was not finished within its timeout of ${timeout} ms.`;
      const timer = setTimeout(() => this.fail(new CaribouError('TIMEOUT', message)), timeout);
      this.onEnd(() => clearTimeout(timer));
    }
  }

  get signal(): AbortSignal {
    this.#signal ??= this.addController().signal;
    return this.#signal;
  }

  /** It aborts if the render fails, or ends before its waits do. */
  addController(): AbortController {
    const controller = new AbortController();
    this.onEnd(() => (this.failure || this.pending) && controller.abort(this.failure?.error));
    return controller;
  }

  /** Sources that no list has begun. They stay open to the end, since other output may use them. */
  get unread(): Set<unknown> {
    this.#unread ??= new Set();
    return this.#unread;
  }

  /** Returns a function that withdraws `cleanUp`. */
  onEnd(cleanUp: () => void): () => void {
    if (this.isOver) cleanUp();
    else this.#cleanUps = (this.#cleanUps ?? new Set<() => void>()).add(cleanUp);
    return () => this.#cleanUps?.delete(cleanUp);
  }

  /** Only the first failure counts. */
  fail(error: unknown): void {
    if (this.isOver) return;
    this.failure = { error };
    this.end();
  }

  end(): void {
    this.isOver = true;
    if (this.#cleanUps) for (const cleanUp of this.#cleanUps) cleanUp();
    this.#cleanUps = undefined;
    if (this.#unread) for (const items of this.#unread) new Cursor(items as Items<unknown>).close();
    this.#unread = undefined;
    this.wake();
  }

  /** Calls `sleeper` once, when a reader may find something new. */
  onWake(sleeper: () => void): void {
    this.#sleepers.push(sleeper);
  }

  wake(): void {
    if (this.#sleepers.length) for (const sleeper of this.#sleepers.splice(0)) sleeper();
  }

  /** Lets whatever else is ready in this turn join the same chunk. */
  wakeSoon(): void {
    if (this.#isWakeDue) return;
    this.#isWakeDue = true;
    afterTurn(() => {
      this.#isWakeDue = false;
      this.wake();
    });
  }

  beginWait(): void {
    this.pending++;
    if (!this.#isWatching) this.#watch();
  }

  endWait(): void {
    if (--this.pending) this.wakeSoon();
    else this.wake();
  }
}
