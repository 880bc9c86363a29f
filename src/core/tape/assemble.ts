// A stretch of the tape with its edits applied, as runs of what stays and of what replaces the rest.
import { MOST_BYTES, out } from '../state.ts';
import type { Edit } from './edits.ts';
import type { Site } from './site.ts';
import { cutAt, entries, put, type Run, sizeBetween, sizeOfValue } from './tape.ts';

function addRun(runs: Run[], start: number, end: number): void {
  if (start >= end) return;
  const last = runs.length ? (runs[runs.length - 1] as { end: number }) : undefined;
  if (last?.end === start) last.end = end;
  else runs.push({ entries, start, end, size: 0 });
}

function addPart(runs: Run[], at: number, from: number, to?: number): void {
  const site = entries[at] as Site;
  if (from === (to ?? site.markup.length)) return;
  const part = site.cut(from, to);
  const value = part.slot >= 0 ? entries[at + 1] : '';
  put(part, value, sizeOfValue(value));
  addRun(runs, out.end - 2, out.end);
}

/** From a place in one entry up to a place in another. */
function addBetween(runs: Run[], start: number, from: number, end: number, to: number): void {
  if (start === end) {
    if (to > from) addPart(runs, start, from, to);
    return;
  }
  if (from) addPart(runs, start, from);
  addRun(runs, from ? start + 2 : start, end);
  if (to) addPart(runs, end, 0, to);
}

/** Replacements are written at the tape's end, so `read` must not keep the runs, which have no size. */
export function assemble<T>(
  start: number,
  end: number,
  within: readonly Edit[],
  read: (runs: readonly Run[]) => T,
): T {
  const runs: Run[] = [];
  const { end: spare, left, room, pinned } = out;
  let at = start;
  let from = 0;
  out.left = out.pinned = MOST_BYTES;
  try {
    for (const edit of within) {
      if (edit.isIdle?.()) continue;
      addBetween(runs, at, from, edit.start, edit.from);
      const written = out.end;
      edit.write();
      addRun(runs, written, out.end);
      at = edit.end;
      from = edit.to;
    }
    addBetween(runs, at, from, end, 0);
    return read(runs);
  } finally {
    cutAt(spare);
    out.left = left;
    out.room = room;
    out.pinned = pinned;
  }
}

export function copyOf({ start, end }: Run): Run {
  const size = sizeBetween(start, end);
  return { entries: entries.slice(start, end), start: 0, end: end - start, size };
}
