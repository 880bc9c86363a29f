import { PRINTED, type Printed } from '../core/markup.ts';
import { WATCHER } from '../core/watcher.ts';
import { callSite, type Hole, type Lane, type Part, placeHole } from '../stream/holes.ts';

class Later implements Hole {
  readonly site = callSite();
  finished: readonly Part[] | undefined;
  readonly #content: unknown;
  readonly #followsSwaps: boolean;

  constructor(content: unknown, followsSwaps: boolean) {
    this.#content = content;
    this.#followsSwaps = followsSwaps;
  }

  read(lane: Lane): readonly Part[] | undefined {
    if (!this.finished && !(this.#followsSwaps && lane.waitsForSwapsAbove()))
      this.finished = this.site.print<Part[]>(this.#content);
    return this.finished;
  }

  /** Reading it to find out would give it its turn too soon. */
  isEmpty(): boolean {
    return false;
  }
}

/** Prints once the page is read up to here, and if need be once the swaps above have been. */
export function printLater(print: () => Printed, followsSwaps: boolean): Printed {
  placeHole(new Later(WATCHER.get()?.writtenHere(print) ?? print, followsSwaps));
  return PRINTED;
}
