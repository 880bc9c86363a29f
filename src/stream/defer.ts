import { requireKeys } from '../core/elements/options.ts';
import { failTagAsValue, PRINTED, type Printed } from '../core/markup.ts';
import type { BlockResult, Content } from '../core/types.ts';
import { startParts } from './call-site.ts';
import { asCallback } from './callback.ts';
import type { Lane } from './lane.ts';
import type { ParserState } from './parser-state.ts';
import { type Bytes, decideIfEmpty, type Part } from './parts.ts';
import { type ErrorOption, mayWait, Wait } from './wait.ts';

export interface DeferOptions extends ErrorOption {
  /** Shown until the data comes. With one, a stream goes on and swaps the content in later. */
  readonly fallback?: Content;
}

type Source<T> = PromiseLike<T> | ((signal: AbortSignal) => T | PromiseLike<T>);

class Deferred<T> extends Wait {
  printed: readonly Part[] | undefined;
  readonly #source: Source<T>;
  readonly #block: (value: T) => unknown;
  readonly #fallback: unknown;
  #isRead = false;

  constructor(source: Source<T>, block: (value: T) => unknown, options: DeferOptions) {
    super(source, options);
    this.#source = source;
    this.#block = asCallback('defer()', block);
    this.#fallback = options.fallback;
  }

  decide(lane: Lane): boolean {
    if (this.printed) return decideIfEmpty(this.printed, lane);
    this.keepWaiting(lane);
    // A fallback that is sent counts as content.
    return this.#fallback !== undefined && this.site.session.maySwap;
  }

  poll(lane: Lane): readonly Part[] | undefined {
    return this.printed ? this.takeUnread() : this.keepWaiting(lane);
  }

  fallback(isKept: boolean): { bytes: Bytes; state: ParserState } | undefined {
    if (this.#fallback === undefined) return undefined;
    const bytes = this.printFallback(this.#fallback);
    if (isKept) this.site.session.hold(bytes.length);
    return { bytes, state: this.state };
  }

  protected takeUnread(): readonly Part[] | undefined {
    if (this.#isRead) return undefined;
    this.#isRead = true;
    return this.printed;
  }

  protected async load(): Promise<void> {
    const [source, block] = [this.#source, this.#block];
    let content: unknown;
    try {
      const value = await (typeof source === 'function' ? this.callSource(source) : source);
      content = () => block(value);
    } catch (cause) {
      content = this.contentForError(cause);
    }
    if (!this.isWanted) return;
    this.printed = this.print(content);
    startParts(this.site.session, this.printed, this.state);
  }
}

/**
 * Prints `block(value)` here, once the data has come. A function is called with a signal that
 * aborts if the render ends early.
 */
export function defer<T>(
  source: PromiseLike<T> | ((signal: AbortSignal) => T | PromiseLike<T>),
  block: (value: T) => BlockResult,
  options: DeferOptions = {},
): Printed {
  // The render may never get to this promise, whose failure must not then end the process.
  if (source instanceof Promise) source.catch(() => {});
  const isPlaced = mayWait('defer()', source, block);
  requireKeys('defer()', options, ['fallback', 'error']);
  if (Object.values(options).includes(PRINTED)) failTagAsValue();
  if (isPlaced) new Deferred(source, block, options).place();
  return PRINTED;
}
