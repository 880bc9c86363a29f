import { startOf, withBlockOptions } from '../core/elements/options.ts';
import { runPass } from '../core/elements/render.ts';
import { editsFrom, isEdited } from '../core/tape/edits.ts';
import { type Bytes, readBytes } from '../core/tape/read.ts';
import { type Read, readFrom } from '../core/tape/take.ts';
import type { Run } from '../core/tape/tape.ts';
import { PageFinisher } from './finisher.ts';
import { Lane } from './lane.ts';
import { type Hole, HoleEdit } from './parts.ts';
import { Reader } from './reader.ts';
import { type AsyncRenderOptions, requireWaitOptions } from './session.ts';
import { Swaps } from './swaps.ts';

/** A render that can wait. Making one prints all that needs no data, and starts every wait. */
export class Rendering<Whole = Bytes> {
  /** The page, if it had nothing to wait for. */
  readonly finished: Whole | undefined;
  readonly #read: Read<Whole>;
  readonly #page: PageFinisher;
  /** A stream's. */
  #reader: Reader | undefined;
  #swaps: Swaps | undefined;
  #isSent = false;

  constructor(
    content: unknown,
    given?: AsyncRenderOptions,
    read = readBytes as Read<unknown> as Read<Whole>,
  ) {
    const options = withBlockOptions(content, given);
    requireWaitOptions(options);
    const start = startOf(options);
    const page = new PageFinisher(start.scope.render, options);
    this.#page = page;
    this.#read = read;
    try {
      const taken = runPass(start, content, (origin) => {
        const hasHoles =
          isEdited(origin) && editsFrom(origin).some((edit) => edit instanceof HoleEdit);
        if (hasHoles || start.scope.search) return page.takePage(origin) as undefined;
        return readFrom(origin, read);
      });
      if (taken !== undefined) page.end();
      this.finished = taken ?? page.readWhole(read);
    } catch (error) {
      this.abort(error);
      throw error;
    }
  }

  abort(reason: unknown): void {
    this.#page.startedSession?.fail(reason);
  }

  /** The page in order, once all of it has come. */
  whole(): Promise<Whole> {
    this.#page.session.isReadWhole = true;
    return this.#until(() => this.finished ?? this.#page.readWhole(this.#read));
  }

  /** The next chunk of the stream, as soon as there is one; undefined at its end. */
  async next(this: Rendering): Promise<Bytes | undefined> {
    if (this.#isSent) return undefined;
    this.#isSent = !!this.finished;
    const chunk = this.finished ?? (await this.#until(() => this.#readChunk()));
    return chunk.length ? chunk : undefined;
  }

  #readChunk(): Bytes | undefined {
    const page = this.#page;
    this.#reader ??= new Reader(
      page.handOver(),
      new Lane(page, true),
      page.maySwap ? (hole, reader) => this.#detour(hole, reader) : undefined,
    );
    const chunks: Run[] = [];
    page.release(this.#reader.read(chunks));
    this.#swaps?.read(this.#reader, chunks);
    this.#isSent = this.#reader.isDone && (this.#swaps?.isDone ?? true);
    if (this.#isSent) page.end(this.#reader.lane);
    return chunks.length || this.#isSent
      ? readBytes(chunks, page.render, Number.POSITIVE_INFINITY)
      : undefined;
  }

  /** Tries `read` each time that something may have changed. */
  async #until<T>(read: () => T | undefined): Promise<T> {
    const { session } = this.#page;
    try {
      for (;;) {
        if (session.failure) throw session.failure.error;
        const result = read();
        if (result !== undefined) return result;
        await new Promise<void>((resolve) => session.onWake(resolve));
      }
    } catch (error) {
      this.abort(error);
      throw error;
    }
  }

  #detour(hole: Hole, reader: Reader): readonly Run[] | undefined {
    if (!hole.fallback) return undefined;
    this.#swaps ??= new Swaps(this.#page);
    return this.#swaps.detour(hole, reader);
  }
}
