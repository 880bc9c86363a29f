// What the core asks of a render that has holes.
import { requireFragments } from '../core/elements/render.ts';
import { checkSize, offset } from '../core/output/buffer.ts';
import { editsFrom } from '../core/output/edits.ts';
import { type Finisher, out, type Render } from '../core/state.ts';
import { takeWanted } from './call-site.ts';
import { Lane } from './lane.ts';
import { currentPage, Page } from './page.ts';
import { type Bytes, concat, HoleEdit, NOTHING, type Part, placeHole, sizeOf } from './parts.ts';
import { Postponed } from './postponed.ts';
import { NEWLINE_GUARD, Reader } from './reader.ts';
import type { WaitOptions } from './session.ts';

export class PageFinisher extends Page implements Finisher {
  /** What the first pass printed. */
  parts: readonly Part[] = NOTHING;
  /** A reading that has met a wait. */
  #paused: { reader: Reader; chunks: Bytes[]; changes: number } | undefined;
  #mayGroom = false;

  constructor(render: Render, waitOptions?: WaitOptions) {
    super(render, waitOptions);
    render.finisher = this;
  }

  postpone(start: number, finish: (html: string) => void, isGroomed: boolean): boolean {
    if (!editsFrom(start).some((edit) => edit instanceof HoleEdit)) return false;
    placeHole(new Postponed(this, start, finish, isGroomed));
    return true;
  }

  checkStart(contentStart: number, isVoid: boolean): boolean {
    if (isVoid) {
      const quiet = editsFrom(contentStart).filter((edit) => (edit as HoleEdit).hole?.isQuiet);
      return quiet.length === offset() - contentStart;
    }
    if (!out.scope.search) placeHole(NEWLINE_GUARD, contentStart - 1);
    return true;
  }

  takePage(origin: number): void {
    this.parts = takeWanted(this, origin);
  }

  /** The whole page, unless data is still awaited. Reading may print, so it goes on until that changes nothing. */
  readWhole(): Bytes | undefined {
    while (!this.startedSession?.pending) {
      this.#paused ??= {
        reader: new Reader(this.parts, new Lane(this, false)),
        chunks: [],
        changes: this.changes,
      };
      const { reader, chunks, changes } = this.#paused;
      reader.lane.mayGroom = this.#mayGroom;
      reader.readAll(chunks);
      if (!reader.isDone) return undefined;
      this.#paused = undefined;
      if (changes !== this.changes) continue;
      this.#mayGroom = reader.lane.hasSkippedGroom;
      if (this.#mayGroom) continue;
      checkSize(sizeOf(chunks), this.render.maxBytes);
      this.end(reader.lane);
      return concat(chunks);
    }
    return undefined;
  }

  /** Gives up the page's parts, for a stream that lets go of each as it is sent. */
  handOver(): readonly Part[] {
    const { parts } = this;
    this.parts = NOTHING;
    this.#paused = undefined;
    return parts;
  }

  end(reading?: Lane): void {
    const { search } = this.render;
    if (search) requireFragments(search);
    this.runEndings(reading);
    this.startedSession?.end();
  }
}

/** The render's page. One that cannot wait gets it here. */
export function openPage(): Page {
  return currentPage() ?? new PageFinisher(out.scope.render);
}
