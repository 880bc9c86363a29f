import { type Run, runOf } from '../core/tape/tape.ts';
import { firstCharacter, textOf } from '../core/tape/text-reader.ts';
import type { Lane } from './lane.ts';
import { PAGE_START, ParserState } from './parser-state.ts';
import { type Hole, isRun, NEWLINE_GUARD, type Part } from './parts.ts';

const CHUNK = 65_536;

/** Takes over a hole that would hold up the reader, and gives what to send in its place. */
export type Detour = (hole: Hole, reader: Reader) => readonly Run[] | undefined;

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
    if (!rest.every(isRun)) return true;
    const html = textOf(rest.reverse());
    return html.includes(text) || /&|<!/.test(html);
  }

  /** Adds what is ready to `chunks`, up to about `most` bytes. Returns how much of it was held. */
  read(chunks: Run[], most: number = CHUNK): number {
    const rest = this.#rest;
    let held = 0;
    this.#size = 0;
    this.blocker = undefined;
    while (rest.length && this.#size < most) {
      const part = rest.pop() as Part | ParserState;
      if (part instanceof ParserState) {
        this.state = part;
      } else if (isRun(part)) {
        this.#emit(chunks, part);
        held += part.size;
        if (this.#detour) this.state = new ParserState(this.state, part);
      } else if (part === NEWLINE_GUARD) {
        this.isAtGuard = true;
      } else if (!this.#enter(part, chunks)) {
        break;
      }
    }
    return held;
  }

  /** Reads up to the end, or to a blocker. */
  readAll(chunks: Run[]): number {
    return this.read(chunks, Number.POSITIVE_INFINITY);
  }

  #emit(chunks: Run[], run: Run): void {
    if (this.isAtGuard && /[\n\r]/.test(firstCharacter(run) ?? '')) chunks.push(runOf('\n'));
    this.isAtGuard = false;
    chunks.push(run);
    this.#size += run.size;
  }

  /** Says whether reading can go on. */
  #enter(hole: Hole, chunks: Run[]): boolean {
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
    for (const run of standIn ?? []) this.#emit(chunks, run);
    for (let index = (parts?.length ?? 0) - 1; index >= 0; index--)
      rest.push(parts?.[index] as Part);
    return true;
  }
}

const AFTER_START = /* @__PURE__ */ new ParserState();
