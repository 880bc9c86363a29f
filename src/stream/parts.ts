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
import { out } from '../core/state.ts';
import type { Lane } from './lane.ts';
import { ParserState } from './parser-state.ts';

export type { Bytes };
export type Part = Bytes | Hole;

/** What `poll` gives when it has nothing yet. */
export const WAITING: readonly Part[] = [];

export interface Hole {
  /** The mode around it. */
  readonly mode: number;
  /** Starts its work. A hole in output that was dropped is never opened. */
  open?(state: ParserState): void;
  /**
   * Its next parts, or undefined once it has given them all. If it gives WAITING, it tells the lane
   * when it has more, so that no reader need look again before then.
   */
  poll(lane: Lane): readonly Part[] | undefined;
  /** Settles what it prints, now that the reader is there. False if that has to wait. */
  decide?(lane: Lane): boolean;
  /** All that it prints, if that is known. */
  readonly printed?: readonly Part[] | undefined;
  /** Whether it prints nothing, where that is cheaper to tell than from `printed`. */
  readonly isEmpty?: boolean;
  unindent?(): void;
  /** Called if its output is thrown away. */
  drop?(): void;
  /** Opening it calls a function that starts work. */
  readonly isLazy?: boolean;
  /** What to show while it is sent out of order, and where that stands. If `isKept`, it counts as held. */
  fallback?(isKept: boolean): { readonly bytes: Bytes; readonly state: ParserState } | undefined;
}

export class HoleEdit implements Edit {
  readonly start: number;
  readonly end: number;
  readonly hole: Hole;
  /** It does not count as printed. */
  isQuiet = false;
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
    this.hole.unindent?.();
  }

  drop(): void {
    this.hole.drop?.();
  }
}

export function isBytes(part: Part): part is Bytes {
  return part instanceof Uint8Array;
}

/** False if it prints something, or still may. */
export function isEmpty(parts: readonly Part[] | undefined): boolean {
  return !!parts?.every((part) =>
    isBytes(part) ? !part.length : (part.isEmpty ?? isEmpty(part.printed)),
  );
}

/** Has holes decide, up to the first thing that prints. False if one has to wait. */
export function decideIfEmpty(parts: readonly Part[], lane: Lane): boolean {
  for (const part of parts) {
    if (!isBytes(part) && part.decide?.(lane) === false) return false;
    if (!isEmpty([part])) break;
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
  return edit;
}

/** For a hole that may stay empty, and so must not hide a block's result or upset indentation. */
export function placeQuietHole(hole: Hole): HoleEdit {
  const edit = placeHole(hole);
  edit.isQuiet = true;
  noteInserted(edit.start, 1);
  if (out.boundary === edit.start) markBoundary();
  return edit;
}

export function openHoles(parts: readonly Part[], start: ParserState): void {
  let state = start;
  for (const part of parts) {
    if (!isBytes(part)) part.open?.(state);
    state = new ParserState(state, isBytes(part) ? part : undefined);
  }
}

export function sizeOf(parts: readonly Part[]): number {
  return parts.reduce((size, part) => size + (isBytes(part) ? part.length : 0), 0);
}

export function dropHoles(parts: readonly Part[]): void {
  for (const part of parts) if (!isBytes(part)) part.drop?.();
}

export function writeParts(parts: readonly Part[]): void {
  for (const part of parts) {
    if (isBytes(part)) writeBytes(part);
    else placeHole(part);
  }
}

/** Removes and returns the output from `start` on. */
export function takeParts(start: number): Part[] {
  const edits = editsFrom(start);
  let next = 0;
  const partsBetween = (first: number, end: number): Part[] => {
    const parts: Part[] = [];
    let from = first;
    let within: Edit[] = [];
    for (let edit = edits[next]; edit && edit.start < end; edit = edits[next]) {
      next++;
      if (!(edit instanceof HoleEdit)) {
        within.push(edit);
        continue;
      }
      if (edit.start > from) parts.push(assemble(from, edit.start, within));
      parts.push(edit.hole);
      edit.content?.take(partsBetween(edit.end, edit.content.end));
      from = edit.content?.end ?? edit.end;
      within = [];
    }
    if (end > from) parts.push(assemble(from, end, within));
    return parts;
  };
  const parts = partsBetween(start, offset());
  release(start);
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
