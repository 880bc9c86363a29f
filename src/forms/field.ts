// The controls that share one name in one form.
import { inputDateText } from '../core/attributes/input-dates.ts';
import {
  AS_WRITTEN,
  type Control,
  type ControlState,
  SELECT_MANY,
  SELECT_ONE,
} from '../core/elements/controls/control.ts';
import { FieldValues, fieldText } from '../core/elements/controls/field-values.ts';
import { Turns } from '../core/elements/controls/turns.ts';
import { offset } from '../core/output/buffer.ts';
import { addMark } from '../core/output/marks.ts';
import { type CallSite, callSite } from '../stream/holes.ts';
import { type FormPlace, isSubmitted, NO_PLACE } from './form-place.ts';
import type { Messages } from './messages.ts';
import type { Secrets } from './secrets.ts';

/** A `select` also gets the values for its options. */
export type Decision = ControlState & { readonly turns?: Turns };

/** A control whose turn is not known yet. */
interface Waiting {
  readonly order: CallSite;
  control: Control | undefined;
  decision: Decision;
  /** Only if a guess came before it: how many passwords did. */
  passwordsAbove?: number;
}

const [CHECKED, UNCHECKED]: [ControlState, ControlState] = [{ checked: true }, { checked: false }];
export const INVALID: ControlState = { 'aria-invalid': true };

function choosesByValue({ type }: Control): boolean {
  return type === 'checkbox' || type === 'radio' || type === SELECT_MANY;
}

/** It may have sent text: a button if it was pressed, and a file's name if the form is not multipart. */
function takesNoTurn(type: string | undefined): boolean {
  return type === 'file' || type === 'submit';
}

function needsTurn(control: Control): boolean {
  return !control.isDisabled && !choosesByValue(control) && !takesNoTurn(control.type);
}

function showsText(control: Control): boolean {
  const { type } = control;
  return needsTurn(control) && type !== 'hidden' && type !== 'password' && type !== SELECT_ONE;
}

function inputText(value: unknown, type: string | undefined): string {
  if (typeof value === 'string') return value;
  const isDate = value instanceof Date && !Number.isNaN(+value);
  return isDate ? inputDateText(+value, type) : (fieldText(value) as string);
}

/** One value that only says "yes", for a box that submits something else. */
function switchesOn({ list }: FieldValues, own: string | undefined): boolean {
  if (list.length !== 1) return false;
  if (own === undefined) return /^(?:1|true)$/.test(fieldText(list[0]) as string);
  return list[0] === true && own !== 'false' && own !== '0';
}

/** Most controls are alone with their name, and have one text or none. They need no turns. */
export function decideAlone({ type, value }: Control, held: unknown): Decision | undefined {
  if (typeof held !== 'string' && typeof held !== 'number' && held !== undefined) return undefined;
  if (type === 'checkbox' || type === 'radio') {
    const own = value ?? 'on';
    return held === own ? CHECKED : held === undefined ? UNCHECKED : undefined;
  }
  if (type === SELECT_MANY) return undefined;
  if (held === undefined || type === 'hidden' || type === 'password' || takesNoTurn(type))
    return AS_WRITTEN;
  return type === SELECT_ONE ? { turns: new Turns(new FieldValues(held)) } : { value: `${held}` };
}

export class Field {
  /** A control that shows a value and is submitted has this name. */
  hasLiveControl = false;
  readonly #name: string;
  readonly #turns: Turns | undefined;
  readonly #messages: Messages;
  readonly #secrets: Secrets;
  /** Whether a missing name means that nothing was chosen. */
  readonly #hasValues: boolean;
  /** In page order. Those before `#dealt` have had their turn. */
  readonly #waiting: Waiting[] = [];
  #dealt = 0;
  /** How many of the others will need one. */
  #turnsOwed = 0;
  /** The value of a hidden input that stands before a box, so that an unticked one sends something. */
  #marker: string | undefined;
  #forDisabled: Field | undefined;
  /** A control may have sent a value that it did not take, so those after it may be a turn behind. */
  #mayLag = false;
  /** A password came after that, so any later value may be its own. */
  #isPastSecret = false;
  /** A control may have taken a value that it did not send, so those after it may be a turn ahead. */
  #hasGuess = false;
  #passwords = 0;
  #passwordsDealt = 0;
  #hasRunOut = false;

  constructor(
    name: string,
    values: FieldValues | undefined,
    hasValues: boolean,
    messages: Messages,
    secrets: Secrets,
  ) {
    this.#name = name;
    this.#turns = values && new Turns(values);
    this.#hasValues = hasValues;
    this.#messages = messages;
    this.#secrets = secrets;
  }

  get isMissing(): boolean {
    return !this.#turns;
  }

  /** Whether what this control gets could change if one were printed above it. */
  dependsOnOrder(control: Control): boolean {
    const turns = this.#turns;
    if (!turns?.values.isList || control.isDisabled || takesNoTurn(control.type)) return false;
    if (this.#dealt < this.#waiting.length) return true;
    const findsOwn = control.type === 'hidden' && turns.find(control.value ?? '') !== undefined;
    return !findsOwn && !choosesByValue(control);
  }

  /** Whether it could get the value of a password that has not taken it. */
  mayTakeSecret(control: Control): boolean {
    return (
      (this.#hasGuess || this.#isPastSecret) && !!this.#turns?.values.isList && showsText(control)
    );
  }

  /** Takes over from a control that was thought to be alone. */
  adopt(first: Control): void {
    if (this.#turns) this.#turns.isUndoable = false;
    this.decideAt(NO_PLACE, first);
    if (this.#turns) this.#turns.isUndoable = true;
  }

  /** Decides now, after the waiting controls above it. */
  decideAt(place: FormPlace, control: Control): Decision {
    if (!isSubmitted(place)) return this.decideUnsubmitted(control);
    this.#noteLive(control);
    if (this.#dealt < this.#waiting.length) this.#dealUpTo(callSite());
    return this.#decide(control);
  }

  /** Keeps a control's place. Call the result once all that stands above it is printed. */
  wait(control: Control): () => Decision {
    const own: Waiting = { order: callSite(), control, decision: AS_WRITTEN };
    this.#noteLive(control);
    insertInOrder(this.#waiting, this.#dealt, own);
    if (needsTurn(control)) this.#turnsOwed++;
    addMark(offset(), { undo: () => this.#stopWaiting(own) });
    return () => {
      this.#dealUpTo(own.order);
      const isDoubtful = showsText(control) && (own.passwordsAbove ?? Infinity) < this.#passwords;
      return isDoubtful && this.#isShort() ? { ...own.decision, value: '' } : own.decision;
    };
  }

  /** For a control that is not submitted. It shows a value only if no other control is there for that. */
  decideUnsubmitted(control: Control): Decision {
    const values = this.#turns?.values;
    if (!values || this.hasLiveControl) return AS_WRITTEN;
    if (!values.isList) return this.#decide({ ...control, isDisabled: true });
    this.#forDisabled ??= new Field(this.#name, values, true, this.#messages, this.#secrets);
    const field = this.#forDisabled;
    const hasNoTurn =
      !choosesByValue(control) && (field.#turns as Turns).next() >= values.list.length;
    return hasNoTurn ? AS_WRITTEN : field.#decide(control);
  }

  /** Whether there are more controls than values, which shows that a guess was wrong. */
  #isShort(): boolean {
    const turns = this.#turns as Turns;
    return this.#hasRunOut || turns.next() + this.#turnsOwed > turns.values.list.length;
  }

  #noteLive({ type, isDisabled }: Control): void {
    if (type === 'password' && !isDisabled) this.#passwords++;
    if (!isDisabled && type !== 'hidden' && type !== 'submit') this.hasLiveControl = true;
  }

  #stopWaiting(waiting: Waiting): void {
    if (waiting.control && needsTurn(waiting.control)) this.#turnsOwed--;
    waiting.control = undefined;
  }

  #dealUpTo(order: CallSite): void {
    const [waiting, turns] = [this.#waiting, this.#turns as Turns];
    turns.isUndoable = false;
    for (let next = waiting[this.#dealt]; next; next = waiting[++this.#dealt]) {
      if (next.order.compare(order) > 0) break;
      if (this.#hasGuess) next.passwordsAbove = this.#passwordsDealt;
      if (next.control) next.decision = this.#decide(next.control);
      this.#stopWaiting(next);
    }
    turns.isUndoable = true;
  }

  #decide(control: Control): Decision {
    const { type, isDisabled } = control;
    if (type === 'hidden') return this.#hidden(control);
    if (takesNoTurn(type)) {
      this.#mayLag ||= !isDisabled;
      return type === 'file' ? this.#withError(AS_WRITTEN) : AS_WRITTEN;
    }
    if (type === SELECT_MANY) return this.#withError(this.#options(isDisabled));
    if (choosesByValue(control)) return this.#withError(this.#box(control));
    const turns = this.#turns;
    if (!turns) return this.#withError(AS_WRITTEN);
    const { list } = turns.values;
    const [name, messages] = [this.#name, this.#messages];
    const isShared = list.length > 1 || name.includes('[]');
    // It was not submitted, so it has no place in the list.
    if (isDisabled && isShared) return AS_WRITTEN;
    const index = isDisabled ? 0 : turns.next();
    if (!isDisabled) turns.take(index);
    this.#hasRunOut ||= index >= list.length;
    // A select sends nothing if it has no option, or a disabled one is selected.
    this.#hasGuess ||= type === SELECT_ONE && !isDisabled;
    const isInvalid = isShared ? messages.concernItem(name, index) : messages.about(name).length;
    if (type === 'password') {
      if (!isDisabled) this.#noteSecret(index);
      return isInvalid ? INVALID : AS_WRITTEN;
    }
    // Values to spare show that one of the controls above did send one.
    const isBehind = this.#isPastSecret && index + Math.max(this.#turnsOwed, 1) < list.length;
    const isSecret = this.#secrets.has(name, index) || (isBehind && type !== SELECT_ONE);
    const value = isSecret ? null : (list[index] ?? null);
    const state =
      type === SELECT_ONE
        ? { turns: new Turns(new FieldValues(value)) }
        : { value: inputText(value, type) };
    return isInvalid ? { ...INVALID, ...state } : state;
  }

  #noteSecret(index: number): void {
    this.#secrets.add(this.#name, index);
    this.#passwordsDealt++;
    this.#isPastSecret ||= this.#mayLag;
  }

  #withError(decision: Decision): Decision {
    return this.#messages.about(this.#name).length ? { ...decision, ...INVALID } : decision;
  }

  /** It submits its own value, which another control of its name must not repeat. */
  #hidden({ value = '', isDisabled }: Control): Decision {
    const turns = this.#turns;
    if (!turns?.values.isList || isDisabled) return AS_WRITTEN;
    const index = turns.find(value);
    this.#marker = index === undefined ? undefined : value;
    // A script may have changed it, and what it found is then another control's.
    this.#mayLag ||= index !== undefined && index > turns.next();
    if (index === undefined) turns.pass();
    else turns.take(index);
    return AS_WRITTEN;
  }

  #box({ type, value, isDisabled }: Control): Decision {
    const turns = this.#turns;
    // A missing name means that nothing was chosen, unless the control could not have been submitted.
    if (!turns) return this.#hasValues && !isDisabled ? UNCHECKED : AS_WRITTEN;
    const isNextRow = this.#marker !== undefined && turns.find(this.#marker) === turns.next();
    const index = isNextRow ? undefined : turns.find(value ?? 'on');
    if (index !== undefined && !isDisabled) {
      turns.take(index);
      this.#hasGuess = true;
    }
    return {
      checked: index !== undefined || (type === 'checkbox' && switchesOn(turns.values, value)),
    };
  }

  #options(isDisabled: boolean): Decision {
    const turns = this.#turns;
    this.#hasGuess ||= !isDisabled;
    if (turns) return { turns: isDisabled ? new Turns(turns.values) : turns };
    return this.#hasValues && !isDisabled ? { turns: new Turns(new FieldValues([])) } : AS_WRITTEN;
  }
}

function insertInOrder(waiting: Waiting[], from: number, added: Waiting): void {
  let [low, high] = [from, waiting.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((waiting[middle] as Waiting).order.compare(added.order) < 0) low = middle + 1;
    else high = middle;
  }
  waiting.splice(low, 0, added);
}
