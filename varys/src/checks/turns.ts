// Runs that fall together take turns, so that none misses its deadline for want of a processor.
import type { Check } from './check.ts';

const AT_ONCE = 8;
/** In shares, of which one check may take one. So no check keeps another waiting by itself. */
const ALL_SHARES = 2;
/** A run that lasts this long is taken to be waiting, and holds up no other. */
const LONGEST_TURN = 5000;

interface Line {
  readonly places: number;
  taken: number;
  readonly waiting: Set<() => void>;
}

export class Turns {
  readonly #longestTurn: number;
  /** By check, with the one that was served last at the end. */
  readonly #lines = new Map<string, Line>();

  constructor(longestTurn = LONGEST_TURN) {
    this.#longestTurn = longestTurn;
  }

  async take<T>({ name, atOnce = AT_ONCE }: Check, work: () => Promise<T>): Promise<T> {
    const line = this.#lines.get(name) ?? { places: atOnce, taken: 0, waiting: new Set() };
    this.#lines.set(name, line);
    await new Promise<void>((begin) => {
      line.waiting.add(begin);
      this.#admit();
    });
    let hasLeft = false;
    const leave = (): void => {
      if (hasLeft) return;
      hasLeft = true;
      clearTimeout(timer);
      if (!--line.taken && !line.waiting.size) this.#lines.delete(name);
      this.#admit();
    };
    const timer = setTimeout(leave, this.#longestTurn);
    try {
      return await work();
    } finally {
      leave();
    }
  }

  #admit(): void {
    let shares = 0;
    for (const { taken, places } of this.#lines.values()) shares += taken / places;
    for (const [name, line] of this.#lines) {
      if (shares >= ALL_SHARES) return;
      const [begin] = line.waiting;
      if (!begin || line.taken >= line.places) continue;
      line.waiting.delete(begin);
      line.taken++;
      shares += 1 / line.places;
      // This loop comes to it again, after the others.
      this.#lines.delete(name);
      this.#lines.set(name, line);
      begin();
    }
  }
}
