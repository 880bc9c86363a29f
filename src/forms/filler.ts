// Finds each control's field, and decides when the control can be given its state.
import { contentOffset, enclosingTag, type OpenTag } from '../core/attributes/open-tag.ts';
import { writeContent } from '../core/elements/content.ts';
import {
  AS_WRITTEN,
  attributesIn,
  attributesMeant,
  type Control,
  type ControlCall,
  type ControlState,
  controlWith,
  type Given,
  isOnlyText,
  type PrintControl,
  withState,
} from '../core/elements/controls/control.ts';
import { CONTROL_SOURCE, type ControlSource } from '../core/elements/controls/controls.ts';
import { EnclosingElement } from '../core/elements/controls/enclosing-element.ts';
import { type Chooser, printSelect } from '../core/elements/controls/select.ts';
import type { Element } from '../core/elements/elements.ts';
import { capture } from '../core/elements/render.ts';
import { writeScoped } from '../core/elements/scoped.ts';
import type { Printed } from '../core/markup.ts';
import { offset } from '../core/output/buffer.ts';
import { isEdited, rewind } from '../core/output/edits.ts';
import { addMark, type Mark, marks, pullMarksTo } from '../core/output/marks.ts';
import { CONTROLLED, out } from '../core/state.ts';
import type { Groom } from '../core/types.ts';
import { NOTHING, openPage, placeHole } from '../stream/holes.ts';
import { currentPage } from '../stream/page.ts';
import { type Decision, Field, INVALID } from './field.ts';
import { Fields } from './fields.ts';
import {
  FORM_PLACE,
  type FormPlace,
  isSubmitted,
  placeHere,
  placeInParent,
  placeInside,
} from './form-place.ts';
import { Messages, NO_MESSAGES } from './messages.ts';
import type { ValuesByName } from './values.ts';

function holeCount(): number {
  return currentPage()?.holeCount ?? 0;
}

/** Keeps the element that it is printed in from being finished until the page is read up to there. */
function holdUp(): void {
  // Outside the fragment, nothing is finished.
  if (out.scope.search) return;
  const waits = isSubmitted(placeHere());
  openPage();
  placeHole({
    isQuiet: true,
    read: (lane) => (waits && lane.waitsForSwapsAbove() ? undefined : NOTHING),
  });
}

function setState(tag: OpenTag, state: Decision): void {
  for (const [name, value] of Object.entries(state)) if (name !== 'turns') tag.set(name, value);
}

/** A control's decision, or else what will give it once the page is read up to there. */
type Outcome = Decision | (() => Decision);

function printHolder(print: PrintControl, ...[element, given, content]: ControlCall): Printed {
  return print(element, given, () => {
    const inside = new EnclosingElement(element, given);
    inside.write(FORM_PLACE.set(placeInside(element.local, inside, placeHere())), content);
  });
}

/** One call of `fillForm`. */
export class FormFiller implements ControlSource {
  readonly values: ValuesByName | undefined;
  readonly messages: Messages;
  readonly #fields: Fields;
  /** The holes that cannot hold a control of a form that it knows. */
  #holesBefore = 0;

  constructor(values: ValuesByName | undefined, errors: unknown) {
    this.values = values;
    this.messages =
      errors == null ? NO_MESSAGES : new Messages(errors, (name) => values?.(name) !== undefined);
    this.#fields = new Fields(values, this.messages);
  }

  write(content: unknown): void {
    const scope = CONTROL_SOURCE.set(this);
    const parent = out.mode & CONTROLLED ? undefined : placeInParent();
    if (!parent || !isEdited(out.open)) this.#holesBefore = holeCount();
    writeScoped(parent ? FORM_PLACE.set(parent, scope) : scope, content, out.mode | CONTROLLED);
  }

  stateOf(control: Control): ControlState | undefined {
    const place = placeHere();
    const field = this.#fields.find(control, place);
    if (!(field instanceof Field)) return field;
    return this.#mustWait(field, control, place) ? undefined : field.decideAt(place, control);
  }

  print(print: PrintControl, element: Element, given: Given, content: unknown): Printed {
    if (element.isSelect)
      return printSelect(print, element, given, content, this.#chooserFor(element, given));
    if (element.holdsControls) return printHolder(print, element, given, content);
    const meant = attributesMeant(element, given);
    const state = isOnlyText(content) && this.stateOf(controlWith(element.local, meant));
    if (!state) return this.#printSlowly(print, element, given, content);
    if (element.isVoid) return print(element, withState(given, meant, state), content);
    // A textarea's value is its text.
    const marked = state['aria-invalid'] ? INVALID : AS_WRITTEN;
    return print(element, withState(given, meant, marked), state.value ?? content);
  }

  /** Whether a control may be printed later that stands above this one, or that takes its place. */
  #mayWait(place: FormPlace): boolean {
    if (!out.scope.mayLeaveHoles) return false;
    return !isSubmitted(place) || holeCount() > (place.form ? this.#holesBefore : 0);
  }

  #mustWait(field: Field, control: Control, place: FormPlace): boolean {
    if (field.mayTakeSecret(control) && isSubmitted(place)) return out.scope.mayLeaveHoles;
    const depends = isSubmitted(place)
      ? field.dependsOnOrder(control)
      : !field.isMissing && !field.hasLiveControl;
    return depends && this.#mayWait(place);
  }

  #decide(control: Control, mayWait: boolean): Outcome {
    const place = placeHere();
    const field = this.#fields.find(control, place);
    if (!(field instanceof Field)) return field;
    if (!mayWait || !this.#mustWait(field, control, place)) return field.decideAt(place, control);
    return isSubmitted(place) ? field.wait(control) : () => field.decideUnsubmitted(control);
  }

  /** For a control that its block may change, or whose turn is not known yet. */
  #printSlowly(print: PrintControl, ...[element, attributes, content]: ControlCall): Printed {
    const mayWait = out.scope.mayLeaveHoles;
    let later: (() => Decision) | undefined;
    /** Gives the text for a textarea. */
    const apply = (state: Decision): string | undefined => {
      const { value, ...others } = state;
      setState(enclosingTag() as OpenTag, element.isVoid ? state : others);
      return element.isVoid ? undefined : value;
    };
    const write = (): void => {
      const start = contentOffset();
      writeContent(content);
      const control = controlWith(element.local, attributesIn(enclosingTag() as OpenTag));
      const markCount = marks.length;
      const decision = this.#decide(control, mayWait);
      // Its tag is written by now, so a mark past here would be undone with what follows it.
      pullMarksTo(offset());
      if (typeof decision === 'function') {
        later = decision;
        holdUp();
        return;
      }
      const text = apply(decision);
      if (text === undefined) return;
      // Its own text goes, but its turn stays used.
      const turn = marks.splice(markCount);
      rewind(start);
      marks.push(...turn);
      pullMarksTo(start);
      writeContent(text);
    };
    const finish: Groom = (groomed) => {
      const text = later && apply(later());
      if (text !== undefined) groomed.html = String(capture(text));
    };
    return print(element, attributes, write, mayWait ? finish : undefined);
  }

  #chooserFor(element: Element, given: Given): Chooser {
    const place = placeHere();
    const called = this.#mayWait(place) && controlWith('select', attributesMeant(element, given));
    const field = called && this.#fields.fieldOf(called, place);
    const waits = !!field && this.#mustWait(field, called, place);
    let outcome: Outcome = AS_WRITTEN;
    const decision = (): Decision =>
      (outcome = typeof outcome === 'function' ? outcome() : outcome);
    // The turn is taken at the first option, but it is the select's, and outlasts that option's failure.
    let turn: Mark[] | undefined;
    addMark(offset() + 1, {
      undo() {
        while (turn?.length) turn.pop()?.effect.undo?.();
      },
    });
    const choose: Chooser['choose'] = (control, select) => {
      const markCount = marks.length;
      outcome = this.#decide(control, waits);
      turn = marks.splice(markCount);
      if (typeof outcome !== 'function' && outcome['aria-invalid']) setState(select.tag, outcome);
      return decision;
    };
    if (!waits) return { choose };
    return { choose, holdUp, finish: () => setState(enclosingTag() as OpenTag, decision()) };
  }
}
