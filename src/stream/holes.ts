// What features build on: they place holes, and capture what content prints. They see no offset.
import { writeScoped, writeWhole } from '../core/elements/scoped.ts';
import { ScopeKey } from '../core/scope-key.ts';
import { enter, INDENT, leaveElement, out, type Scope, surroundings } from '../core/state.ts';
import { pullMarksTo } from '../core/tape/marks.ts';
import { discountFrom, offset, pinnedOffset, printedSize } from '../core/tape/tape.ts';
import { textOf } from '../core/tape/text-reader.ts';
import { CallSite } from './call-site.ts';
import { openPage } from './finisher.ts';
import { currentPage } from './page.ts';
import { type Hole, isRun, type Part, placeHole, takeParts, writeParts } from './parts.ts';

export { type CallSite, isBelowWait } from './call-site.ts';
export { openPage } from './finisher.ts';
export type { Lane } from './lane.ts';
export { type Hole, isEmpty, NOTHING, type Part, placeHole } from './parts.ts';

/** The place of a call that is made now. */
export function callSite(): CallSite {
  return new CallSite(openPage());
}

/** A hole that holds what was printed for it. */
export interface Holder extends Hole {
  parts: readonly Part[] | undefined;
}

/** A holder may be moved or left out, so what is inside it stands in a place of its own. */
const HOLDER: ScopeKey<Holder> = /* @__PURE__ */ new ScopeKey('place');

/** Prints `content` now, into a hole. Outside the wanted fragment, the hole gets none of it. */
export function placeAround(holder: Holder, content: unknown): void {
  const scope = HOLDER.set(holder);
  writeWhole(out.scope, () => {
    const edit = placeHole(holder);
    writeScoped(scope, content);
    if (!scope.search)
      edit.content = { end: pinnedOffset(), take: (parts) => (holder.parts = parts) };
  });
}

/** Prints content that does not count as printed, so the block around it may still return its own. */
export function printQuietly(content: unknown): void {
  const [start, size] = [offset(), printedSize()];
  writeWhole(out.scope, content);
  discountFrom(start, size);
}

/** Prints content, and gives what it printed. That is not indented, and cannot change the tag around it. */
export function printKeeping(scope: Scope, content: unknown): Part[] {
  const [outer, start, size] = [surroundings(), offset(), printedSize()];
  try {
    out.scope = scope;
    out.mode &= ~INDENT;
    leaveElement();
    writeWhole(out.scope, content);
  } finally {
    enter(outer);
  }
  const hasPrinted = printedSize() !== size;
  const parts = takeParts(currentPage(), start);
  pullMarksTo(start);
  writeParts(currentPage(), parts);
  if (!hasPrinted) discountFrom(start, size);
  return parts;
}

export function isFinished(parts: readonly Part[]): boolean {
  return parts.every(isRun);
}

/** The HTML of some parts, between those of their holes that are not `finished`. */
export function* piecesOf(parts: readonly Part[]): Iterable<string | Hole> {
  for (const part of parts) {
    if (isRun(part)) yield textOf([part]);
    else if (part.finished) yield* piecesOf(part.finished);
    else yield part;
  }
}
