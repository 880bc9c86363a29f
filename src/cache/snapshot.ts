// Turns what a cached block printed into an entry.
import { encoder } from '../core/output/buffer.ts';
import { decode } from '../core/output/primitives.ts';
import { CONTROLLED } from '../core/state.ts';
import { isNothing } from '../core/values.ts';
import { type Call, printingKey } from '../outlets/call.ts';
import { compareOrder } from '../stream/page-order.ts';
import { type Bytes, concat, type Hole, isBytes, type Part } from '../stream/parts.ts';
import { NEWLINE_GUARD, startsWithNewline } from '../stream/reader.ts';
import { Section } from '../stream/section.ts';
import type { Slot } from '../stream/slot.ts';
import type { CacheEntry, SavedCall, Span, Step } from './entry.ts';
import type { NonceFinder } from './nonce.ts';

/** What the objects of a step take in memory, for each character of its JSON. */
const STEP_WEIGHT = 4;

/** The calls made in a section, and in the cached blocks inside it. */
export function callsIn(section: Section | undefined): Call[] {
  return (section?.marks ?? []).flatMap(({ done }) => {
    if (done && 'kind' in done) return done as unknown as Call;
    return callsIn(done instanceof Section ? done : (done as Slot | undefined)?.section);
  });
}

/** Besides calls, only controls leave marks. */
function holdsControls(section: Section | undefined): boolean {
  return !!section?.marks.some(({ done }) => done && !('kind' in done));
}

export class Snapshot {
  /** False if it holds something that another page may not want. */
  isSound = true;
  /** False if some of it is still to be printed. */
  isWhole = true;
  /** Some content has no outlet yet. */
  hasUnplaced = false;
  readonly #nonce: NonceFinder | undefined;
  readonly #chunks: Bytes[] = [];
  readonly #steps: Step[];
  #size = 0;
  #gaps = 0;
  #hasCalls = false;

  constructor(section: Section, nonce: NonceFinder | undefined) {
    this.#nonce = nonce;
    this.#steps = this.#stepsOf(section);
  }

  entry(ttl: number): CacheEntry {
    // A copy, since a name that was cut from a long string would keep all of that alive.
    const json = JSON.stringify(this.#steps);
    return {
      size: this.#size + STEP_WEIGHT * json.length,
      expires: Date.now() + ttl,
      // A copy, since middleware may change the page's own bytes.
      bytes: concat(this.#chunks).slice(),
      steps: JSON.parse(json),
      hasCalls: this.#hasCalls,
      gaps: this.#gaps,
    };
  }

  #stepsOf(section: Section): Step[] {
    const steps: Step[] = [];
    const calls = callsIn(section).sort((one, other) =>
      compareOrder(other.site.order, one.site.order),
    );
    const byHole = new Map<Hole | undefined, Call>(calls.map((call) => [call.hole, call]));
    const run: Bytes[] = [];
    let isAtGuard = false;
    const saveUpTo = (last: Call | undefined): void => {
      this.#saveBytes(concat(run.splice(0)), steps);
      for (let call = calls.pop(); call; call = calls.pop()) {
        // What it printed cannot be told from the bytes around it, as in a capture or a script.
        if (call === last ? isAtGuard : call.printsHere) this.isSound = false;
        steps.push(this.#saveCall(call));
        if (call === last) return;
      }
    };
    const visit = (parts: readonly Part[] | undefined): void => {
      if (!parts) this.isWhole = false;
      for (const part of parts ?? []) {
        if (part === NEWLINE_GUARD) {
          run.push(encoder.encode('>'));
          isAtGuard = true;
        } else if (isBytes(part)) {
          if (isAtGuard && startsWithNewline(part)) run.push(Uint8Array.of(10));
          isAtGuard = false;
          run.push(part);
        } else if (byHole.has(part)) saveUpTo(byHole.get(part));
        else visit(part.printed);
      }
    };
    visit(section.parts);
    saveUpTo(undefined);
    return steps;
  }

  #saveCall(call: Call): SavedCall {
    const { kind, name, options = {}, content, site } = call;
    const saved = { kind, name, options, mode: printingKey(site.around.mode) };
    this.#hasCalls = true;
    this.hasUnplaced ||= !!call.isUnplaced;
    this.#refuseNonce(`${name} ${options.key}`);
    if (isNothing(content)) return saved;
    if (typeof content === 'string' || typeof content === 'number') {
      this.#refuseNonce(`${content}`);
      return { ...saved, text: this.#span(encoder.encode(`${content}`)) };
    }
    const printings: Record<number, Step[]> = {};
    for (const [key, section] of call.printings)
      if (section && !section.isWithdrawn) printings[key] = this.#stepsOf(section);
    // Its controls took turns from a form around it, which another page may deal otherwise.
    if (
      site.around.mode & CONTROLLED &&
      [...call.printings].some(([, each]) => holdsControls(each))
    )
      this.isSound = false;
    if (!Object.keys(printings).length) this.#gaps++;
    return { ...saved, printings };
  }

  #saveBytes(bytes: Bytes, steps: Step[]): void {
    if (!bytes.length) return;
    if (!this.#nonce) {
      steps.push(this.#span(bytes));
      return;
    }
    for (const [index, text] of decode(bytes).split(this.#nonce.attribute).entries()) {
      this.#refuseNonce(text);
      if (index) steps.push(null);
      steps.push(this.#span(encoder.encode(text)));
    }
  }

  #refuseNonce(text: string): void {
    if (this.#nonce?.isIn(text)) this.isSound = false;
  }

  #span(bytes: Bytes): Span {
    this.#chunks.push(bytes);
    this.#size += bytes.length;
    return [this.#size - bytes.length, this.#size];
  }
}
