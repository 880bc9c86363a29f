// Takes finished output off the tape.
import { out, type Render } from '../state.ts';
import { assemble } from './assemble.ts';
import { editsFrom, isEdited, release } from './edits.ts';
import { innermostElement } from './open-elements.ts';
import { readText } from './read.ts';
import type { Site } from './site.ts';
import { entries, type Run, writeVerbatim } from './tape.ts';

export type Read<T> = (runs: readonly Run[], render: Render) => T;

/** Reads the output from `start` on, and leaves it there. */
export function readFrom<T>(start: number, read: Read<T>): T {
  const { end, scope } = out;
  if (!isEdited(start)) return read([{ entries, start, end, size: 0 }], scope.render);
  return assemble(start, end, editsFrom(start), (runs) => read(runs, scope.render));
}

export function takeText(start: number): string {
  const text = readFrom(start, readText);
  release(start);
  return text;
}

/** Fewer entries than this are not worth merging. */
const SHORTEST_MERGED = 2 ** 14;

/** The first offset from `start` on at which no element is open that has closed since. */
function firstBetweenElements(start: number): number {
  let first = out.end;
  for (let at = first - 2, depth = 0; at >= start; at -= 2) {
    depth += (entries[at] as Site).depth;
    if (depth === 0) first = at;
  }
  return first;
}

/** Makes one entry of what the innermost element holds so far, so that memory follows the page's size. */
export function shortenTape(): void {
  if (out.end - out.pinned < SHORTEST_MERGED) return;
  const element = innermostElement();
  let start = element?.start ?? -2;
  if (out.end - start < SHORTEST_MERGED) return;
  // Its open tag stays, for `attr`.
  for (let from = element?.from; from !== undefined && start < out.end; start += 2, from = 0)
    if ((entries[start] as Site).markup.includes('>', from)) break;
  start = firstBetweenElements(Math.max(start + 2, out.pinned));
  // What stands before that is not walked again.
  out.pinned = start;
  if (out.end - start < SHORTEST_MERGED) return;
  const text = readFrom(start, readText);
  // Failing once the entries are gone would lose them, for a caller that catches the error.
  if (text.length > out.left) {
    out.pinned = out.end;
    return;
  }
  release(start);
  out.pinned = start + 2;
  writeVerbatim(text);
}
