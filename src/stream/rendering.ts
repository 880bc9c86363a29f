import { startOf, withBlockOptions } from '../core/elements/options.ts';
import { runPass } from '../core/elements/render.ts';
import { isEdited, takeBytes, takeText } from '../core/output/edits.ts';
import { PageFinisher } from './finisher.ts';
import { Lane } from './lane.ts';
import { type Bytes, concat, type Hole } from './parts.ts';
import { Reader } from './reader.ts';
import { type AsyncRenderOptions, requireWaitOptions } from './session.ts';
import { Swaps } from './swaps.ts';

/** A render that can wait. Making one prints all that needs no data, and starts every wait. */
export class Rendering {
  /** The page, if it had nothing to wait for. */
  readonly finished: Bytes | undefined;
  /** The page in place of `finished`, where text was wanted and could be taken without a copy. */
  readonly text: string | undefined;
  readonly #page: PageFinisher;
  /** A stream's. */
  #reader: Reader | undefined;
  #swaps: Swaps | undefined;
  #isSent = false;

  constructor(content: unknown, given?: AsyncRenderOptions, wanted: 'bytes' | 'text' = 'bytes') {
    const options = withBlockOptions(content, given);
    requireWaitOptions(options);
    const start = startOf(options);
    const page = new PageFinisher(start.scope.render, options);
    this.#page = page;
    try {
      const taken = runPass(start, content, (origin) => {
        if (start.scope.search || isEdited(origin)) return page.takePage(origin) as undefined;
        return wanted === 'text' ? takeText(origin) : takeBytes(origin);
      });
      if (taken !== undefined) page.end();
      if (typeof taken === 'string') this.text = taken;
      else this.finished = taken ?? page.readWhole();
    } catch (error) {
      this.abort(error);
      throw error;
    }
  }

  abort(reason: unknown): void {
    this.#page.startedSession?.fail(reason);
  }

  /** The page in order, once all of it has come. */
  whole(): Promise<Bytes> {
    this.#page.session.isReadWhole = true;
    return this.#until(() => this.finished ?? this.#page.readWhole());
  }

  /** The next chunk of the stream, as soon as there is one; undefined at its end. */
  async next(): Promise<Bytes | undefined> {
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
    const chunks: Bytes[] = [];
    page.release(this.#reader.read(chunks));
    this.#swaps?.read(this.#reader, chunks);
    this.#isSent = this.#reader.isDone && (this.#swaps?.isDone ?? true);
    if (this.#isSent) page.end(this.#reader.lane);
    return chunks.length || this.#isSent ? concat(chunks) : undefined;
  }

  /** Tries `read` each time that something may have changed. */
  async #until(read: () => Bytes | undefined): Promise<Bytes> {
    const { session } = this.#page;
    try {
      for (;;) {
        if (session.failure) throw session.failure.error;
        const bytes = read();
        if (bytes) return bytes;
        await new Promise<void>((resolve) => session.onWake(resolve));
      }
    } catch (error) {
      this.abort(error);
      throw error;
    }
  }

  #detour(hole: Hole, reader: Reader): readonly Bytes[] | undefined {
    if (!hole.fallback) return undefined;
    this.#swaps ??= new Swaps(this.#page);
    return this.#swaps.detour(hole, reader);
  }
}
