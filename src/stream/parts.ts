// Output as a list of finished bytes and holes, whose content is printed later.

import { markBoundary } from '../core/elements/indent.ts';
import { fail } from '../core/errors.ts';
import {
  type Bytes,
  moveTo,
  noteInserted,
  offset,
  roomAt,
  writeBytes,
} from '../core/output/buffer.ts';
import { addEdit, assemble, type Edit, editsFrom, release } from '../core/output/edits.ts';
import { byteAt } from '../core/output/fixed.ts';
import { noteEffect } from '../core/output/marks.ts';
import { INDENT, out } from '../core/state.ts';
import type { Lane } from './lane.ts';
import type { Page } from './page.ts';

export type { Bytes };
export type Part = Bytes | Hole;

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
  fallback?(): Bytes | undefined;
}

export class HoleEdit implements Edit {
  readonly start: number;
  readonly end: number;
  readonly hole: Hole;
  /** Set if the output after it, up to the offset `end`, is its content. */
  content: { readonly end: number; take(parts: Part[]): void } | undefined;

  constructor(hole: Hole, start: number) {
    this.start = start;
    this.end = start + 1;
    this.hole = hole;
  }

  write(): void {
    failCannotWait('This content');
  }

  unindent(): void {
    if (this.hole.site) this.hole.site.around.mode &= ~INDENT;
  }
}

export function isBytes(part: Part): part is Bytes {
  return part instanceof Uint8Array;
}

/** Reads up to the first thing that prints. Undefined if that has to wait. */
export function isEmpty(parts: readonly Part[] | undefined, lane: Lane): boolean | undefined {
  if (!parts) return undefined;
  for (const part of parts) {
    if (isBytes(part)) return false;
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

/** Writes one byte for an edit to stand on, so that it has an offset of its own. */
export function writePlaceholder(): { start: number; end: number } {
  moveTo(byteAt(roomAt(out.pos), 0));
  return { start: offset() - 1, end: offset() };
}

/** Puts a hole in place of one byte: by default, a new one. */
export function placeHole(hole: Hole, at: number = writePlaceholder().start): HoleEdit {
  const edit = new HoleEdit(hole, at);
  addEdit(edit);
  if (hole.isQuiet) {
    noteInserted(at, 1);
    if (out.boundary === at) markBoundary();
  }
  return edit;
}

export function sizeOf(parts: readonly Part[]): number {
  return parts.reduce((size, part) => size + (isBytes(part) ? part.length : 0), 0);
}

/** Puts back what `takeParts` took. */
export function writeParts(page: Page | undefined, parts: readonly Part[]): void {
  const size = sizeOf(parts);
  page?.release(size);
  noteEffect({ undo: () => page?.hold(size) });
  for (const part of parts) {
    if (isBytes(part)) writeBytes(part);
    else placeHole(part);
  }
}

/** Removes and returns the output from `start` on, which the page counts as held. */
export function takeParts(page: Page | undefined, start: number): Part[] {
  const edits = editsFrom(start);
  let next = 0;
  let size = 0;
  const partsBetween = (first: number, end: number): Part[] => {
    const parts: Part[] = [];
    let from = first;
    let within: Edit[] = [];
    const addUpTo = (to: number): void => {
      const bytes = to > from ? assemble(from, to, within) : undefined;
      if (!bytes?.length) return;
      size += bytes.length;
      parts.push(bytes);
    };
    for (let edit = edits[next]; edit && edit.start < end; edit = edits[next]) {
      next++;
      if (!(edit instanceof HoleEdit)) {
        within.push(edit);
        continue;
      }
      addUpTo(edit.start);
      parts.push(edit.hole);
      edit.content?.take(partsBetween(edit.end, edit.content.end));
      from = edit.content?.end ?? edit.end;
      within = [];
    }
    addUpTo(end);
    return parts;
  };
  const parts = partsBetween(start, offset());
  release(start);
  page?.hold(size);
  noteEffect({ undo: () => page?.release(size) });
  return parts;
}

export function concat(chunks: readonly Bytes[]): Bytes {
  if (chunks.length === 1) return chunks[0] as Bytes;
  const joined = new Uint8Array(sizeOf(chunks));
  let filled = 0;
  for (const chunk of chunks) {
    joined.set(chunk, filled);
    filled += chunk.length;
  }
  return joined;
}
