import { encoder, FULL, scratch, scratchView, spill } from './buffer.ts';
import { out } from './state.ts';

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
  readonly words: readonly number[];
}

/** `markup` must be short enough for the scratch buffer's slack. */
export function fixed(markup: string): Fixed {
  const encoded = encoder.encode(markup);
  const padded = new Uint8Array(encoded.length + 8);
  padded.set(encoded);
  const reader = new DataView(padded.buffer);
  // Starting with a fraction gives every list the same unboxed representation.
  const words = [0.5];
  let at = 0;
  do {
    words[at >> 3] = reader.getFloat64(at, true);
    at += 8;
  } while (at < encoded.length);
  return { size: encoded.length, words };
}

export function writeFixed({ size, words }: Fixed): void {
  let pos = state.pos;
  if (pos > full) pos = spill();
  view.setFloat64(pos, words[0] as number, true);
  for (let at = 8; at < size; at += 8) view.setFloat64(pos + at, words[at >> 3] as number, true);
  state.pos = pos + size;
}

/** Only directly after another write, whose check for room covers this byte too. */
export function appendByte(byte: number): void {
  bytes[state.pos++] = byte;
}
