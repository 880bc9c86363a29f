// What the core asks of a render that has holes.
import { requireFragments } from '../core/elements/render.ts';
import { offset } from '../core/output/buffer.ts';
import { editsFrom } from '../core/output/edits.ts';
import { pullMarksTo } from '../core/output/marks.ts';
import { out, type Render } from '../core/state.ts';
import { AT_END, BEFORE_READING } from './agenda.ts';
import { startParts, takeWanted } from './call-site.ts';
import { Lane } from './lane.ts';
import { PAGE_START } from './parser-state.ts';
import { type Bytes, concat, HoleEdit, type Part, placeHole } from './parts.ts';
import { Postponed } from './postponed.ts';
import { type Detour, NEWLINE_GUARD, Reader } from './reader.ts';
import { currentSession, Session, type SessionFinisher } from './session.ts';

export class PageFinisher implements SessionFinisher {
  readonly session: Session;
  readonly #render: Render;
  readonly #chunks: Bytes[] = [];

  constructor(session: Session, render: Render) {
    this.session = session;
    this.#render = render;
    render.finisher = this;
  }

  postpone(start: number, finish: (html: string) => void): boolean {
    if (!editsFrom(start).some((edit) => edit instanceof HoleEdit)) return false;
    placeHole(new Postponed(this.session, start, finish));
    return true;
  }

  checkStart(contentStart: number, isVoid: boolean): boolean {
    if (isVoid) {
      const quiet = editsFrom(contentStart).filter((edit) => (edit as HoleEdit).isQuiet);
      return quiet.length === offset() - contentStart;
    }
    if (!out.scope.search) placeHole(NEWLINE_GUARD, contentStart - 1);
    return true;
  }

  takePage(origin: number): Bytes {
    const parts = takeWanted(this.session, origin);
    // The passes that follow start here too, and must not undo them.
    pullMarksTo(origin);
    return this.readWhole(this.begin(parts)) as Bytes;
  }

  /** Starts the waits of the first pass, and gives the page's reader. */
  begin(parts: readonly Part[], detour?: Detour): Reader {
    startParts(this.session, parts, PAGE_START);
    return new Reader(parts, new Lane(this.session), detour);
  }

  /** The whole page, unless data is still awaited. */
  readWhole(reader: Reader): Bytes | undefined {
    const { session } = this;
    while (!session.pending && session.agenda.runOne(BEFORE_READING));
    if (session.pending) return undefined;
    reader.readAll(this.#chunks);
    if (!reader.isDone) return undefined;
    this.end();
    return concat(this.takeRead());
  }

  /** What `readWhole` read before it met a wait. */
  takeRead(): Bytes[] {
    return this.#chunks.splice(0);
  }

  end(): void {
    const { search } = this.#render;
    if (search) requireFragments(search);
    this.session.agenda.run(AT_END);
    this.session.end();
  }
}

/** The render's session. One that cannot wait gets it here. */
export function openSession(): Session {
  const { render } = out.scope;
  return currentSession() ?? new PageFinisher(new Session(render, false), render).session;
}
