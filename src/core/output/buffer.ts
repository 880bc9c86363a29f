import { fail } from '../errors.ts';
import { out } from '../state.ts';
import { FULL, SCRATCH_SIZE, STAGE_SIZE } from './limits.ts';

export type Bytes = Uint8Array<ArrayBuffer>;

// Every render writes into this one buffer, which the optimiser can then treat as a constant.
// When it fills it is copied out, so a large page costs its own size once and leaves nothing behind.
export const scratch: Uint8Array<ArrayBuffer> = /* @__PURE__ */ new Uint8Array(
  SCRATCH_SIZE + STAGE_SIZE,
);
export const scratchView: DataView = /* @__PURE__ */ new DataView(scratch.buffer);

export const encoder: InstanceType<typeof TextEncoder> = /* @__PURE__ */ new TextEncoder();

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const full = FULL;

/** Below this many bytes, a loop is quicker than making a view to copy from. */
const SHORT_COPY = 48;

export interface Range {
  start: number;
  end: number;
}

const spilled: (Range & { bytes: Uint8Array })[] = [];

/** In pairs: a tag that grew, and `state.inserted` before it did. */
const insertions: number[] = [];

export function offset(): number {
  return state.base + state.pos;
}

/**
 * Functions named `…At` take a position and give the next, so that it can stay in a register.
 * This ends such a stretch of writes.
 */
export function moveTo(pos: number): void {
  state.pos = pos;
}

/** A position with room after it: `pos` itself, unless the buffer had to be emptied. */
export function roomAt(pos: number): number {
  return pos > full ? spillAt(pos) : pos;
}

/** Sets where the output that counts towards maxBytes starts, and what edits add to it. */
export function countFrom(origin: number, growth: number): void {
  state.origin = origin;
  state.growth = growth;
}

export function checkSize(size: number, maxBytes: number = state.scope.render.maxBytes): void {
  if (size > maxBytes) {
    fail(
      'MAX_BYTES',
      `The output passed maxBytes (${maxBytes}). Raise that option, or stream with each().`,
    );
  }
}

/** Checks the output so far, and `coming` bytes more. */
export function checkRoom(coming: number): void {
  checkSize(offset() - state.origin + state.growth + coming);
}

/** Counts bytes that an edit will add, or save, towards maxBytes. */
export function grow(bytes: number): void {
  if (bytes > 0) checkRoom(bytes);
  state.growth += bytes;
}

function spillAt(pos: number): number {
  state.pos = pos;
  const end = offset();
  checkRoom(0);
  spilled.push({ start: state.base, end, bytes: new Uint8Array(scratch.subarray(0, pos)) });
  state.base = end;
  state.pos = 0;
  return 0;
}

/** Copies encoded markup of any length. */
export function bytesAt(start: number, bytes: Uint8Array): number {
  let pos = start;
  let rest = bytes;
  while (pos + rest.length > full) {
    const piece = rest.subarray(0, Math.max(0, full - pos));
    scratch.set(piece, pos);
    pos = spillAt(pos + piece.length);
    rest = rest.subarray(piece.length);
  }
  scratch.set(rest, pos);
  return pos + rest.length;
}

export function writeBytes(bytes: Uint8Array): void {
  state.pos = bytesAt(state.pos, bytes);
}

/** Counts what was printed, and so stays the same when `attr` lengthens a tag. */
export function printedSize(): number {
  return state.base + state.pos - state.inserted;
}

/** Notes that the tag at the offset `tag` grew by `size` bytes. */
export function noteInserted(tag: number, size: number): void {
  insertions.push(tag, state.inserted);
  state.inserted += size;
}

/** Leaves what was written from the offset `start` on out of `printedSize`, which was `size` there. */
export function discountFrom(start: number, size: number): void {
  if (printedSize() > size) noteInserted(start, printedSize() - size);
}

/** By how much the tag at the offset `tag` has grown since `state.inserted` was `since`. */
export function insertedInto(tag: number, since: number): number {
  let total = 0;
  let after = state.inserted;
  for (let at = insertions.length - 2; at >= 0 && after > since; at -= 2) {
    const before = insertions[at + 1] as number;
    if (insertions[at] === tag) total += after - before;
    after = before;
  }
  return total;
}

/** Moves what was written since the position `from` back to `to`, in the tag at the offset `tag`. */
export function insertAt(to: number, from: number, tag: number): void {
  const { pos } = state;
  const size = pos - from;
  if (pos - to > SHORT_COPY) scratch.copyWithin(to + size, to, pos);
  else for (let at = pos - 1; at >= to; at--) scratch[at + size] = scratch[at] as number;
  for (let index = 0; index < size; index++) scratch[to + index] = scratch[pos + index] as number;
  noteInserted(tag, size);
}

/** Drops every byte from `target` on. */
export function truncate(target: number): void {
  let kept = insertions.length;
  while (kept > 0 && (insertions[kept - 2] as number) >= target) kept -= 2;
  if (kept < insertions.length) {
    state.inserted = insertions[kept + 1] as number;
    insertions.length = kept;
  }
  if (target < state.base) {
    spilled.length = firstFrom(spilled, target);
    const last = spilled.at(-1);
    if (last) last.end = target;
    state.base = target;
  }
  state.pos = target - state.base;
}

/** Index of the first of the sorted ranges that starts at `start` or later. */
export function firstFrom(ranges: readonly Range[], start: number): number {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ranges[middle] as Range).start < start) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Joins ranges of written bytes in memory of their own. */
export function copyOut(ranges: readonly Range[]): Bytes {
  const { base } = state;
  let size = 0;
  for (const { start, end } of ranges) size += end - start;
  const target = new Uint8Array(size);
  let filled = 0;
  for (let { start, end } of ranges) {
    if (start >= base && end - start < SHORT_COPY)
      while (start < end) target[filled++] = scratch[start++ - base] as number;
    while (start < end) {
      const chunk = start < base ? spilled[firstFrom(spilled, start + 1) - 1] : undefined;
      const from = chunk ? chunk.start : base;
      const stop = chunk ? Math.min(end, chunk.end) : end;
      target.set((chunk ? chunk.bytes : scratch).subarray(start - from, stop - from), filled);
      filled += stop - start;
      start = stop;
    }
  }
  return target;
}

/** Writes ranges again, if they and their copy fit in the scratch buffer. Gives the copy's offset. */
export function repeatRanges(ranges: readonly Range[]): number | undefined {
  const { base } = state;
  const copy = offset();
  let { pos } = state;
  for (const { start, end } of ranges) {
    if (start < base || pos + end - start > full) return undefined;
    scratch.copyWithin(pos, start - base, end - base);
    pos += end - start;
  }
  state.pos = pos;
  return copy;
}

/** Written bytes, valid until the next write. */
export function peek(start: number, end: number): Uint8Array {
  return start < state.base
    ? copyOut([{ start, end }])
    : scratch.subarray(start - state.base, end - state.base);
}

export function byteAtOffset(at: number): number | undefined {
  return at < state.base ? peek(at, at + 1)[0] : scratch[at - state.base];
}
