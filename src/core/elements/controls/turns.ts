import { noteEffect } from '../effects.ts';
import type { FieldValues } from './field-values.ts';

const [FREE, PASSED, TAKEN] = [0, 1, 2];

/** Deals one name's values to one form's controls, so that none is submitted twice. */
export class Turns {
  readonly values: FieldValues;
  readonly #states: number[];
  #first = 0;
  /** For each text that several values have, how many of those are known to be taken. */
  #searched: Map<readonly number[], number> | undefined;

  constructor(values: FieldValues, isFirstTaken = false) {
    this.values = values;
    this.#states = [isFirstTaken ? TAKEN : FREE];
  }

  /** The index of the value whose turn it is, which is past the list if there is none. */
  next(): number {
    while (this.#states[this.#first]) this.#first++;
    return this.#first;
  }

  /** The index of a value with this text that is not taken. */
  find(text: string): number | undefined {
    const indexes = this.values.indexesOf(text);
    if (!indexes) return undefined;
    let at = this.#searched?.get(indexes) ?? 0;
    while (at < indexes.length && this.#states[indexes[at] as number] === TAKEN) at++;
    if (at > 1) this.#searched = (this.#searched ?? new Map()).set(indexes, at);
    return indexes[at];
  }

  /** The values that have had no turn. */
  rest(): unknown[] {
    return this.values.list.filter((_, index) => !this.#states[index]);
  }

  /** If the output around the control is thrown away, the value is given back. */
  take(index: number): void {
    this.#set(index, TAKEN);
  }

  /** Uses up a turn, but leaves its value for a control that asks for it by its text. */
  pass(index: number): void {
    this.#set(index, PASSED);
  }

  #set(index: number, state: number): void {
    const before = this.#states[index] ?? FREE;
    this.#states[index] = state;
    noteEffect({
      undo: () => {
        this.#states[index] = before;
        this.#first = Math.min(this.#first, index);
        this.#searched = undefined;
      },
    });
  }
}
