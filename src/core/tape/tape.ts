// Printing only notes a site and its value. Nothing is escaped or encoded until the tape is read.
import { fail } from '../errors.ts';
import { MOST_BYTES, out } from '../state.ts';
import { VERBATIM } from './escape.ts';
import { LOOSE, type Site } from './site.ts';

/** A site and its value, by turns. An offset is an index into this, and so is even. */
export type Entries = unknown[];

/** Entries from `start` up to `end`. */
export interface Run {
  readonly entries: Entries;
  readonly start: number;
  readonly end: number;
  /** At least the bytes that it prints: escaping and encoding can only add to this. */
  readonly size: number;
}

/** Every render writes to this one array, which the optimiser can then treat as a constant. */
export const entries: Entries = [LOOSE];

/** Past this length, the tape's finished elements are merged as it grows. */
const LONG_TAPE = 2 ** 18;

/** Values stay in the array after their pass, until they add up to this many characters. */
const MOST_DROPPED = 2 ** 19;
let dropped = 0;
/** No value lies past this. */
let reach = 0;

let shorten: () => void;

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const tape = entries;

/** In pairs: an offset, and how much of what was printed from there on does not count. */
const discounts: number[] = [];

/** Gives the pass's origin. `whenLong` is to shorten the tape. */
export function beginPass(maxBytes: number, whenLong: () => void): number {
  shorten = whenLong;
  state.origin = state.pinned = state.end;
  state.left = Math.min(maxBytes, MOST_BYTES) | 0;
  return state.end;
}

/** Drops what the pass wrote, and puts back the progress of the pass around it. */
export function endPass(
  start: number,
  origin: number,
  pinned: number,
  left: number,
  uncounted: number,
): void {
  dropped += Math.min(state.scope.render.maxBytes, MOST_BYTES) - state.left;
  cutAt(start);
  if (dropped > MOST_DROPPED) sweep();
  state.origin = origin;
  state.pinned = pinned;
  state.left = left;
  state.uncounted = uncounted;
}

function sweep(): void {
  dropped = 0;
  tape.fill(0, state.end, reach);
  reach = 0;
  if (tape.length > LONG_TAPE) tape.length = state.end + 2;
}

export function offset(): number {
  return state.end;
}

/** The offset, for a caller that keeps it while it prints no element of its own. */
export function pinnedOffset(): number {
  state.pinned = state.end;
  return state.end;
}

export function failTooLarge(maxBytes: number = state.scope.render.maxBytes): never {
  return fail(
    'MAX_BYTES',
    `The output passed maxBytes (${maxBytes}). Raise that option, or stream with each().`,
  );
}

export function checkSize(size: number, maxBytes: number): void {
  if (size > maxBytes) failTooLarge(maxBytes);
}

/** Adds an entry whose value has the given `sizeOfValue`. */
export function put(site: Site, value: unknown, size: number): void {
  const { end } = state;
  const left = state.left - site.size - size;
  if (left < 0) failTooLarge();
  tape[end] = site;
  tape[end + 1] = value;
  state.end = end + 2;
  state.left = left;
  state.room -= site.depth;
  if (end > LONG_TAPE) shorten();
}

export function sizeOfValue(value: unknown): number {
  return typeof value === 'string' ? value.length : 1;
}

export function putMarkup(site: Site): void {
  put(site, '', 0);
}

export function writeEscaped(text: string, rule: number): void {
  if (text !== '') put(LOOSE[rule] as Site, text, text.length);
}

export function writeVerbatim(html: string): void {
  writeEscaped(html, VERBATIM);
}

export function writeRun({ entries: source, start, end }: Run): void {
  for (let at = start; at < end; at += 2)
    put(source[at] as Site, source[at + 1], sizeOfValue(source[at + 1]));
}

export function runOf(html: string): Run {
  return { entries: [LOOSE[VERBATIM], html], start: 0, end: 2, size: html.length };
}

export function sizeBetween(start: number, end: number): number {
  let size = 0;
  for (let at = start; at < end; at += 2)
    size += (tape[at] as Site).size + sizeOfValue(tape[at + 1]);
  return size;
}

/** Changes when something is printed, and only then. */
export function printedSize(): number {
  return state.uncounted + state.left;
}

/** Counts bytes towards maxBytes that an edit will add, or save. They do not count as printed. */
export function grow(size: number): void {
  if (size > state.left) failTooLarge();
  takeBackGrowth(-size);
}

/** It cannot fail, since it is part of cleaning up. The entries that made room go next. */
export function takeBackGrowth(size: number): void {
  state.left += size;
  state.uncounted -= size;
}

/** Leaves what was written from `start` on out of `printedSize`, which was `size` there. */
export function discountFrom(start: number, size: number): void {
  const printed = size - printedSize();
  if (!printed) return;
  discounts.push(start, printed);
  state.uncounted += printed;
}

/**
 * Puts an entry in place of the last, or after it if that is given a `shorter` site. The elements stay
 * as they are, and it does not count as printing.
 */
export function amendLast(shorter: Site | undefined, site: Site, value: string | number): void {
  const last = state.end - 2;
  const added = site.size + sizeOfValue(value) + (shorter?.size ?? 0) - (tape[last] as Site).size;
  grow(added);
  discounts.push(last, added);
  if (shorter) {
    tape[last] = shorter;
    state.end += 2;
  }
  tape[state.end - 2] = site;
  tape[state.end - 1] = value;
}

/** Drops the entries from `start` on. It takes back nothing else. */
export function cutAt(start: number): void {
  if (state.end > reach) reach = state.end;
  state.end = start;
  if (state.pinned > start) state.pinned = start;
  while (discounts.length && (discounts[discounts.length - 2] as number) >= start) {
    state.uncounted -= discounts.pop() as number;
    discounts.pop();
  }
}

/** As `cutAt`, and gives back the bytes and the depth that those entries took. */
export function truncate(start: number): void {
  if (start >= state.end) return;
  for (let at = start; at < state.end; at += 2) {
    const site = tape[at] as Site;
    state.left += site.size + sizeOfValue(tape[at + 1]);
    tape[at + 1] = 0;
    state.room += site.depth;
  }
  cutAt(start);
}
