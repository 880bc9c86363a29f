// A `select` that is given a value marks the options that have it.
import { mergeAttributes } from '../../attributes/defaults.ts';
import { enclosingTag, type OpenTag } from '../../attributes/open-tag.ts';
import { describe, fail } from '../../errors.ts';
import type { Printed } from '../../markup.ts';
import { ScopeKey } from '../../scope-key.ts';
import { CONTROLLED, out, XML } from '../../state.ts';
import { isNothing } from '../../values.ts';
import { noteEffect } from '../effects.ts';
import type { Element } from '../elements.ts';
import { writeScoped } from '../scoped.ts';
import {
  AS_WRITTEN,
  attributesMeant,
  type Control,
  type ControlState,
  controlIn,
  type Given,
  isOnlyText,
  NOT_SELECTED,
  type PrintControl,
  type PrintInState,
  parsedText,
  withState,
} from './control.ts';
import { FieldValues, fieldText } from './field-values.ts';
import { Turns } from './turns.ts';

/** The `value` of a tag's call, or else of its defaults. */
export function givenValue({ defaults }: Element, attributes: Given): unknown {
  const value = attributes && Object.hasOwn(attributes, 'value') ? attributes.value : undefined;
  return value === undefined ? defaults?.values.value : value;
}

const NOT_TEXT = /<!--[\s\S]*?(?:-->|$)|<(script|template)[ >][\s\S]*?(?:<\/\1>|$)|<[^>]*>?/gi;

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\xa0' };

function textOfHtml(html: string): string {
  return html
    .replace(NOT_TEXT, '')
    .replace(/&(?:(amp|lt|gt|quot|nbsp)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g, (_, name, code) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[name as keyof typeof ENTITIES],
    );
}

/** An option with no value has its text for one, with only ASCII white space stripped and collapsed. */
function valueOfText(text: string): string {
  if (!/[\t\n\f\r]|^ | $| {2}/.test(text)) return text;
  return text.replace(/[\t\n\f\r ]+/g, ' ').replace(/^ | $/g, '');
}

/** Gives a `select` its values from elsewhere than its own `value`. */
export interface Chooser {
  /** Undefined leaves the choice to the template. */
  choose(control: Control, select: OpenTag): Turns | undefined;
  /** Prints after the select's own content. */
  finish(): void;
}

const SELECTED: ControlState = { selected: true };

/** Stands for one `select` while its content prints. */
class Choice {
  readonly #select = enclosingTag() as OpenTag;
  readonly #own: unknown;
  readonly #chooser: Chooser | undefined;
  /** The select as it was when its values were chosen. */
  #control: Control | undefined;
  #turns: Turns | undefined;

  constructor(own: unknown, chooser: Chooser | undefined) {
    this.#own = own;
    this.#chooser = chooser;
  }

  /** Chooses as late as can be, since the block may set `name` and `multiple`. */
  settle(): Turns | undefined {
    if (this.#control) return this.#turns;
    const control = controlIn('select', this.#select);
    this.#turns = this.#chooser?.choose(control, this.#select);
    if (!this.#turns && this.#own != null) {
      const { list } = new FieldValues(this.#own);
      this.#turns = new Turns(new FieldValues(control.kind === 'multiple' ? list : list[0]));
    }
    this.#control = control;
    noteEffect(this);
    return this.#turns;
  }

  /** Its turn went with the first option, so it takes another. */
  undo(): void {
    this.#control = undefined;
  }

  write(content: unknown): void {
    const select = this.#select;
    writeScoped(CHOICE.set({ choice: this, group: undefined }), content, out.mode | CONTROLLED);
    // In XML, only its options show that a `select` is HTML's.
    if (out.mode & XML && this.#control && this.#own != null) select.set('value', null);
    this.settle();
    const { name, kind } = this.#control as Control;
    const isMany = select.get('multiple') !== undefined;
    if (select.text('name') !== name || isMany !== (kind === 'multiple')) {
      fail(
        'INVALID_ATTRIBUTE',
        'The name and multiple of this <select> decide its options. Set them before the first option.',
      );
    }
    this.#chooser?.finish();
  }
}

interface InSelect {
  readonly choice: Choice;
  readonly group: OpenTag | undefined;
}

const CHOICE: ScopeKey<InSelect> = /* @__PURE__ */ new ScopeKey('place');

/** Whether options that are printed here would be chosen by a `select`. */
export function isChoosing(): boolean {
  return !!(out.mode & CONTROLLED) && !!CHOICE.get();
}

function stateIn({ choice, group }: InSelect, value: string, isDisabled: boolean): ControlState {
  const turns = choice.settle();
  if (!turns) return AS_WRITTEN;
  const index = turns.find(value);
  if (index === undefined) return NOT_SELECTED;
  // A disabled option is never submitted, so it leaves the value to another.
  if (isDisabled || group?.get('disabled') !== undefined) turns.pass(index);
  else turns.take(index);
  return SELECTED;
}

/** Undefined if it can be known only once the option is printed. */
export function optionState(
  value: unknown,
  disabled: unknown,
  content: unknown,
): ControlState | undefined {
  const place = CHOICE.get();
  if (!place) return AS_WRITTEN;
  if (!isOnlyText(content)) return undefined;
  const text =
    parsedText('value', value, 'option') ?? valueOfText(isNothing(content) ? '' : `${content}`);
  return stateIn(place, text, parsedText('disabled', disabled, 'option') !== undefined);
}

export const printOption: PrintInState = (print, element, attributes, content) => {
  const meant = attributesMeant(element, attributes);
  const state = optionState(meant.value, meant.disabled, content);
  if (state) return print(element, withState(attributes, meant, state), content);
  const place = CHOICE.get() as InSelect;
  if (!place.choice.settle()) return print(element, attributes, content);
  return print(element, attributes, content, ({ html }) => {
    const option = enclosingTag() as OpenTag;
    const text = option.text('value') ?? valueOfText(textOfHtml(html));
    option.set('selected', stateIn(place, text, option.get('disabled') !== undefined).selected);
  });
};

export const printOptionGroup: PrintInState = (print, element, attributes, content) => {
  const choice = CHOICE.get()?.choice;
  if (!choice) return print(element, attributes, content);
  return print(element, attributes, () =>
    writeScoped(CHOICE.set({ choice, group: enclosingTag() }), content),
  );
};

export function printSelect(
  print: PrintControl,
  element: Element,
  attributes: Given,
  content: unknown,
  chooser?: Chooser,
): Printed {
  const own = givenValue(element, attributes);
  const isList = Array.isArray(own) || own instanceof Set;
  if (own != null && !isList && fieldText(own) === undefined) {
    fail(
      'INVALID_ATTRIBUTE',
      `The value of <select> is an option's value, or a list of them, not ${describe(own)}.`,
    );
  }
  const value = out.mode & XML && own instanceof Set ? [...own] : out.mode & XML ? own : null;
  const written = own == null ? attributes : mergeAttributes(attributes ?? {}, { value });
  return print(element, written, () => new Choice(own, chooser).write(content));
}
