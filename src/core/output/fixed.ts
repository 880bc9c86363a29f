import { out } from '../state.ts';
import { encoder, FULL, scratch, scratchView, spill } from './buffer.ts';

// Local constants, unlike imports, are folded into optimised code.
const bytes = scratch;
const view = scratchView;
const full = FULL;
const state = out;

/**
 * Markup encoded once and copied eight bytes at a time. Valid UTF-8 never spells a NaN, the one
 * kind of double that an engine may alter.
 */
export interface Fixed {
  readonly size: number;
  readonly first: number;
  readonly second: number;
  /** All of them, for the few that need more than two. */
  readonly words: readonly number[];
}

/** `markup` must be short enough for the scratch buffer's slack. */
export function fixed(markup: string): Fixed {
  const encoded = encoder.encode(markup);
  const padded = new Uint8Array(encoded.length + 16);
  padded.set(encoded);
  const reader = new DataView(padded.buffer);
  const words = Array.from({ length: padded.length >> 3 }, (_, index) =>
    reader.getFloat64(8 * index, true),
  );
  return { size: encoded.length, first: words[0] as number, second: words[1] as number, words };
}

/** Copies it to the position `start`, and returns the next position. */
export function fixedAt(start: number, markup: Fixed): number {
  if (markup.size > 16 || start > full) return longFixedAt(start, markup);
  view.setFloat64(start, markup.first, true);
  view.setFloat64(start + 8, markup.second, true);
  return start + markup.size;
}

function longFixedAt(start: number, { size, words }: Fixed): number {
  state.pos = start;
  const pos = start > full ? spill() : start;
  for (let at = 0; at < size; at += 8) view.setFloat64(pos + at, words[at >> 3] as number, true);
  return pos + size;
}

export function writeFixed(markup: Fixed): void {
  state.pos = fixedAt(state.pos, markup);
}

/** Only directly after another write, whose check for room covers this byte too. */
export function byteAt(pos: number, byte: number): number {
  bytes[pos] = byte;
  return pos + 1;
}
