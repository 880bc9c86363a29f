// Reads and closes whatever `each` is given.
import { describe, fail } from '../core/errors.ts';

export type Items<T> = AsyncIterable<T> | Iterable<T>;

interface NodeStream {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
}

function ignore(): void {}

function has(value: unknown, ...methods: PropertyKey[]): boolean {
  return methods.every((name) => typeof Object(value)[name] === 'function');
}

/** A Web stream's own iterator would not cancel it until the read in progress had ended. */
function iteratorOfStream<T>(stream: ReadableStream<T>): AsyncIterator<T> {
  const reader = stream.getReader();
  return {
    async next() {
      const step = await reader.read();
      if (step.done) reader.releaseLock();
      return step as IteratorResult<T>;
    },
    async return() {
      await reader.cancel();
      reader.releaseLock();
      return { done: true, value: undefined };
    },
  };
}

function iteratorOf<T>(items: Items<T>): AsyncIterator<T> | Iterator<T> {
  if (has(items, 'getReader', 'cancel')) return iteratorOfStream(items as ReadableStream<T>);
  const iterate = Object(items)[Symbol.asyncIterator] ?? Object(items)[Symbol.iterator];
  return (
    iterate?.call(items) ??
    fail('INVALID_CONTENT', `each() takes an iterable, not ${describe(items)}.`)
  );
}

export class Cursor<T> {
  readonly #items: Items<T>;
  #iterator: AsyncIterator<T> | Iterator<T> | undefined;

  constructor(items: Items<T>) {
    this.#items = items;
  }

  next(): IteratorResult<T> | Promise<IteratorResult<T>> {
    this.#iterator ??= iteratorOf(this.#items);
    return this.#iterator.next();
  }

  /** Works before the first item, and while one is awaited. A failure here would hide the cause. */
  close(): void {
    this.#close().catch(ignore);
  }

  async #close(): Promise<unknown> {
    const items = this.#items;
    // An iterator that is a generator runs no clean-up before its first item, or while it waits.
    if (has(items, 'pipe', 'on', 'destroy')) {
      const stream = items as unknown as NodeStream;
      stream.on('error', ignore);
      return stream.destroy();
    }
    if (!this.#iterator && has(items, Symbol.asyncIterator, Symbol.asyncDispose))
      return (items as unknown as AsyncDisposable)[Symbol.asyncDispose]();
    return (this.#iterator ?? iteratorOf(items)).return?.();
  }
}
