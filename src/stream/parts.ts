// Output as a list of finished runs and holes, whose content is printed later.

import { markBoundary } from '../core/elements/indent.ts';
import { fail } from '../core/errors.ts';
import { INDENT, out } from '../core/state.ts';
import { assemble, copyOf } from '../core/tape/assemble.ts';
import { type Edit, editsFrom, Placeholder, release } from '../core/tape/edits.ts';
import { noteEffect } from '../core/tape/marks.ts';
import { LOOSE, type Site } from '../core/tape/site.ts';
import { offset, type Run, writeRun } from '../core/tape/tape.ts';
import type { Lane } from './lane.ts';
import type { Page } from './page.ts';

export type Part = Run | Hole;

export const NOTHING: readonly Part[] = [];

export interface Hole {
  /** The place for which it prints. */
  readonly site?: { readonly around: { mode: number } };
  /** It may stay empty, and so does not count as printed. */
  readonly isQuiet?: boolean;
  /** All that it prints, once that is final and owes nothing to the rest of the page. */
  readonly finished?: readonly Part[] | undefined;
  /** What stands here. It may be asked again. If it has to wait, it tells the lane when to. */
  read(lane: Lane): readonly Part[] | undefined;
  /** What `read` gave is on its way, and cannot change. True if more is to follow. */
  send?(lane: Lane): boolean | undefined;
  /** For a hole that can tell sooner than it can be read. */
  isEmpty?(lane: Lane): boolean | undefined;
  /** What to show while it is sent out of order. */
  fallback?(): readonly Run[] | undefined;
}

/** Stands before a hole that starts a `pre` or a `textarea`, where a parser would drop a newline. */
export const NEWLINE_GUARD: Hole = { read: () => NOTHING };

export class HoleEdit extends Placeholder {
  readonly hole: Hole;
  isGuarded = false;
  /** Set if the output after it, up to the offset `end`, is its content. */
  content: { readonly end: number; take(parts: Part[]): void } | undefined;

  constructor(hole: Hole) {
    super();
    this.hole = hole;
  }

  guardNewline(): boolean {
    this.isGuarded = true;
    return true;
  }

  write(): void {
    failCannotWait('This content');
  }

  unindent(): void {
    if (this.hole.site) this.hole.site.around.mode &= ~INDENT;
  }
}

export function isRun(part: Part): part is Run {
  return 'entries' in part;
}

/** Reads up to the first thing that prints. Undefined if that has to wait. */
export function isEmpty(parts: readonly Part[] | undefined, lane: Lane): boolean | undefined {
  if (!parts) return undefined;
  for (const part of parts) {
    if (isRun(part)) return false;
    const verdict = part.isEmpty ? part.isEmpty(lane) : isEmpty(part.read(lane), lane);
    if (!verdict) return verdict;
  }
  return true;
}

export function failCannotWait(what: string): never {
  return fail(
    'CANNOT_WAIT',
    `${what} has to wait, which render, renderBytes, capture and a fallback cannot. Use renderAsync or renderStream.`,
  );
}

export function placeHole(hole: Hole): HoleEdit {
  const edit = new HoleEdit(hole);
  edit.place(LOOSE[0] as Site, hole.isQuiet ? '' : ' ');
  if (hole.isQuiet && out.boundary === edit.start) markBoundary();
  return edit;
}

export function sizeOf(parts: readonly Part[]): number {
  return parts.reduce((size, part) => size + (isRun(part) ? part.size : 0), 0);
}

/** Puts back what `takeParts` took. */
export function writeParts(page: Page | undefined, parts: readonly Part[]): void {
  const size = sizeOf(parts);
  page?.release(size);
  noteEffect({ undo: () => page?.hold(size) });
  for (const part of parts) {
    if (isRun(part)) writeRun(part);
    else placeHole(part);
  }
}

/** Removes and returns the output from `start` on, which the page counts as held. */
export function takeParts(page: Page | undefined, start: number, isPassOver = false): Part[] {
  const edits = editsFrom(start);
  let next = 0;
  let size = 0;
  const partsBetween = (first: number, end: number): Part[] => {
    const parts: Part[] = [];
    let from = first;
    let within: Edit[] = [];
    const add = (runs: readonly Run[]): void => {
      for (const run of runs) {
        const copy = copyOf(run);
        size += copy.size;
        if (copy.size) parts.push(copy);
      }
    };
    for (let edit = edits[next]; edit && edit.start < end; edit = edits[next]) {
      next++;
      if (!(edit instanceof HoleEdit)) {
        within.push(edit);
        continue;
      }
      assemble(from, edit.start, within, add);
      if (edit.isGuarded) parts.push(NEWLINE_GUARD);
      parts.push(edit.hole);
      edit.content?.take(partsBetween(edit.end, edit.content.end));
      from = edit.content?.end ?? edit.end;
      within = [];
    }
    assemble(from, end, within, add);
    return parts;
  };
  const parts = partsBetween(start, offset());
  // A pass that ends drops its output more cheaply.
  if (!isPassOver) release(start);
  page?.hold(size);
  noteEffect({ undo: () => page?.release(size) });
  return parts;
}
