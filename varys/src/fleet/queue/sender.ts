// One turn of a queue: claim the next notices, send them, and note what came of it.
import { warn } from '../../errors.ts';
import type { AlertState } from '../alert-state.ts';
import {
  deliver,
  formatOf,
  MANNERS,
  type Manners,
  nameOf,
  type Outcome,
  type Receiver,
  requestsFor,
  subjectOf,
  withoutDetails,
} from '../receivers/index.ts';
import type { Watch } from '../watch.ts';
import { type Gate, NO_PAUSE, type Pause } from './gate.ts';
import {
  blameFor,
  EVERYONE,
  type Item,
  markOf,
  nextParcel,
  noticesIn,
  type Parcel,
} from './parcel.ts';
import { Rests } from './rests.ts';

const GIVE_UP_AFTER = 86_400_000;
/** So that a clock that leaps ahead does not end the tries. */
const FEWEST_TRIES = 20;
/** More in a row are no fault of each notice. */
const MOST_REFUSALS = 5;
const TOO_FAST = 'too fast';

export class Sender {
  /** Those that have unsent notices, as far as this process knows. */
  readonly watches = new Set<Watch>();
  readonly #gates: readonly [Gate, ...Gate[]];
  readonly #dashboard: string | undefined;
  readonly #recipients: readonly string[];
  readonly #room: number | undefined;
  /** By recipient, or by the key of a watch whose notice was refused. */
  readonly #rests = new Rests();
  #refusals = 0;

  /** The first gate is this machine's. Any other is in the store that hosts share. */
  constructor(
    receiver: Receiver,
    gates: readonly [Gate, ...Gate[]],
    dashboard: string | undefined,
  ) {
    this.#gates = gates;
    this.#dashboard = dashboard;
    this.#recipients = [...new Set(receiver.to ?? [EVERYONE])];
    this.#room = (MANNERS[formatOf(receiver)] as Manners).room;
  }

  get makesLists(): boolean {
    return !!this.#room;
  }

  async turn(): Promise<Pause> {
    const planned = await this.#currentParcel();
    if (!planned) return { ms: this.#rests.shortest, why: 'failure' };
    const requests = requestsFor(planned.items[0].watch.alert, noticesIn(planned));
    let outcome: Outcome | undefined;
    try {
      for (const gate of this.#gates) {
        const pause = await gate.enter(requests);
        if (pause.ms) return pause;
      }
      // Whoever had the turn before may have sent them.
      const parcel = await this.#currentParcel();
      if (parcel) outcome = await this.#send(parcel);
      return NO_PAUSE;
    } finally {
      for (const gate of this.#gates) await gate.leave(outcome, requests);
    }
  }

  /** Reads again only the watches that it would take from, since there may be thousands. */
  async #currentParcel(): Promise<Parcel | undefined> {
    const read = new Set<Watch>();
    for (;;) {
      for (const watch of this.watches) if (!watch.state.unsent.length) this.watches.delete(watch);
      const parcel = nextParcel(
        [...this.watches].filter(({ key }) => !this.#rests.has(key)),
        this.#recipients.filter((each) => !this.#rests.has(each) && !this.#rests.has(EVERYONE)),
        this.#room,
      );
      const unread = parcel?.items.filter(({ watch }) => !read.has(watch));
      if (!unread?.length) return parcel;
      for (const { watch } of unread) {
        read.add(watch);
        await watch.change();
      }
    }
  }

  async #send(parcel: Parcel): Promise<Outcome> {
    const { items, recipients } = parcel;
    const { alert, state } = items[0].watch;
    const notices = noticesIn(parcel);
    const receiver = alert.to ? { ...alert, to: [...recipients] } : alert;
    let outcome = await deliver(receiver, notices, this.#dashboard);
    // A limit on size, or a filter, may turn down the check's own words for ever.
    if ((outcome.kind === 'refused' || outcome.status === 403) && items.length === 1 && state.tries)
      outcome = await deliver(receiver, withoutDetails(notices[0]), this.#dashboard);
    const { kind, reason = '', deferred } = outcome;
    // A mail server that has taken it for others is sound, so its refusal of a recipient is final.
    const isSound =
      kind === 'accepted' || (deferred && items.every(({ notice }) => notice.reached));
    const reached = isSound ? recipients.filter((each) => !deferred?.includes(each)) : [];
    const missed = recipients.filter((each) => !reached.includes(each));
    const lost = missed.length
      ? items.filter((item) => isHopeless(item, outcome, items.length))
      : [];
    for (const item of items) {
      const done = lost.includes(item) ? recipients : reached;
      await item.watch.change((current) => this.#settled(current, item, done, outcome));
      if (done.length) this.#rests.forget(item.watch.key);
    }
    for (const each of reached) this.#rests.forget(each);
    if (lost.length) await this.#gates[0].noteLost(lost.length);
    if (kind !== 'accepted') {
      const then = lost.length || !missed.length ? 'giving up' : 'it will be tried again';
      warn(`${subjectOf(notices)} did not reach ${nameOf(alert)} (${reason}); ${then}.`);
    }
    return this.#rest(outcome, parcel, lost.length ? [] : missed);
  }

  /** Rests whoever seems at fault: the notice, or else the recipients that it missed. */
  #rest(outcome: Outcome, { items }: Parcel, missed: readonly string[]): Outcome {
    const { kind, status, after } = outcome;
    // "Too many" with no time to it is still a wait for every process.
    if (status === 429) return { ...outcome, after: after || this.#rests.begin(TOO_FAST) };
    this.#rests.forget(TOO_FAST);
    const { key, state } = items[0].watch;
    const isAlone = items.length === 1;
    const isBlamed = kind === 'refused' || (isAlone && !!status && (state.blame ?? 0) >= 1);
    this.#refusals = isBlamed ? this.#refusals + 1 : 0;
    if (isBlamed && isAlone && missed.length) this.#rests.begin(key);
    if (!isBlamed || this.#refusals > MOST_REFUSALS)
      for (const each of missed) this.#rests.begin(each);
    return outcome;
  }

  #settled(
    state: AlertState,
    { notice }: Item,
    done: readonly string[],
    { kind, status }: Outcome,
  ): AlertState {
    const reached = [...(notice.reached ?? []), ...done.map(markOf)];
    if (this.#recipients.every((each) => reached.includes(markOf(each)))) {
      const unsent = state.unsent.filter(({ id }) => id !== notice.id);
      return { ...state, unsent, tries: 0, blame: 0, isRefused: undefined };
    }
    if (!done.length)
      return {
        ...state,
        tries: (state.tries ?? 0) + 1,
        blame: (state.blame ?? 0) + blameFor(status),
        isRefused: kind === 'refused',
      };
    const unsent = state.unsent.map((each) =>
      each.id === notice.id ? { ...each, reached } : each,
    );
    return { ...state, unsent };
  }
}

/**
 * Only a notice that later news waits behind can be. A list that is refused says nothing of each
 * notice in it, so those are then tried alone.
 */
function isHopeless(
  { watch: { state }, notice }: Item,
  { kind }: Outcome,
  listed: number,
): boolean {
  const age = Date.now() - Date.parse(notice.result.timestamp);
  const isOld = age > GIVE_UP_AFTER && (state.tries ?? 0) >= FEWEST_TRIES;
  return state.unsent.at(-1)?.id !== notice.id && (isOld || (kind === 'refused' && listed === 1));
}
