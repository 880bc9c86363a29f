import { requireKeys } from '../core/elements/options.ts';
import { failTagAsValue, PRINTED, type Printed } from '../core/markup.ts';
import type { Run } from '../core/tape/tape.ts';
import type { BlockResult, Content } from '../core/types.ts';
import { asCallback } from './callback.ts';
import type { Lane } from './lane.ts';
import { isEmpty, type Part } from './parts.ts';
import { type ErrorOption, IN_FALLBACK, mayWait, Wait } from './wait.ts';

export interface DeferOptions extends ErrorOption {
  /** Shown until the data comes. With one, a stream goes on and swaps the content in later. */
  readonly fallback?: Content;
}

type Source<T> = PromiseLike<T> | ((signal: AbortSignal) => T | PromiseLike<T>);

class Deferred<T> extends Wait {
  readonly #source: Source<T>;
  readonly #block: (value: T) => unknown;
  readonly #fallback: unknown;
  #printed: readonly Part[] | undefined;

  constructor(source: Source<T>, block: (value: T) => unknown, options: DeferOptions) {
    super(options);
    this.#source = source;
    this.#block = asCallback('defer()', block);
    this.#fallback = options.fallback;
  }

  get finished(): readonly Part[] | undefined {
    return this.hasError ? undefined : this.#printed;
  }

  read(lane: Lane): readonly Part[] | undefined {
    return this.#printed ?? this.waitFor(lane);
  }

  isEmpty(lane: Lane): boolean | undefined {
    // A fallback that is sent counts as content.
    const maySwap = this.#fallback !== undefined && lane.isSending && this.site.page.maySwap;
    return !this.#printed && maySwap ? false : isEmpty(this.read(lane), lane);
  }

  /** What its calls did is taken back, since the content that replaces it will do the same. */
  fallback(): Run[] | undefined {
    if (this.#fallback === undefined) return undefined;
    const scope = IN_FALLBACK.set(true, this.inside.scope);
    scope.mayLeaveHoles = false;
    return this.site.printAside(this.#fallback, { scope }) as Run[];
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
    if (this.isWanted) this.#printed = this.site.print(content, this.inside);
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
