// What the core asks of a render that has holes.
import { requireFragments } from '../core/elements/render.ts';
import { type Finisher, out, type Render } from '../core/state.ts';
import { editsFrom } from '../core/tape/edits.ts';
import type { Read } from '../core/tape/take.ts';
import type { Run } from '../core/tape/tape.ts';
import { takeWanted } from './call-site.ts';
import { Lane } from './lane.ts';
import { currentPage, Page } from './page.ts';
import { HoleEdit, NOTHING, type Part, placeHole, takeParts } from './parts.ts';
import { Postponed } from './postponed.ts';
import { Reader } from './reader.ts';
import type { WaitOptions } from './session.ts';

export class PageFinisher extends Page implements Finisher {
  /** What the first pass printed. */
  parts: readonly Part[] = NOTHING;
  /** A reading that has met a wait. */
  #paused: { reader: Reader; chunks: Run[]; changes: number } | undefined;
  #mayGroom = false;

  constructor(render: Render, waitOptions?: WaitOptions) {
    super(render, waitOptions);
    render.finisher = this;
  }

  takeIfUnfinished(start: number): ReturnType<Finisher['takeIfUnfinished']> {
    if (!editsFrom(start).some((edit) => edit instanceof HoleEdit)) return undefined;
    const parts = takeParts(this, start);
    return (finish, isGroomed) => void placeHole(new Postponed(this, parts, finish, isGroomed));
  }

  takePage(origin: number): void {
    this.parts = takeWanted(this, origin);
  }

  /** The whole page, unless data is still awaited. Reading may print, so it goes on until that changes nothing. */
  readWhole<T>(read: Read<T>): T | undefined {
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
      const whole = read(chunks, this.render);
      this.end(reader.lane);
      return whole;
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
