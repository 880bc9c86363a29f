import { writeContent } from '../core/elements/content.ts';
import { setLine } from '../core/elements/indent.ts';
import type { Start } from '../core/elements/options.ts';
import { runPass } from '../core/elements/render.ts';
import { errorHooks } from '../core/error-hooks.ts';
import { failTooDeep } from '../core/errors.ts';
import { editsFrom, release } from '../core/output/edits.ts';
import { copyOfScope, INDENT, out, type Scope, type Search, surroundings } from '../core/state.ts';
import { AFTER_PASS, SETTLED } from './agenda.ts';
import { nextInOrder, OUTER_ORDER, type PageOrder } from './page-order.ts';
import type { ParserState } from './parser-state.ts';
import {
  dropHoles,
  HoleEdit,
  openHoles,
  type Part,
  placeHole,
  sizeOf,
  takeParts,
} from './parts.ts';
import { currentSection, type Section } from './section.ts';
import type { Session } from './session.ts';

/** Takes what was printed since `origin`, and counts its bytes as held by the session. */
export function takeHeld(session: Session, origin: number): Part[] {
  const parts = takeParts(origin);
  try {
    session.hold(sizeOf(parts));
  } catch (error) {
    dropHoles(parts);
    throw error;
  }
  return parts;
}

/** Leaves only the fragments that were found, and the holes that may print more of that name. */
function keepFragments(search: Search, origin: number): void {
  const edits = editsFrom(origin);
  release(origin);
  search.hasFound ||= edits.some((edit) => edit.isSelected);
  for (const edit of edits) {
    const hole = edit instanceof HoleEdit && edit.hole;
    if (edit.isSelected) edit.write();
    else if (hole && !hole.isLazy) placeHole(hole);
  }
}

/** Takes a pass's output, or what is wanted of it while a fragment is looked for. */
export function takeWanted(session: Session, origin: number): Part[] {
  if (out.scope.search) keepFragments(out.scope.search, origin);
  return takeHeld(session, origin);
}

/** Ends a pass: does what it left on the agenda, and starts its waits. */
export function startParts({ agenda }: Session, parts: readonly Part[], state: ParserState): void {
  agenda.run(AFTER_PASS);
  openHoles(parts, state);
  agenda.run(SETTLED);
}

/** How content that is printed later differs from its call. */
export type Changes = Pick<Start, 'scope'> & Partial<Pick<Start, 'mode' | 'nestingRoom' | 'frame'>>;

/** Where a call was made. What it prints later, it prints under the rules that held there. */
export class CallSite {
  readonly session: Session;
  readonly order: PageOrder = nextInOrder();
  readonly section: Section | undefined = currentSection();
  readonly around: Start = surroundings();

  constructor(session: Session) {
    this.session = session;
  }

  /** The scope of what it prints later. */
  innerScope(sentTag?: object, order: PageOrder = this.order): Scope {
    const scope = copyOfScope(this.around.scope);
    scope.sentTag = sentTag;
    return OUTER_ORDER.set(order, scope);
  }

  unindent(): void {
    this.around.mode &= ~INDENT;
  }

  /** Prints content in a pass of its own. */
  print<T = Part[]>(
    content: unknown,
    changes: Changes,
    take = (origin: number) => takeWanted(this.session, origin) as T,
  ): T {
    const { around } = this;
    const { scope, mode = around.mode, nestingRoom = around.nestingRoom } = changes;
    const frame = 'frame' in changes ? changes.frame : around.frame;
    const start = {
      scope,
      mode,
      nestingRoom: nestingRoom - 1,
      frame,
      room: around.room,
      level: around.level,
    };
    const write = (): void => {
      if (nestingRoom === 0) failTooDeep();
      // What stands before the hole may be text.
      setLine(-1, false);
      writeContent(content);
    };
    return runPass(start, start.frame ? () => errorHooks.around(write) : write, take);
  }
}
