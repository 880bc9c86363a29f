import { fail } from '../errors.ts';
import { out } from '../state.ts';

// Every render writes into this one buffer, which the optimiser can then treat as a constant.
// When it fills it is copied out, so a large page costs its own size once and leaves nothing behind.
export const SCRATCH_SIZE: number = 131_072;
/** Past this position a writer spills first. The slack after it fits any one short write. */
export const FULL: number = SCRATCH_SIZE - 8192;
/** The bytes past SCRATCH_SIZE are where text is staged before it is escaped. */
export const scratch: Uint8Array<ArrayBuffer> = /* @__PURE__ */ new Uint8Array(SCRATCH_SIZE + 4096);
export const scratchView: DataView = /* @__PURE__ */ new DataView(scratch.buffer);

export const encoder: InstanceType<typeof TextEncoder> = /* @__PURE__ */ new TextEncoder();

export interface Range {
  start: number;
  end: number;
}

const spilled: (Range & { bytes: Uint8Array })[] = [];

export function offset(): number {
  return out.base + out.pos;
}

/** Sets where the output that counts towards maxBytes starts, and what edits add to it. */
export function countFrom(origin: number, growth: number): void {
  out.origin = origin;
  out.growth = growth;
}

export function checkSize(size: number): void {
  if (size > out.scope.maxBytes) {
    fail(
      'MAX_BYTES',
      `The output passed maxBytes (${out.scope.maxBytes}). Raise that option, or stream with each().`,
    );
  }
}

/** Checks the output so far, and `coming` bytes more. */
export function checkRoom(coming: number): void {
  checkSize(offset() - out.origin + out.growth + coming);
}

/** Empties the scratch buffer and returns the new write position. */
export function spill(): number {
  const end = offset();
  checkRoom(0);
  spilled.push({ start: out.base, end, bytes: scratch.slice(0, out.pos) });
  out.base = end;
  out.pos = 0;
  return 0;
}

/** Drops every byte from `target` on. */
export function truncate(target: number): void {
  if (target < out.base) {
    spilled.length = firstFrom(spilled, target);
    const last = spilled.at(-1);
    if (last) last.end = target;
    out.base = target;
  }
  out.pos = target - out.base;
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

/** Joins ranges of written bytes in a new array. */
export function copyOut(ranges: readonly Range[]): Uint8Array<ArrayBuffer> {
  const only = ranges[0] as Range;
  if (ranges.length === 1 && only.start >= out.base)
    return scratch.slice(only.start - out.base, only.end - out.base);
  let size = 0;
  for (const { start, end } of ranges) size += end - start;
  const target = new Uint8Array(size);
  let filled = 0;
  for (let { start, end } of ranges) {
    while (start < end) {
      const chunk = start < out.base ? spilled[firstFrom(spilled, start + 1) - 1] : undefined;
      const from = chunk ? chunk.start : out.base;
      const stop = chunk ? Math.min(end, chunk.end) : end;
      target.set((chunk ? chunk.bytes : scratch).subarray(start - from, stop - from), filled);
      filled += stop - start;
      start = stop;
    }
  }
  return target;
}

/** Written bytes, valid until the next write. */
export function peek(start: number, end: number): Uint8Array {
  return start < out.base
    ? copyOut([{ start, end }])
    : scratch.subarray(start - out.base, end - out.base);
}
