// The outlets of one name, what they were given, and which of that counts.
import { ScopeKey } from '../core/scope-key.ts';
import { type CallSite, callSite, type Lane } from '../stream/holes.ts';
import type { Call } from './call.ts';

/** Set in content that was given to an outlet. */
export interface Filling {
  readonly gift: Gift;
  /** The names whose content has led here, by a call or by an outlet's place. */
  readonly names: readonly string[];
}

export const FILLING: ScopeKey<Filling> = /* @__PURE__ */ new ScopeKey('place');

/** One outlet, as its group sees it. */
export interface Receiver {
  readonly site: CallSite;
  /** False outside the fragment that is being rendered, and in content that does not count. */
  readonly isShown: boolean;
  fill(gift: Gift): unknown;
}

/** Calls that one with `replace` can drop: all those of a name, or those with one key. */
class Rivals {
  /** The last in the page that has `replace`. */
  replacer: Gift | undefined;
  readonly twins: Gift[] = [];
  /** The twin that last beat another. Asking it first keeps a long list linear. */
  leader: Gift | undefined;

  drops(gift: Gift): boolean {
    return !!this.replacer && gift.site.compare(this.replacer.site) < 0;
  }
}

export class Group extends Rivals {
  readonly gifts: Set<Gift> = new Set();
  /** Those that are not sent. */
  readonly outlets: Set<Receiver> = new Set();
  /** Where its latest outlet stands. */
  site: CallSite | undefined;
  /** The latest reading of the page in which an outlet was shown. */
  reading: Lane | undefined;
  isSent = false;
  /** The end of the render will ask whether it has an outlet. */
  isChecked = false;
  #byKey: Map<string, Rivals> | undefined;

  get hasOutlet(): boolean {
    for (const outlet of this.outlets) if (outlet.isShown) return true;
    return this.isSent;
  }

  withKey(key: string): Rivals {
    this.#byKey ??= new Map();
    return this.#byKey.get(key) ?? (this.#byKey.set(key, new Rivals()).get(key) as Rivals);
  }
}

/** The groups of one render. */
export class Groups extends Map<string, Group> {
  named(name: string): Group {
    return this.get(name) ?? (this.set(name, new Group()).get(name) as Group);
  }
}

/** One call of `into`. Whether it counts follows from its place in the page, whenever it was made. */
export class Gift {
  readonly call: Call;
  readonly site: CallSite = callSite();
  readonly filling: Filling | undefined = FILLING.get();
  readonly group: Group;
  /** It is printed where it was called, so no outlet gets it. */
  staysHere = false;
  isSent = false;
  readonly #rivals: Rivals;
  #earlierReplacer: Gift | undefined;

  constructor(call: Call) {
    this.call = call;
    this.group = this.site.page.own(Groups).named(call.name);
    this.#rivals = call.key === undefined ? this.group : this.group.withKey(call.key);
  }

  get isDropped(): boolean {
    if (this.isSent) return false;
    return this.group.drops(this) || this.#rivals.drops(this) || !!this.filling?.gift.isDropped;
  }

  get counts(): boolean {
    if (this.isSent) return true;
    if (!this.#stands) return false;
    if (this.call.key === undefined) return true;
    const rivals = this.#rivals;
    if (!rivals.leader || !this.#losesTo(rivals.leader))
      rivals.leader = rivals.twins.find((twin) => this.#losesTo(twin));
    return !rivals.leader;
  }

  add(): void {
    const rivals = this.#rivals;
    if (!this.staysHere) this.group.gifts.add(this);
    if (this.call.key !== undefined) rivals.twins.push(this);
    this.#earlierReplacer = rivals.replacer;
    if (this.call.replace && !rivals.drops(this)) rivals.replacer = this;
  }

  /** Calls are undone last first. */
  undo(): void {
    const rivals = this.#rivals;
    this.group.gifts.delete(this);
    rivals.twins.pop();
    rivals.leader = undefined;
    rivals.replacer = this.#earlierReplacer;
  }

  get #stands(): boolean {
    return !this.isDropped && (this.filling?.gift.counts ?? true);
  }

  #losesTo(twin: Gift): boolean {
    return twin.isSent ? !this.call.replace : twin.site.compare(this.site) < 0 && twin.#stands;
  }
}
