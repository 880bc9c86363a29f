// The quickest way that this runtime has to encode and search text, chosen once.
// Each gives the same bytes, and nothing depends on Node's being there.
import { encoder, scratch } from './buffer.ts';
import { SCRATCH_SIZE } from './limits.ts';

/** Node's Buffer has this method, which its types leave out. */
interface Utf8Writer {
  utf8Write(text: string, offset: number, length: number): number;
}

const native = /* @__PURE__ */ globalThis.process?.getBuiltinModule?.('node:buffer');

/** A Buffer's `indexOf` reads many bytes at once. */
const searched: Uint8Array = /* @__PURE__ */ native?.Buffer.from(scratch.buffer) ?? scratch;

/** From Node 24 on, `utf8Write` costs little to call, and a regular expression reads many characters at once. */
function recentWriter(): Utf8Writer | undefined {
  const isRecent = native && Number.parseInt(process.versions.node, 10) >= 24;
  return isRecent && 'utf8Write' in searched ? (searched as Utf8Writer) : undefined;
}

// Local constants, unlike imports, are folded into optimised code.
const writer = /* @__PURE__ */ recentWriter();
const STAGE = SCRATCH_SIZE;
const staged = /* @__PURE__ */ scratch.subarray(STAGE);
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** Up to this length a loop beats the fixed cost of calling the native encoder. */
export const LONGEST_LOOPED: number = writer ? 16 : 28;
/** Whether a regular expression finds that there is nothing to escape sooner than a copy does. */
export const HAS_QUICK_SEARCH: boolean = !!writer;

/** Encodes a run of text past the end of the scratch buffer, and gives its size. */
export function stage(text: string): number {
  return encoder.encodeInto(text, staged).written | 0;
}

/** Encodes text, for which there is room, at the position `start`. Returns the next position. */
export function encodeAt(start: number, text: string): number {
  const size = writer
    ? writer.utf8Write(text, start, STAGE - start)
    : encoder.encodeInto(text, scratch.subarray(start)).written;
  return (start + size) | 0;
}

/** Whether bytes that were just written, from the position `start` up to `end`, hold a NUL. */
export function holdsNul(start: number, end: number): boolean {
  scratch[end] = 0;
  return searched.indexOf(0, start) < end;
}

export function decode(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}
