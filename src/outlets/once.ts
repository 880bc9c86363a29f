import { writeContent } from '../core/elements/content.ts';
import { noteEffect } from '../core/elements/effects.ts';
import { out } from '../core/state.ts';
import {
  type CallSite,
  callSite,
  type Holder,
  type Lane,
  NOTHING,
  openPage,
  type Part,
  placeAround,
  placeHole,
} from '../stream/holes.ts';
import { Latch } from '../stream/lane.ts';
import { type Call, printingKey } from './call.ts';
import { FILLING } from './group.ts';

/** The calls of one key. Each leaves a hole, and the first that a reader meets gets the content. */
interface Key {
  /** The place of the latest call. A call below it in the same place can never be the first. */
  place: unknown;
  /** The call whose content has been printed. */
  printer?: OnceCall;
  first?: { readonly call: OnceCall; readonly reading: Lane };
  readonly met: Latch;
}

/** `null` stands for a key whose content can no longer move, so a long list keeps only the names. */
class Keys extends Map<string, Key | null> {}

class OnceCall implements Holder {
  readonly isQuiet = true;
  readonly site: CallSite = callSite();
  parts: readonly Part[] | undefined;
  readonly #call: Call;
  readonly #keys = this.site.page.own(Keys);

  constructor(call: Call) {
    this.#call = call;
  }

  read(lane: Lane): readonly Part[] | undefined {
    const key = this.#keys.get(this.#call.name);
    if (!key) return NOTHING;
    if (key.first?.reading !== lane.reading) {
      // Scripts outside swaps wait for none, so any call there goes first.
      if (lane.isSwap && (lane.waitsFor(lane.restOfPage) || lane.waitsForSwapsAbove())) {
        lane.waitsFor(key.met);
        return undefined;
      }
      key.first = { call: this, reading: lane.reading };
      key.met.open();
    }
    if (key.first.call !== this) return NOTHING;
    if (!key.printer || !this.#canShow(key.printer)) key.printer = this;
    const source = key.printer;
    source.parts ??= source.site.print(source.#call.content);
    return source.parts;
  }

  send(lane: Lane): undefined {
    const { name } = this.#call;
    const first = this.#keys.get(name)?.first;
    if (first?.call === this && first.reading === lane.reading) this.#keys.set(name, null);
  }

  /** Finished output moves only to where a parser reads it the same way, and only with the calls in it. */
  #canShow({ site: { around } }: OnceCall): boolean {
    const { mode, scope } = this.site.around;
    const isAlike = printingKey(around.mode) === printingKey(mode);
    return (
      isAlike &&
      around.scope.search === scope.search &&
      FILLING.get(around.scope)?.gift.counts !== false
    );
  }
}

export function printOnce(call: Call): void {
  const { name, content } = call;
  const { mayLeaveHoles, ofPlace, search } = out.scope;
  const keys = openPage().own(Keys);
  const known = keys.get(name);
  if (known === null || (known && (known.place === ofPlace || !mayLeaveHoles))) return;
  const earlierPlace = known?.place;
  noteEffect({
    undo() {
      if (known) known.place = earlierPlace;
      else keys.delete(name);
    },
  });
  // A capture cannot be changed later.
  if (!mayLeaveHoles) {
    keys.set(name, null);
    writeContent(content);
    return;
  }
  const key = known ?? { place: ofPlace, met: new Latch() };
  key.place = ofPlace;
  keys.set(name, key);
  const hole = new OnceCall(call);
  if (known || hole.site.isBelowWait) {
    placeHole(hole);
    return;
  }
  key.printer = hole;
  if (search) hole.parts = NOTHING;
  placeAround(hole, content);
}
