import { failOption, limitOption, RENDER_OPTIONS } from '../core/elements/options.ts';
import { CaribouError } from '../core/errors.ts';
import { checkSize } from '../core/output/buffer.ts';
import { DEFAULT_RENDER, type Finisher, out } from '../core/state.ts';
import type { RenderOptions } from '../core/types.ts';
import { Agenda } from './agenda.ts';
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

type Options = Pick<AsyncRenderOptions, 'signal' | 'timeout' | 'swaps' | 'maxBytes' | 'fragment'>;

const LONGEST_TIMER = 2 ** 31 - 1;

/** Runs after pending I/O, without the delay that timers have where there is a choice. */
export function afterTurn(run: () => void): void {
  if (typeof setImmediate === 'function') setImmediate(run);
  else setTimeout(run);
}

/** The life of one render that has holes: its failure, its signal, and who is waiting on it. */
export class Session {
  readonly canWait: boolean;
  readonly agenda: Agenda = new Agenda();
  /** Set once it has failed or been aborted. */
  failure: { readonly error: unknown } | undefined;
  isOver = false;
  /** Nothing is read until all data has come, so lists must not pause for a reader. */
  isReadWhole = false;
  readonly maySwap: boolean;
  hasSwaps = false;
  /** How many holes were left that may yet print something. */
  holeCount = 0;
  /** Waits and lists that are not finished. */
  pending = 0;
  readonly #options: Options;
  #isWatching = false;
  #owned: Map<unknown, unknown> | undefined;
  // The sets are made when first needed: most pages never wait.
  #unread: Set<unknown> | undefined;
  #cleanUps: Set<() => void> | undefined;
  #controller: AbortController | undefined;
  #sleepers: (() => void)[] = [];
  #isWakeDue = false;
  #held = 0;

  constructor(options: Options, canWait: boolean) {
    const { signal, timeout, swaps = true } = options;
    limitOption('timeout', timeout, 0);
    if (typeof swaps !== 'boolean') failOption('swaps', 'true or false', swaps);
    if (signal && typeof signal.addEventListener !== 'function')
      failOption('signal', 'an AbortSignal', signal);
    signal?.throwIfAborted();
    this.#options = options;
    this.canWait = canWait;
    // Whoever asks for a fragment inserts it whole, and may not run its scripts.
    this.maySwap = swaps && options.fragment == null;
  }

  /** This render's instance of a class, made when it is first asked for. */
  own<T>(Kind: new (session: Session) => T): T {
    this.#owned ??= new Map();
    return (this.#owned.get(Kind) ?? this.#owned.set(Kind, new Kind(this)).get(Kind)) as T;
  }

  /** A page with no wait pays for none of this. */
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
    this.#controller ??= new AbortController();
    return this.#controller.signal;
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
    this.#controller?.abort(error);
  }

  end(): void {
    this.isOver = true;
    if (this.#cleanUps) for (const cleanUp of this.#cleanUps) cleanUp();
    this.#cleanUps = undefined;
    if (this.#unread) for (const items of this.#unread) new Cursor(items as Items<unknown>).close();
    this.#unread = undefined;
    this.wake();
  }

  /** Counts rendered bytes against maxBytes until they are released. */
  hold(size: number): void {
    checkSize(this.#held + size, this.#maxBytes);
    this.#held += size;
  }

  /** Whether lists should stop reading ahead, which could pass maxBytes for no need. */
  get isCrowded(): boolean {
    return 2 * this.#held > this.#maxBytes;
  }

  get #maxBytes(): number {
    return Math.floor(this.#options.maxBytes ?? DEFAULT_RENDER.maxBytes);
  }

  release(size: number): void {
    this.#held -= size;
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

export interface SessionFinisher extends Finisher {
  readonly session: Session;
}

/** Undefined in a render that cannot wait, until it leaves a hole. */
export function currentSession(): Session | undefined {
  return (out.scope.render.finisher as SessionFinisher | undefined)?.session;
}

export function canWaitHere(): boolean {
  return out.scope.mayLeaveHoles && !!currentSession()?.canWait;
}
