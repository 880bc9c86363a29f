import { startOf, withBlockOptions } from '../core/elements/options.ts';
import { runPass } from '../core/elements/render.ts';
import { isEdited, takeBytes, takeText } from '../core/output/edits.ts';
import { takeWanted } from './call-site.ts';
import { PageFinisher } from './finisher.ts';
import { type Bytes, concat, type Hole } from './parts.ts';
import type { Reader } from './reader.ts';
import { type AsyncRenderOptions, Session } from './session.ts';
import { Swaps } from './swaps.ts';

/** A render that can wait. Making one prints all that needs no data, and starts every wait. */
export class Rendering {
  /** The page, if it had nothing to wait for. */
  readonly finished: Bytes | undefined;
  /** The page in place of `finished`, where text was wanted and could be taken without a copy. */
  readonly text: string | undefined;
  readonly #session: Session;
  readonly #finisher: PageFinisher;
  /** A page without holes needs none. */
  readonly #reader: Reader | undefined;
  readonly #nonce: string | undefined;
  #swaps: Swaps | undefined;
  #isSent = false;

  constructor(content: unknown, given?: AsyncRenderOptions, wanted: 'bytes' | 'text' = 'bytes') {
    const options = withBlockOptions(content, given);
    const session = new Session(options, true);
    const start = startOf(options);
    const { render, search } = start.scope;
    this.#session = session;
    this.#finisher = new PageFinisher(session, render);
    this.#nonce = render.nonce;
    try {
      const take = wanted === 'text' ? takeText : takeBytes;
      const taken = runPass(start, content, (origin) =>
        search || isEdited(origin) || !session.agenda.isEmpty
          ? takeWanted(session, origin)
          : take(origin),
      );
      if (Array.isArray(taken)) {
        this.#reader = this.#finisher.begin(taken, (...met) => this.#detour(...met));
        this.finished = this.#finisher.readWhole(this.#reader);
      } else {
        this.#finisher.end();
        if (typeof taken === 'string') this.text = taken;
        else this.finished = taken;
      }
    } catch (error) {
      this.abort(error);
      throw error;
    }
  }

  abort(reason: unknown): void {
    this.#session.fail(reason);
  }

  /** The page in order, once all of it has come. */
  whole(): Promise<Bytes> {
    this.#session.isReadWhole = true;
    return this.#until(() => this.finished ?? this.#finisher.readWhole(this.#reader as Reader));
  }

  /** The next chunk of the stream, as soon as there is one; undefined at its end. */
  async next(): Promise<Bytes | undefined> {
    const [session, reader] = [this.#session, this.#reader];
    if (this.#isSent) return undefined;
    session.agenda.isStreamed = true;
    const chunk = await this.#until(() => {
      if (this.finished || !reader) {
        this.#isSent = true;
        return this.finished;
      }
      const chunks = this.#finisher.takeRead();
      session.release(reader.read(chunks));
      this.#swaps?.read(reader, chunks);
      this.#isSent = reader.isDone && (this.#swaps?.isDone ?? true);
      if (this.#isSent) this.#finisher.end();
      return chunks.length || this.#isSent ? concat(chunks) : undefined;
    });
    return chunk.length ? chunk : undefined;
  }

  /** Tries `read` each time that something may have changed. */
  async #until(read: () => Bytes | undefined): Promise<Bytes> {
    const session = this.#session;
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
    if (!this.#session.maySwap || !hole.fallback || !this.#session.agenda.isStreamed)
      return undefined;
    this.#swaps ??= new Swaps(this.#session, this.#nonce);
    return this.#swaps.detour(hole, reader);
  }
}
