import { noteEffect } from '../core/elements/effects.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import {
  type CallSite,
  callSite,
  type Holder,
  isEmpty,
  type Lane,
  NOTHING,
  type Part,
  placeAround,
} from '../stream/holes.ts';
import { type Group, Groups } from './group.ts';
import type { Outlet } from './outlet.ts';

/** What an outlet's `around` prints. It is printed at once, since it decides how the content is escaped. */
export class Wrapper implements Holder {
  readonly isQuiet = true;
  readonly site: CallSite = callSite();
  parts: readonly Part[] | undefined;
  readonly #group: Group;
  readonly #hasFallback: boolean;
  readonly #outlets: Outlet[] = [];
  #isLeftOut = false;

  constructor(name: string, hasFallback: boolean) {
    this.#group = this.site.page.own(Groups).named(name);
    this.#hasFallback = hasFallback;
  }

  place(around: (content: () => Printed) => unknown, placeOutlet: () => Outlet): void {
    const content = (): Printed => {
      this.#outlets.push(placeOutlet());
      noteEffect({ undo: () => this.#outlets.pop() });
      return PRINTED;
    };
    placeAround(this, () => around(content));
  }

  read(lane: Lane): readonly Part[] | undefined {
    // With no outlet so far, that is still to come, in a wait.
    const isLeftOut = this.#outlets.length
      ? isEmpty(this.#outlets, lane)
      : !this.#hasFallback && ![...this.#group.gifts].some((gift) => gift.counts);
    if (isLeftOut === undefined) return undefined;
    this.#isLeftOut = isLeftOut;
    return (!isLeftOut && this.parts) || NOTHING;
  }

  send(): undefined {
    if (!this.#isLeftOut || this.site.around.scope.search) return;
    for (const outlet of this.#outlets) outlet.send();
    this.#group.isSent = true;
  }
}
