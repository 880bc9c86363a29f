import { decode } from '../core/output/primitives.ts';
import { CallSite } from './call-site.ts';
import type { Lane } from './lane.ts';
import type { Page } from './page.ts';
import { type Bytes, concat, type Hole, type Part, sizeOf, takeParts } from './parts.ts';
import { Reader } from './reader.ts';

/** A script, a style or a groomed element that has holes, and is finished once they are filled. */
export class Postponed implements Hole {
  readonly site: CallSite;
  readonly #parts: Part[];
  readonly #finish: (html: string) => void;
  /** A groom runs once, so it is left until the rest of a whole page has come to rest. */
  readonly #isGroomed: boolean;
  #progress: { reader: Reader; chunks: Bytes[]; held: number; isFinal: boolean } | undefined;
  #final: readonly Part[] | undefined;

  /** Takes the output from `start` on. */
  constructor(page: Page, start: number, finish: (html: string) => void, isGroomed: boolean) {
    this.site = new CallSite(page);
    this.#parts = takeParts(page, start);
    this.#finish = finish;
    this.#isGroomed = isGroomed;
  }

  isEmpty(): boolean {
    return false;
  }

  read(lane: Lane): readonly Part[] | undefined {
    if (this.#final) return this.#final;
    const { isSending } = lane;
    if (this.#isGroomed && !isSending && !lane.mayGroom) {
      lane.hasSkippedGroom = true;
      return this.#parts;
    }
    const isFinal = isSending || this.#isGroomed;
    if (!this.#progress?.isFinal && this.#progress?.reader.lane !== lane)
      this.#progress = { reader: new Reader(this.#parts, lane), chunks: [], held: 0, isFinal };
    const progress = this.#progress;
    progress.reader.lane = lane;
    lane.isSending = isFinal;
    progress.held += progress.reader.readAll(progress.chunks);
    lane.isSending = isSending;
    if (!progress.reader.isDone) return undefined;
    this.#progress = undefined;
    const { page } = this.site;
    page.release(progress.held);
    const html = decode(concat(progress.chunks));
    const printed = this.site.print(() => this.#finish(html));
    if (isFinal) this.#final = printed;
    else page.hold(progress.held - sizeOf(printed));
    return printed;
  }
}
