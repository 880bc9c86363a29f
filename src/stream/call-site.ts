import { enclosingTag } from '../core/attributes/open-tag.ts';
import { writeContent } from '../core/elements/content.ts';
import { markBoundary, setLine } from '../core/elements/indent.ts';
import type { Start } from '../core/elements/options.ts';
import { runPass } from '../core/elements/render.ts';
import { errorHooks } from '../core/error-hooks.ts';
import { failTooDeep } from '../core/errors.ts';
import { ScopeKey } from '../core/scope-key.ts';
import { INDENT, out, type Scope, type Search, surroundings, XML } from '../core/state.ts';
import { editsFrom, Placeholder, release } from '../core/tape/edits.ts';
import { marks, noteEffect, undoMarks } from '../core/tape/marks.ts';
import { offset } from '../core/tape/tape.ts';
import { currentPage, type Page } from './page.ts';
import { type Hole, HoleEdit, type Part, placeHole, takeParts } from './parts.ts';

/** Holds a fragment that is being looked for. */
export class Found extends Placeholder {
  readonly #write: () => void;

  constructor(write: () => void) {
    super();
    this.#write = write;
  }

  write(): void {
    this.#write();
  }
}

/** Leaves only the fragments that were found, and the holes that may print more of that name. */
function keepFragments(search: Search, origin: number): void {
  const edits = editsFrom(origin);
  release(origin);
  search.hasFound ||= edits.some((edit) => edit instanceof Found);
  for (const edit of edits) {
    if (edit instanceof Found) edit.write();
    else if (edit instanceof HoleEdit) placeHole(edit.hole);
  }
}

/** Takes a pass's output, or what is wanted of it while a fragment is looked for. */
export function takeWanted(page: Page, origin: number): Part[] {
  if (out.scope.search) keepFragments(out.scope.search, origin);
  return takeParts(page, origin, true);
}

/** In content that is printed later, the call that it is printed for. */
const OUTER_SITE: ScopeKey<CallSite> = /* @__PURE__ */ new ScopeKey('place');

/** Whether a wait stands above this place, or around it. Calls here then run out of page order. */
export function isBelowWait(): boolean {
  return !!(OUTER_SITE.get() ?? currentPage())?.isBelowWait;
}

let count = 0;

/** Where a call was made. What it prints later, it prints under the rules that held there. */
export class CallSite {
  readonly page: Page;
  readonly around: Start = surroundings();
  /** A wait stands above what it prints next. */
  isBelowWait: boolean;
  readonly #outer = OUTER_SITE.get();
  readonly #depth: number = this.#outer ? this.#outer.#depth + 1 : 0;
  readonly #index = count++;
  #isInHead = false;

  constructor(page: Page) {
    this.page = page;
    this.isBelowWait = (this.#outer ?? page).isBelowWait;
  }

  /** Negative if it stands above the other. A call in later content stands where that content's own call does. */
  compare(other: CallSite): number {
    if (this.#outer === other.#outer) return this.#index - other.#index;
    const lead = this.#depth - other.#depth;
    const own = lead < 0 ? this : (this.#outer as CallSite);
    return own.compare(lead > 0 ? other : (other.#outer as CallSite)) || lead;
  }

  noteWait(): void {
    const outer = this.#outer ?? this.page;
    if (!outer.isBelowWait) noteEffect({ undo: () => (outer.isBelowWait = false) });
    this.isBelowWait = outer.isBelowWait = true;
  }

  /** Leaves a hole that is indented in a head, where white space never shows. */
  placeOnLines(hole: Hole): void {
    this.#isInHead = (out.mode & (INDENT | XML)) === INDENT && enclosingTag()?.name === 'head';
    placeHole(hole);
    if (!this.#isInHead) return;
    markBoundary();
    out.broken = true;
  }

  /** The scope of what it prints later, if that prints in the place of `scope`. */
  innerScope(scope: Scope = this.around.scope, sentTag?: object): Scope {
    const inner = OUTER_SITE.set(this, scope);
    inner.ofCall = this.around.scope.ofCall;
    inner.sentTag = sentTag;
    return inner;
  }

  /** Prints content in a pass of its own. `start` says how that differs from the call. */
  print<T = Part[]>(
    content: unknown,
    start: Partial<Start> = {},
    take = (origin: number) => takeWanted(this.page, origin) as T,
  ): T {
    const { around } = this;
    const {
      scope = this.innerScope(),
      mode = around.mode,
      nestingRoom = around.nestingRoom,
    } = start;
    const frame = 'frame' in start ? start.frame : around.frame;
    const write = (): void => {
      if (nestingRoom === 0) failTooDeep();
      // What stands before the hole may be text.
      setLine(this.#isInHead ? offset() : -1, this.#isInHead);
      writeContent(content);
    };
    return runPass(
      { scope, mode, nestingRoom: nestingRoom - 1, frame, room: around.room, level: around.level },
      frame ? () => errorHooks.around(write) : write,
      take,
    );
  }

  /** As `print`, for content that is no part of the page. What its calls did is taken back. */
  printAside(content: unknown, start: Partial<Start>): Part[] {
    const marked = marks.length;
    return this.print(content, start, (origin) => {
      const parts = takeParts(this.page, origin);
      undoMarks(marked);
      return parts;
    });
  }
}
