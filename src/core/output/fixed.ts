import { out } from '../state.ts';
import { bytesAt, encoder, roomAt, scratch, scratchView } from './buffer.ts';
import { FULL, LONGEST_STORED } from './limits.ts';

// Local constants, unlike imports, are folded into optimised code.
const bytes = scratch;
const view = scratchView;
const full = FULL;
const longestStored = LONGEST_STORED;
const state = out;

/**
 * Markup encoded once. A short piece is stored eight bytes at a time, as doubles: valid UTF-8 never
 * spells a NaN, the one kind of double that an engine may alter.
 */
export interface Fixed {
  readonly size: number;
  readonly words: readonly number[];
  /** For a long piece. */
  readonly encoded: Uint8Array | undefined;
}

const workspace = /* @__PURE__ */ new Uint8Array(LONGEST_STORED + 16);
const workspaceView = /* @__PURE__ */ new DataView(workspace.buffer);

export function fixed(markup: string): Fixed {
  const { written } = encoder.encodeInto(markup, workspace.fill(0));
  const encoded = written > longestStored ? encoder.encode(markup) : undefined;
  const words = [workspaceView.getFloat64(0, true), workspaceView.getFloat64(8, true)];
  for (let at = 16; at < written && !encoded; at += 16)
    words.push(workspaceView.getFloat64(at, true), workspaceView.getFloat64(at + 8, true));
  return { size: encoded?.length ?? written, words, encoded };
}

/** Copies it to the position `start`, and returns the next position. */
export function fixedAt(start: number, markup: Fixed): number {
  const { size, words } = markup;
  if (size > 16 || start > full) return longFixedAt(start, markup);
  view.setFloat64(start, words[0] as number, true);
  view.setFloat64(start + 8, words[1] as number, true);
  return start + size;
}

function longFixedAt(start: number, { size, words, encoded }: Fixed): number {
  if (encoded) return bytesAt(start, encoded);
  const pos = roomAt(start);
  for (let index = 0; index < words.length; index += 2) {
    view.setFloat64(pos + 8 * index, words[index] as number, true);
    view.setFloat64(pos + 8 * index + 8, words[index + 1] as number, true);
  }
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
