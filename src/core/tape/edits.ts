import { out } from '../state.ts';
import { marks, pullMarksTo, undoMarksAfter } from './marks.ts';
import { forgetElementsFrom } from './open-elements.ts';
import type { Site } from './site.ts';
import { put, takeBackGrowth, truncate } from './tape.ts';

/**
 * A replacement for a stretch of the tape. Edits apply when the output is taken, so offsets never
 * move. Each end is an entry and a place in its site's markup.
 */
export interface Edit {
  readonly start: number;
  readonly from: number;
  /** These two are known once it is written. */
  readonly end: number;
  readonly to: number;
  /** What it has passed to `grow`. */
  readonly growth: number;
  /** Asked as its output is taken. True if that can stay as it is. */
  isIdle?(): boolean;
  /** Its entries are about to go, so it must not read them later. */
  close?(): void;
  /** Writes the replacement at the end of the tape. */
  write(): void;
  /** Undoes what indentation added, in an element that has to be left alone after all. */
  unindent?(): void;
  /** For one that starts a `pre`. True if it will see to a first newline itself. */
  guardNewline?(): boolean;
}

/** An edit that stands on an entry of its own, and stays until its pass ends. */
export abstract class Placeholder implements Edit {
  readonly start: number = out.end;
  readonly from = 0;
  readonly end: number = out.end + 2;
  readonly to = 0;
  readonly growth = 0;

  abstract write(): void;

  /** It counts as printed if its entry has a value. */
  place(site: Site, value: string): void {
    out.pinned = this.end;
    put(site, value, value.length);
    edits.push(this);
  }
}

/** In the order of the tape, and never overlapping. */
const edits: Edit[] = [];

export function addEdit(edit: Edit): void {
  let at = edits.push(edit) - 1;
  for (; at > 0; at--) {
    const before = edits[at - 1] as Edit;
    if ((before.start - edit.start || before.from - edit.from) < 0) break;
    edits[at] = before;
  }
  edits[at] = edit;
}

export function isEdited(start: number): boolean {
  return edits.length > 0 && (edits[edits.length - 1] as Edit).start >= start;
}

export function editsFrom(start: number): Edit[] {
  let first = edits.length;
  while (first > 0 && (edits[first - 1] as Edit).start >= start) first--;
  return edits.slice(first);
}

/** The edit whose stretch starts in this entry. */
export function editAt(start: number): Edit | undefined {
  const [first] = editsFrom(start);
  return first?.start === start ? first : undefined;
}

/** Forgets the edits and elements from `start` on. */
export function forgetFrom(start: number): void {
  while (isEdited(start)) {
    const edit = edits.pop() as Edit;
    takeBackGrowth(edit.growth);
    edit.close?.();
  }
  forgetElementsFrom(start);
}

/** Forgets everything written from `start` on, now that it has been taken. */
export function release(start: number): void {
  // Still inside an element that is about to be written again from `start`.
  if (marks.length) pullMarksTo(start + 1);
  forgetFrom(start);
  truncate(start);
}

/** Throws away everything written from `start` on. */
export function rewind(start: number): void {
  if (marks.length) undoMarksAfter(start);
  forgetFrom(start);
  truncate(start);
}
