// The controls that share one name in one form.
import { inputDateText } from '../core/attributes/input-dates.ts';
import {
  AS_WRITTEN,
  type Control,
  type ControlState,
  UNCHECKED,
} from '../core/elements/controls/control.ts';
import { FieldValues, fieldText } from '../core/elements/controls/field-values.ts';
import { Turns } from '../core/elements/controls/turns.ts';
import { type Effect, noteEffect } from '../core/elements/effects.ts';
import { isBelowWait } from '../stream/holes.ts';
import type { Messages } from './messages.ts';

export interface Decision extends ControlState {
  /** The values for a select's options. */
  readonly turns?: Turns;
  /** The options that a select needs beside its own, so far. */
  readonly lacking?: () => string[];
}

const CHECKED: ControlState = { checked: true };
export const INVALID: ControlState = { 'aria-invalid': true };
const NO_VALUES = /* @__PURE__ */ new FieldValues([]);

/** What the fields of one `fillForm` share. */
export interface Source {
  /** Whether a missing name means that nothing was chosen. */
  readonly hasValues: boolean;
  readonly messages: Messages;
}

export function isFillable({ kind }: Control): boolean {
  return kind !== 'password' && kind !== 'hidden' && kind !== 'file' && kind !== 'button';
}

function inputText(value: unknown, type: string | undefined): string {
  const isDate = value instanceof Date && !Number.isNaN(+value);
  return isDate ? inputDateText(+value, type) : (fieldText(value) as string);
}

function textsOf(values: readonly unknown[]): string[] {
  return values.map(fieldText).filter(Boolean) as string[];
}

/** One value that only says "yes", for a checkbox that submits something else. */
function switchesOn({ list }: FieldValues, { type, value }: Control): boolean {
  if (list.length !== 1 || type?.toLowerCase() !== 'checkbox') return false;
  if (value === undefined) return /^(?:1|true)$/.test(fieldText(list[0]) as string);
  return list[0] === true && value !== 'false' && value !== '0';
}

export class Field implements Effect {
  readonly name: string;
  /** A list comes as `FieldValues`, since many forms may share it. */
  readonly #held: unknown;
  readonly #source: Source;
  /** Its controls that a browser submits. */
  #count = 0;
  /** One of those can show a value. */
  #isShown = false;
  /** Which of them took a lone text. Most names have no more than that, and need no turns. */
  #taker = 0;
  #turns: Turns | undefined;
  #idleTurns: Turns | undefined;
  /** The value of a hidden input that stands before a box, so that an unticked one sends something. */
  #marker: string | undefined;
  /** A box for several addresses takes a whole list only if no control of its name follows. */
  #hasAddresses = false;

  constructor(name: string, held: unknown, source: Source) {
    this.name = name;
    this.#held = held;
    this.#source = source;
  }

  get isList(): boolean {
    return this.#held instanceof FieldValues;
  }

  /** Whether what a control gets depends on controls that may not have been called yet. */
  mustWait(control: Control, isIdle: boolean): boolean {
    const { kind } = control;
    if (isIdle) return this.#held !== undefined && !this.#isShown && isFillable(control);
    if (!this.isList || control.isDisabled) return false;
    const takesTurn =
      kind === 'hidden'
        ? this.#liveTurns()?.find(control.value ?? '') === undefined
        : kind === 'text' || kind === 'addresses' || kind === 'select';
    this.#hasAddresses ||= kind === 'addresses';
    return takesTurn && (this.#hasAddresses || isBelowWait());
  }

  /** Counts a control, if a browser submits it. */
  add(control: Control, isIdle: boolean): void {
    if (isIdle || control.isDisabled) return;
    this.#count++;
    this.#isShown ||= isFillable(control);
    noteEffect(this);
  }

  undo(): void {
    if (this.#taker !== this.#count--) return;
    this.#taker = 0;
    this.#turns = undefined;
  }

  /** The texts of its list that no control has taken. */
  rest(): string[] {
    return textsOf(this.#turns?.rest() ?? []);
  }

  decide(control: Control, isIdle: boolean): Decision {
    const { kind } = control;
    const isSent = !isIdle && !control.isDisabled;
    const held = this.#held;
    if (kind === 'text' && isSent && typeof held === 'string' && !this.#taker && !this.#turns) {
      this.#taker = this.#count;
      return this.#hasError() ? { 'aria-invalid': true, value: held } : { value: held };
    }
    if (isIdle && (this.#isShown || held === undefined)) return AS_WRITTEN;
    if (kind === 'hidden') return isSent && this.isList ? this.#hidden(control) : AS_WRITTEN;
    if (kind === 'file') return this.#withError(AS_WRITTEN);
    const turns = isSent ? this.#liveTurns() : this.#unsentTurns(isIdle);
    if (turns && kind === 'box') return this.#withError(this.#box(control, turns));
    if (turns && kind === 'multiple') return this.#withError(this.#options(turns));
    if (turns) return this.#inTurn(control, turns, isSent);
    // A missing name means that nothing was chosen, unless the control could not have been submitted.
    if (!isSent || !this.#source.hasValues) return this.#withError(AS_WRITTEN);
    if (kind === 'multiple') return this.#withError({ turns: new Turns(NO_VALUES) });
    return this.#withError(kind === 'box' ? UNCHECKED : AS_WRITTEN);
  }

  /** Undefined if the name is missing, or has what no control can hold, such as a file. */
  #newTurns(isFirstTaken = false): Turns | undefined {
    const held = this.#held;
    if (held instanceof FieldValues) return new Turns(held);
    if (fieldText(held) === undefined) return undefined;
    return new Turns(new FieldValues(held), isFirstTaken);
  }

  #liveTurns(): Turns | undefined {
    this.#turns ??= this.#newTurns(!!this.#taker);
    return this.#turns;
  }

  /** The controls of a read-only form take turns among themselves. */
  #unsentTurns(isIdle: boolean): Turns | undefined {
    if (!isIdle || !this.isList) return this.#newTurns();
    this.#idleTurns ??= this.#newTurns();
    return this.#idleTurns;
  }

  #hasError(): boolean {
    return this.#source.messages.about(this.name).length > 0;
  }

  #withError(decision: Decision): Decision {
    return this.#hasError() ? { ...decision, ...INVALID } : decision;
  }

  #inTurn({ kind, type, isDisabled }: Control, turns: Turns, isSent: boolean): Decision {
    const { list } = turns.values;
    const index = turns.next();
    const isShared = list.length > 1 || this.name.includes('[]');
    // It was not submitted, so it has no place in the list.
    if ((isDisabled && isShared) || (!isSent && index >= list.length)) return AS_WRITTEN;
    if (kind === 'addresses' && isSent && this.#count === 1) {
      for (const each of list.keys()) turns.take(each);
      return this.#withError({ value: textsOf(list).join(',') });
    }
    turns.take(index);
    const isInvalid = isShared
      ? this.#source.messages.concernItem(this.name, index)
      : this.#hasError();
    const mark = isInvalid ? INVALID : AS_WRITTEN;
    if (kind === 'password') return mark;
    const value = list[index] ?? null;
    if (kind !== 'select') return { ...mark, value: inputText(value, type) };
    const own = new Turns(new FieldValues(value));
    // Or a browser would submit the first option. A value that was refused is not offered again.
    const lacking = (): string[] =>
      own.next() || index >= list.length ? [] : [isInvalid ? '' : inputText(value, type)];
    return { turns: own, lacking, ...mark };
  }

  /** It submits its own value, which another control of its name must not repeat. */
  #hidden({ value = '' }: Control): Decision {
    const turns = this.#liveTurns() as Turns;
    const index = turns.find(value);
    this.#marker = index === undefined ? undefined : value;
    if (index === undefined) turns.pass(turns.next());
    else turns.take(index);
    return AS_WRITTEN;
  }

  #box(control: Control, turns: Turns): Decision {
    const isNextRow = this.#marker !== undefined && turns.find(this.#marker) === turns.next();
    const index = isNextRow ? undefined : turns.find(control.value ?? 'on');
    if (index !== undefined) turns.take(index);
    return index !== undefined || switchesOn(turns.values, control) ? CHECKED : UNCHECKED;
  }

  /** Values that no option has are its own only if no other control has its name. */
  #options(turns: Turns): Decision {
    const othersMayTake = (): boolean => this.#count > (turns === this.#turns ? 1 : 0);
    const lacking = (): string[] =>
      othersMayTake() || this.#hasError() ? [] : textsOf(turns.rest());
    return { turns, lacking };
  }
}
