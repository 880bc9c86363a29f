import { encoder } from '../core/output/buffer.ts';
import { decode } from '../core/output/decode.ts';
import { out } from '../core/state.ts';
import { type Bytes, concat, type Hole, isBytes, type Part, placeHole, WAITING } from './parts.ts';
import type { Session } from './session.ts';

const CHUNK = 65_536;

/** Stands for the `>` of a `pre` or `textarea` whose content starts with a wait. */
const NEWLINE_GUARD: Hole = { mode: 0, isLate: true, open() {}, poll: () => undefined };
/** The same once its `>` has been read, before a hole that was left for later. */
const AFTER_GUARD: Hole = { mode: 0, isLate: true, open() {}, poll: () => undefined };

export function guardNewline(contentStart: number): void {
  if (!out.scope.search) placeHole(NEWLINE_GUARD, contentStart - 1);
}

/** Takes over a hole that would hold up the reader, and gives what to send in its place. */
export type Detour = (hole: Hole, reader: Reader) => readonly Bytes[] | undefined;

/** Reads parts in order. This is the one place where holes turn into bytes. */
export class Reader {
  /** The hole that the last read stopped at. */
  blocker: Hole | undefined;
  /** Whether a newline would be dropped by the parser if it came next. */
  isAtGuard = false;
  readonly #onReady: () => void;
  readonly #detour: Detour | undefined;
  /** What is left, last first. */
  readonly #rest: Part[];
  /** What this read has given so far, fallbacks included. */
  #size = 0;

  /** `onReady` is called when the blocker has more to give. */
  constructor(parts: readonly Part[], onReady: () => void, detour?: Detour) {
    this.#onReady = onReady;
    this.#rest = parts.toReversed();
    this.#detour = detour;
  }

  get isDone(): boolean {
    return !this.#rest.length;
  }

  /** False only if what is left is all known, and cannot be read as holding `text`. */
  mayHold(text: string): boolean {
    if (!this.#rest.every(isBytes)) return true;
    const html = decode(concat(this.#rest.toReversed()));
    return html.includes(text) || /&|<!/.test(html);
  }

  /**
   * Adds what is ready to `chunks`, up to about one chunk. Returns how much of it was held.
   * With `leave`, late holes are handed to that unread.
   */
  read(chunks: Bytes[], leave?: (late: Hole) => void): number {
    const rest = this.#rest;
    let held = 0;
    this.#size = 0;
    this.blocker = undefined;
    while (rest.length && this.#size < CHUNK) {
      const part = rest.pop() as Part;
      if (isBytes(part)) {
        this.#emit(chunks, part);
        held += part.length;
      } else if (part === NEWLINE_GUARD) {
        this.#emit(chunks, encoder.encode('>'));
        this.isAtGuard = true;
      } else if (part === AFTER_GUARD) {
        this.isAtGuard = true;
      } else if (leave && part.isLate) {
        if (this.isAtGuard) leave(AFTER_GUARD);
        this.isAtGuard = false;
        leave(part);
      } else if (!this.#enter(part, chunks)) {
        break;
      }
    }
    return held;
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
    const parts = hole.poll(this.#onReady);
    if (!parts) return true;
    const standIn = parts === WAITING && this.#detour?.(hole, this);
    if (standIn) {
      for (const bytes of standIn) this.#emit(chunks, bytes);
      return true;
    }
    this.#rest.push(hole);
    for (let index = parts.length - 1; index >= 0; index--) this.#rest.push(parts[index] as Part);
    if (parts === WAITING) this.blocker = hole;
    return parts !== WAITING;
  }
}

/** Everything, in order. With `leave`, late holes are handed to that unread. */
async function readInto(
  chunks: Bytes[],
  session: Session,
  parts: readonly Part[],
  leave?: (late: Hole) => void,
): Promise<void> {
  let resume = (): void => {};
  // Woken by its own holes alone: a page may have thousands of these readers.
  const wakeLater = (): void => session.onWake(() => resume());
  const withdraw = session.onEnd(wakeLater);
  const reader = new Reader(parts, wakeLater);
  while (!reader.isDone) {
    if (session.failure) throw session.failure.error;
    reader.read(chunks, leave);
    if (reader.blocker) {
      await new Promise<void>((resolve) => {
        resume = resolve;
      });
    }
  }
  withdraw();
}

export async function readAll(session: Session, parts: readonly Part[]): Promise<Bytes> {
  const chunks: Bytes[] = [];
  await readInto(chunks, session, parts);
  return concat(chunks);
}

/** The same parts once their data has come: bytes, between late holes. They still count as held. */
export async function readAllButLate(session: Session, parts: readonly Part[]): Promise<Part[]> {
  const chunks: Bytes[] = [];
  const read: Part[] = [];
  await readInto(chunks, session, parts, (late) => read.push(concat(chunks.splice(0)), late));
  read.push(concat(chunks));
  return read;
}
