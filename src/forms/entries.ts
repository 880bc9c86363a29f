// Tells a name that a form has had from one that is new to it.

import type { Control } from '../core/elements/controls/control.ts';
import type { Effect } from '../core/elements/effects.ts';
import type { Field } from './field.ts';

/** What one form knows of one name. Most names have only one control, which needs no field. */
export interface Entry extends Effect {
  readonly name: string;
  readonly previous: Entry | undefined;
  only: Control | undefined;
  field: Field | undefined;
}

function undo(this: Entry): void {
  this.only = this.field = undefined;
}

/** Growing a map to twenty names costs more than printing their controls, so it is made only for more. */
const MOST_SEARCHED = 32;

export class Entries {
  #last: Entry | undefined;
  #count = 0;
  /** A bit for each name, by its length and its ends. A name whose bit is clear needs no search. */
  #seen = 0;
  #byName: Map<string, Entry> | undefined;

  named(name: string): Entry {
    const { length } = name;
    const bit = 1 << (length * 11 + name.charCodeAt(0) * 10 + name.charCodeAt(length - 1));
    let known = this.#seen & bit ? (this.#byName ? this.#byName.get(name) : this.#last) : undefined;
    while (known && known.name !== name) known = known.previous;
    if (known) return known;
    const entry = { name, previous: this.#last, only: undefined, field: undefined, undo };
    this.#seen |= bit;
    this.#last = entry;
    this.#byName?.set(name, entry);
    if (++this.#count !== MOST_SEARCHED) return entry;
    this.#byName = new Map();
    for (let each: Entry | undefined = entry; each; each = each.previous)
      this.#byName.set(each.name, each);
    return entry;
  }
}
