import { out } from '../state.ts';
import { checkSize, copyOut, firstFrom, offset, peek, type Range, truncate } from './buffer.ts';
import { marks, pullMarksTo, undoMarksAfter } from './marks.ts';
import { decode } from './primitives.ts';

/**
 * A replacement for bytes already written. Edits apply when the output is taken, so offsets never
 * move and changing an early attribute does not shift the whole page.
 */
export interface Edit extends Range {
  /** Writes the replacement at the end of the buffer. */
  write(): void;
  /** Undoes what indentation added, in an element that has to be left alone after all. */
  unindent?(): void;
  /** What it has added to `out.growth`. */
  readonly growth?: number;
  /** It holds the fragment that is being looked for. */
  readonly isSelected?: boolean;
}

const NO_EDITS: readonly Edit[] = [];

/** Sorted by offset, and never overlapping. */
const edits: Edit[] = [];

export function addEdit(edit: Edit): void {
  if (isEdited(edit.start)) edits.splice(firstFrom(edits, edit.start), 0, edit);
  else edits.push(edit);
}

export function editAt(start: number): Edit | undefined {
  if (!isEdited(start)) return undefined;
  const edit = edits[firstFrom(edits, start)];
  return edit?.start === start ? edit : undefined;
}

/** Removes and returns the edits that start between two offsets. */
export function takeEdits(start: number, end: number): Edit[] {
  const first = firstFrom(edits, start);
  return edits.splice(first, firstFrom(edits, end) - first);
}

export function editsFrom(start: number): Edit[] {
  return edits.slice(firstFrom(edits, start));
}

function removeFrom(start: number): void {
  while (isEdited(start)) out.growth -= edits.pop()?.growth ?? 0;
}

/** Forgets everything written from `start` on, now that it has been taken. */
export function release(start: number): void {
  if (edits.length) removeFrom(start);
  // Still inside an element that is about to be written again from `start`.
  if (marks.length) pullMarksTo(start + 1);
  truncate(start);
}

/** Throws away everything written from `start` on. */
export function rewind(start: number): void {
  if (edits.length) removeFrom(start);
  if (marks.length) undoMarksAfter(start);
  truncate(start);
}

/** A copy of the output between two offsets, with the edits there applied. */
export function assemble(
  start: number,
  end: number,
  within: readonly Edit[],
): Uint8Array<ArrayBuffer> {
  if (!within.length) {
    checkSize(end - start);
    return copyOut([{ start, end }]);
  }
  const ranges: Range[] = [];
  let from = start;
  const { growth } = out;
  // While replacements are written, they count towards maxBytes in place of what they replace.
  out.growth = out.origin - offset();
  try {
    for (const edit of within) {
      const replacement = offset();
      edit.write();
      ranges.push({ start: from, end: edit.start }, { start: replacement, end: offset() });
      from = edit.end;
    }
  } finally {
    out.growth = growth;
  }
  ranges.push({ start: from, end });
  checkSize(ranges.reduce((size, range) => size + range.end - range.start, 0));
  return copyOut(ranges);
}

/** Removes and returns the output from `start` on. */
export function takeBytes(start: number): Uint8Array<ArrayBuffer> {
  const bytes = assemble(start, offset(), isEdited(start) ? editsFrom(start) : NO_EDITS);
  release(start);
  return bytes;
}

export function isEdited(start: number): boolean {
  return edits.length > 0 && (edits[edits.length - 1] as Edit).start >= start;
}

/** As `takeBytes`, for a `convert` that makes a copy of its own. */
export function takeAs<T>(start: number, convert: (bytes: Uint8Array) => T): T {
  if (isEdited(start)) return convert(takeBytes(start));
  checkSize(offset() - start);
  const taken = convert(peek(start, offset()));
  release(start);
  return taken;
}

export function takeText(start: number): string {
  return takeAs(start, decode);
}
