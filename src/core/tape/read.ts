// Turns runs of the tape into a page, with the reader that this host and this format allow.
import type { Render } from '../state.ts';
import { checkSize, type Run } from './tape.ts';
import { textOf } from './text-reader.ts';
import { type Merge, type Take, wasmReader } from './wasm-reader.ts';

export type Bytes = Uint8Array<ArrayBuffer>;

const native = /* @__PURE__ */ globalThis.process?.getBuiltinModule?.('node:buffer');
const encoder = /* @__PURE__ */ new TextEncoder();

/** `null` once the host has refused it. */
let merge: Merge | null | undefined;

function mergeFor({ isXml }: Render): Merge | null {
  if (isXml) return null;
  try {
    if (merge === undefined) merge = native ? wasmReader(native.Buffer) : null;
  } catch {
    merge = null;
  }
  return merge;
}

/** Memory of its own, so that a body's `buffer` holds nothing of another page. `slice` would clear it first. */
const takeBytes: Take<Bytes> = (memory, start, size) =>
  new Uint8Array(new Uint8Array(memory, start, size));

const takeText: Take<string> = (memory, start, size) => Buffer.from(memory, start, size).toString();

export function readBytes(runs: readonly Run[], render: Render, maxBytes = render.maxBytes): Bytes {
  const pieces = mergeFor(render)?.(runs, maxBytes, takeBytes);
  if (pieces) return pieces.length === 1 ? (pieces[0] as Bytes) : joined(pieces);
  const bytes = encoder.encode(textOf(runs)) as Bytes;
  checkSize(bytes.length, maxBytes);
  return bytes;
}

export function readText(runs: readonly Run[], render: Render): string {
  const pieces = mergeFor(render)?.(runs, render.maxBytes, takeText);
  if (pieces) return pieces.length === 1 ? (pieces[0] as string) : pieces.join('');
  const text = textOf(runs);
  // A character is at most three bytes.
  if (3 * text.length > render.maxBytes) checkSize(encoder.encode(text).length, render.maxBytes);
  return text;
}

function joined(pieces: readonly Bytes[]): Bytes {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
  }
  return whole;
}
