// Finds each control's field, and prints the control in the state that it is given.
import { enclosingTag, type OpenTag } from '../core/attributes/open-tag.ts';
import { writeContent } from '../core/elements/content.ts';
import {
  AS_WRITTEN,
  attributesMeant,
  type Control,
  type ControlCall,
  type ControlState,
  controlIn,
  controlWith,
  type Given,
  isOnlyText,
  type PrintControl,
  withState,
} from '../core/elements/controls/control.ts';
import { CONTROL_SOURCE, type ControlSource } from '../core/elements/controls/controls.ts';
import { printSelect } from '../core/elements/controls/select.ts';
import { type Element, elementNamed } from '../core/elements/elements.ts';
import { capture } from '../core/elements/render.ts';
import { writeScoped } from '../core/elements/scoped.ts';
import { printUnusualElement } from '../core/elements/unusual-element.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { CONTROLLED, out, WATCHED } from '../core/state.ts';
import type { Groom } from '../core/types.ts';
import { WATCHER, type Watcher } from '../core/watcher.ts';
import { isBelowWait } from '../stream/holes.ts';
import { type Decision, type Field, INVALID, isFillable } from './field.ts';
import { Fields } from './fields.ts';
import { FORM_PLACE, isIdle, placeHere, placeInParent, placeInside } from './form-place.ts';
import { printLater } from './later.ts';
import { Messages, NO_MESSAGES } from './messages.ts';
import { Passwords } from './passwords.ts';
import type { ValuesByName } from './values.ts';

/** For the audit: the field of each watched text box that took a value from a list. */
export const LIST_BOXES: WeakMap<Watcher, Field> = /* @__PURE__ */ new WeakMap();

function printHolder(print: PrintControl, element: Element, given: Given, content: unknown) {
  return print(element, given, () =>
    writeScoped(FORM_PLACE.set(placeInside(element.local)), content),
  );
}

function addOptions({ lacking }: Decision): void {
  if (!lacking?.().length) return;
  const print = (): Printed => {
    for (const value of lacking())
      printUnusualElement(elementNamed('option'), { value, selected: true }, value);
    return PRINTED;
  };
  // A wait or an outlet may still bring the option.
  if (out.scope.mayLeaveHoles) printLater(print, true);
  else print();
}

/** One call of `fillForm`. */
export class FormFiller implements ControlSource {
  readonly values: ValuesByName | undefined;
  readonly messages: Messages;
  readonly #fields: Fields;
  readonly #passwords = new Passwords();

  constructor(values: ValuesByName | undefined, errors: unknown) {
    this.values = values;
    this.messages = errors == null ? NO_MESSAGES : new Messages(errors, values);
    this.#fields = new Fields(values, this.messages);
  }

  write(content: unknown): void {
    const scope = CONTROL_SOURCE.set(this);
    const parent = out.mode & CONTROLLED ? undefined : placeInParent();
    writeScoped(parent ? FORM_PLACE.set(parent, scope) : scope, content, out.mode | CONTROLLED);
  }

  stateOf(control: Control): ControlState | undefined {
    const place = placeHere();
    const field = this.#fields.of(control, place.form);
    if (!field) return AS_WRITTEN;
    const idle = isIdle(place);
    if (out.scope.mayLeaveHoles && field.mustWait(control, idle)) return undefined;
    field.add(control, idle);
    return this.#decide(field, control, idle);
  }

  print(print: PrintControl, element: Element, given: Given, content: unknown): Printed {
    if (element.holdsControls && !element.isSelect)
      return printHolder(print, element, given, content);
    const meant = attributesMeant(element, given);
    const control = controlWith(element.local, meant);
    const isKnown = isOnlyText(content) && !element.isSelect && !(out.mode & WATCHED);
    const state = isKnown && this.stateOf(control);
    if (!state) return this.#printInTurn(control, print, [element, given, content]);
    if (element.isVoid) return print(element, withState(given, meant, state), content);
    // A textarea's value is its text.
    const marked = state['aria-invalid'] ? INVALID : AS_WRITTEN;
    return print(element, withState(given, meant, marked), state.value ?? content);
  }

  #decide(field: Field, control: Control, idle: boolean): Decision {
    const isPassword = control.kind === 'password';
    if (isPassword || isFillable(control)) this.#passwords.note(field.name, isPassword);
    return field.decide(control, idle);
  }

  /** For a control whose turn may not be known yet. `called` is what its call says of it. */
  #printInTurn(called: Control, print: PrintControl, call: ControlCall): Printed {
    const place = placeHere();
    const field = this.#fields.of(called, place.form);
    const idle = isIdle(place);
    // Its block may give it any name.
    const isUnknown = !called.name && !isOnlyText(call[2]) && !!this.values;
    const waits =
      out.scope.mayLeaveHoles &&
      (isUnknown ? idle || isBelowWait() : field?.mustWait(called, idle));
    if (!waits) return this.#printByTag(print, call);
    field?.add(called, idle);
    const [element, given, content] = call;
    const kept: ControlCall = [element, { ...given }, content];
    return printLater(() => this.#printByTag(print, kept, field), field?.isList ?? !idle);
  }

  /** Decides once the block has had its say. `counted` is a field that already knows of the control. */
  #printByTag(print: PrintControl, call: ControlCall, counted?: Field): Printed {
    const [element, given, content] = call;
    let decision: Decision = AS_WRITTEN;
    const decide = (control: Control, tag: OpenTag): Decision => {
      const place = placeHere();
      const field = this.#fields.of(control, place.form);
      if (!field) return decision;
      const idle = isIdle(place);
      if (field !== counted) field.add(control, idle);
      decision = this.#decide(field, control, idle);
      if (decision.checked !== undefined) tag.set('checked', decision.checked);
      if (decision['aria-invalid']) tag.set('aria-invalid', true);
      if (decision.value === undefined) return decision;
      if (element.isVoid) tag.set('value', decision.value);
      if (out.mode & WATCHED && field.isList && !idle)
        LIST_BOXES.set(WATCHER.get() as Watcher, field);
      return decision;
    };
    if (element.isSelect) {
      return printSelect(print, element, given, content, {
        choose: (control, tag) => decide(control, tag).turns,
        finish: () => addOptions(decision),
      });
    }
    const write = (): void => {
      writeContent(content);
      const tag = enclosingTag() as OpenTag;
      decide(controlIn(element.local, tag), tag);
    };
    const replaceText: Groom = (textarea) => {
      if (decision.value !== undefined) textarea.html = String(capture(decision.value));
    };
    return print(element, given, write, element.isVoid ? undefined : replaceText);
  }
}
