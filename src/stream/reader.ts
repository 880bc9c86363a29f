import { encoder } from '../core/output/buffer.ts';
import { decode } from '../core/output/primitives.ts';
import type { Lane } from './lane.ts';
import { PAGE_START, ParserState } from './parser-state.ts';
import { type Bytes, concat, type Hole, isBytes, NOTHING, type Part } from './parts.ts';

const CHUNK = 65_536;

/** Stands for the `>` of a `pre` or `textarea` whose content starts with a hole. */
export const NEWLINE_GUARD: Hole = { read: () => NOTHING };

/** Takes over a hole that would hold up the reader, and gives what to send in its place. */
export type Detour = (hole: Hole, reader: Reader) => readonly Bytes[] | undefined;

/** Reads parts in order. This is the one place where holes turn into output. */
export class Reader {
  lane: Lane;
  /** The hole that the last read stopped at. */
  blocker: Hole | undefined;
  /** Whether a newline would be dropped by the parser if it came next. */
  isAtGuard = false;
  /** Where a parser stands. It is followed only for a detour. */
  state: ParserState;
  readonly #detour: Detour | undefined;
  /** What is left, last first. After a hole's content comes the state to go on in. */
  readonly #rest: (Part | ParserState)[];
  /** What this read has given so far, fallbacks included. */
  #size = 0;

  constructor(parts: readonly Part[], lane: Lane, detour?: Detour, state = PAGE_START) {
    this.lane = lane;
    this.state = state;
    this.#rest = parts.toReversed();
    this.#detour = detour;
  }

  get isDone(): boolean {
    return !this.#rest.length;
  }

  /** False only if what is left is all known, and cannot be read as holding `text`. */
  mayHold(text: string): boolean {
    const rest = this.#rest.filter((part): part is Part => !(part instanceof ParserState));
    if (!rest.every(isBytes)) return true;
    const html = decode(concat(rest.reverse()));
    return html.includes(text) || /&|<!/.test(html);
  }

  /** Adds what is ready to `chunks`, up to about `most` bytes. Returns how much of it was held. */
  read(chunks: Bytes[], most: number = CHUNK): number {
    const rest = this.#rest;
    let held = 0;
    this.#size = 0;
    this.blocker = undefined;
    while (rest.length && this.#size < most) {
      const part = rest.pop() as Part | ParserState;
      if (part instanceof ParserState) {
        this.state = part;
      } else if (isBytes(part)) {
        this.#emit(chunks, part);
        held += part.length;
        if (this.#detour) this.state = new ParserState(this.state, part);
      } else if (part === NEWLINE_GUARD) {
        this.#emit(chunks, encoder.encode('>'));
        this.isAtGuard = true;
      } else if (!this.#enter(part, chunks)) {
        break;
      }
    }
    return held;
  }

  /** Reads up to the end, or to a blocker. */
  readAll(chunks: Bytes[]): number {
    return this.read(chunks, Number.POSITIVE_INFINITY);
  }

  #emit(chunks: Bytes[], bytes: Bytes): void {
    if (!bytes.length) return;
    if (this.isAtGuard && (bytes[0] === 10 || bytes[0] === 13)) chunks.push(Uint8Array.of(10));
    this.isAtGuard = false;
    chunks.push(bytes);
    this.#size += bytes.length;
  }

  /** Says whether reading can go on. */
  #enter(hole: Hole, chunks: Bytes[]): boolean {
    const rest = this.#rest;
    const parts = hole.read(this.lane);
    const standIn = parts ? undefined : this.#detour?.(hole, this);
    if (!parts && !standIn) {
      rest.push(hole);
      this.blocker = hole;
      return false;
    }
    if (parts && this.lane.isSending && hole.send?.(this.lane)) rest.push(hole);
    // A hole's content is taken to close what it opens, so nothing of it need be kept.
    if (this.#detour) rest.push(this.state === PAGE_START ? AFTER_START : this.state);
    for (const bytes of standIn ?? []) this.#emit(chunks, bytes);
    for (let index = (parts?.length ?? 0) - 1; index >= 0; index--)
      rest.push(parts?.[index] as Part);
    return true;
  }
}

const AFTER_START = /* @__PURE__ */ new ParserState();
