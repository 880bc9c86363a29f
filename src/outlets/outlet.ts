import { isChoosing } from '../core/elements/controls/select.ts';
import { type Effect, noteEffect } from '../core/elements/effects.ts';
import { fail } from '../core/errors.ts';
import { CONTROLLED, out } from '../core/state.ts';
import {
  type CallSite,
  callSite,
  type Hole,
  isEmpty,
  type Lane,
  NOTHING,
  type Part,
} from '../stream/holes.ts';
import { printGift } from './filling.ts';
import { FILLING, type Gift, type Group, Groups, type Receiver } from './group.ts';
import { noteOutletName } from './unknown-outlet.ts';

/** One place where given content is printed. */
export class Outlet implements Hole, Effect, Receiver {
  readonly site: CallSite = callSite();
  readonly #group: Group;
  readonly #filling = FILLING.get();
  readonly #isOutside = !!out.scope.search;
  /** A `select` chooses among the options that it is given. */
  readonly #ownModes = isChoosing() ? CONTROLLED : 0;
  readonly #fallback: unknown;
  readonly #printed = new Map<Gift, readonly Part[]>();
  #printedFallback: readonly Part[] | undefined;

  constructor(name: string, fallback: unknown) {
    const names = this.#filling?.names;
    if (names?.includes(name)) {
      const circle = [...names.slice(names.indexOf(name)), name].join(' > ');
      fail('INVALID_CONTENT', `An outlet is printed inside itself: ${circle}.`);
    }
    noteOutletName(name);
    this.#fallback = fallback;
    this.#group = this.site.page.own(Groups).named(name);
    this.#group.outlets.add(this);
    this.#group.site = this.site;
    this.site.placeOnLines(this);
    noteEffect(this);
  }

  get isShown(): boolean {
    return !this.#isOutside && (this.#filling?.gift.counts ?? true);
  }

  undo(): void {
    this.#group.outlets.delete(this);
  }

  commit(): void {
    this.site.page.changes++;
    for (const gift of this.#group.gifts) this.fill(gift);
  }

  /** What a call gives here, if it counts. An outlet outside the wanted fragment is filled only to look for that. */
  fill(gift: Gift): readonly Part[] | undefined {
    if (!gift.counts || (this.#isOutside && gift.call.orHere)) return undefined;
    if (!this.#printed.has(gift)) {
      // Its calls may lead back here.
      this.#printed.set(gift, NOTHING);
      this.#printed.set(gift, printGift(gift, this.site, this.#ownModes));
    }
    return this.#printed.get(gift);
  }

  read(lane: Lane): readonly Part[] | undefined {
    const { page } = this.site;
    if (!this.#isOutside) this.#group.reading = lane.reading;
    for (;;) {
      const { changes } = page;
      const parts = this.#contentOrFallback(lane);
      // Printing may have given it more.
      if (changes === page.changes) return parts;
    }
  }

  send(): undefined {
    const group = this.#group;
    group.outlets.delete(this);
    if (this.#isOutside) return;
    group.isSent = true;
    for (const gift of this.#printed.keys()) gift.isSent ||= gift.counts;
  }

  #contentOrFallback(lane: Lane): readonly Part[] | undefined {
    const gifts = [...this.#group.gifts].sort((one, other) => one.site.compare(other.site));
    const parts: Part[] = [];
    let wantsFallback = this.#fallback !== undefined;
    for (const gift of gifts) {
      const printed = this.fill(gift);
      for (const part of printed ?? NOTHING) parts.push(part);
      // An empty string is the way to ask for nothing at all.
      if (printed && gift.call.content === '') wantsFallback = false;
    }
    const isLacking = wantsFallback && isEmpty(parts, lane);
    if (!isLacking) return isLacking === undefined ? undefined : parts;
    this.#printedFallback ??= this.site.print<Part[]>(this.#fallback);
    return parts.concat(this.#printedFallback);
  }
}
