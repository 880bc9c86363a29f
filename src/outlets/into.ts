import { writeContent } from '../core/elements/content.ts';
import { type Effect, noteEffect } from '../core/elements/effects.ts';
import { fail } from '../core/errors.ts';
import { out } from '../core/state.ts';
import { type CallSite, type Hole, NOTHING, type Part, placeHole } from '../stream/holes.ts';
import { endDroppedWaits, IN_FALLBACK } from '../stream/wait.ts';
import type { Call } from './call.ts';
import { printGift } from './filling.ts';
import { Gift } from './group.ts';
import { requireOutlet } from './unknown-outlet.ts';

/** Where content with `orHere` is printed if no outlet takes it. */
class Here implements Hole {
  readonly isQuiet = true;
  readonly site: CallSite;
  readonly #gift: Gift;
  #parts: readonly Part[] | undefined;

  constructor(gift: Gift) {
    this.#gift = gift;
    this.site = gift.site;
  }

  get #isWanted(): boolean {
    return (this.#gift.staysHere || !this.#gift.group.hasOutlet) && this.#gift.counts;
  }

  read(): readonly Part[] {
    if (!this.#isWanted) return NOTHING;
    this.#parts ??= printGift(this.#gift, this.site);
    return this.#parts;
  }

  send(): undefined {
    if (!this.#isWanted) return;
    this.#gift.isSent = true;
    this.#gift.group.gifts.delete(this.#gift);
  }
}

class IntoCall extends Gift implements Effect {
  /** Its content is printed now, so that the waits in it start with the others. */
  commit(): void {
    const { page } = this.site;
    page.changes++;
    if (this.call.replace) endDroppedWaits(page);
    if (!this.staysHere) for (const outlet of this.group.outlets) outlet.fill(this);
  }
}

export function give(call: Call): void {
  const gift = new IntoCall(call);
  const { name, replace, orHere } = call;
  const { group } = gift;
  if (replace && gift.filling) failReplace(name);
  const isInFallback = IN_FALLBACK.get();
  if (group.isSent || isInFallback) {
    if (replace ? gift.isDropped : !gift.counts) return;
    if (!orHere) (isInFallback ? failInFallback : failSent)(name);
    gift.staysHere = true;
  }
  // A capture cannot wait to see whether the outlet comes.
  if (orHere && !out.scope.mayLeaveHoles && !group.hasOutlet) gift.staysHere = true;
  gift.add();
  noteEffect(gift);
  if (!orHere) requireOutlet(gift);
  else if (out.scope.mayLeaveHoles) placeHole(new Here(gift));
  else if (gift.staysHere && gift.counts) {
    gift.isSent = true;
    writeContent(call.content);
  }
}

function failReplace(name: string): never {
  return fail(
    'INVALID_CONTENT',
    `Content that is given to an outlet cannot replace that of "${name}". Make this call of into() outside that content.`,
  );
}

function failSent(name: string): never {
  return fail(
    'OUTLET_SENT',
    `The outlet "${name}" is already sent. Call into() before the wait, pass { orHere: true }, or do not stream this page. Below a wait, once() runs late too, so give into() a key in its place.`,
  );
}

function failInFallback(name: string): never {
  return fail(
    'INVALID_CONTENT',
    `A wait's fallback is taken out again, so it cannot give content to the outlet "${name}". Call into() beside defer(), or pass { orHere: true }.`,
  );
}
