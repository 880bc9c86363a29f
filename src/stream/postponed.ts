import type { Run } from '../core/tape/tape.ts';
import { textOf } from '../core/tape/text-reader.ts';
import { CallSite } from './call-site.ts';
import type { Lane } from './lane.ts';
import type { Page } from './page.ts';
import { type Hole, type Part, sizeOf } from './parts.ts';
import { Reader } from './reader.ts';

/** A script, a style or a groomed element that has holes, and is finished once they are filled. */
export class Postponed implements Hole {
  readonly site: CallSite;
  readonly #parts: Part[];
  readonly #finish: (html: string) => void;
  /** A groom runs once, so it is left until the rest of a whole page has come to rest. */
  readonly #isGroomed: boolean;
  #progress: { reader: Reader; chunks: Run[]; held: number; isFinal: boolean } | undefined;
  #final: readonly Part[] | undefined;

  constructor(page: Page, parts: Part[], finish: (html: string) => void, isGroomed: boolean) {
    this.site = new CallSite(page);
    this.#parts = parts;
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
    const html = textOf(progress.chunks);
    const printed = this.site.print(() => this.#finish(html));
    if (isFinal) this.#final = printed;
    else page.hold(progress.held - sizeOf(printed));
    return printed;
  }
}
