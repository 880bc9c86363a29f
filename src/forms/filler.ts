// Fills each control after its block has run, from the tag as it then stands.
import { inputDateText } from '../core/attributes/input-dates.ts';
import { contentOffset, enclosingTag, type OpenTag } from '../core/attributes/open-tag.ts';
import { writeContent } from '../core/elements/content.ts';
import { FieldValues, fieldText, Sharing } from '../core/elements/field-values.ts';
import {
  type ControlCall,
  currentFiller,
  type Filler,
  type PrintControl,
  printSelect,
  writeFilled,
} from '../core/elements/select.ts';
import type { Printed } from '../core/markup.ts';
import { rewind } from '../core/output/edits.ts';
import type { Messages } from './messages.ts';
import type { ValuesByName } from './values.ts';

const BUTTON = /^(?:submit|reset|button|image)$/;

function inputText(value: unknown, type: string): string | undefined {
  const isDate = value instanceof Date && !Number.isNaN(+value);
  return isDate ? inputDateText(+value, type) : fieldText(value);
}

export class FormFiller implements Filler {
  readonly outer: Filler | undefined = currentFiller();
  readonly messages: Messages;
  readonly #values: ValuesByName | undefined;
  readonly #sharing = new Sharing();
  readonly #fields = new Map<string, FieldValues | undefined>();

  constructor(values: ValuesByName | undefined, messages: Messages) {
    this.#values = values;
    this.messages = messages;
  }

  write(content: unknown): void {
    writeFilled(this, content);
    this.#sharing.isPrinted = true;
  }

  intercept(print: PrintControl, ...call: ControlCall): Printed {
    const [element, attributes, content] = call;
    const { local } = element;
    if (local === 'option' || local === 'optgroup')
      return this.outer?.intercept(print, ...call) ?? print(...call);
    if (local === 'select')
      return printSelect(print, call, (select, sharing) => this.#choose(select, sharing));
    return print(element, attributes, () => {
      // Each form submits on its own, so each has all the values.
      if (local === 'form') new FormFiller(this.#values, this.messages).write(content);
      else if (local === 'input') this.#fillInput(content);
      else this.#fillTextarea(content);
    });
  }

  #field(name: string): FieldValues | undefined {
    if (!this.#fields.has(name)) {
      const found = this.#values?.(name);
      const field = found && new FieldValues(found, this.#sharing);
      // What no control can hold, such as a file, counts as missing.
      this.#fields.set(name, field?.list.length || !found?.length ? field : undefined);
    }
    return this.#fields.get(name);
  }

  #markInvalid(control: OpenTag, name: string): void {
    if (this.messages.about(name).length) control.set('aria-invalid', true);
  }

  /** The value for a control that holds one, or undefined to leave it as it was written. */
  #takeNext(control: OpenTag, name: string): unknown {
    const field = this.#field(name);
    if (!field || (field.list.length < 2 && !name.includes('[]'))) {
      this.#markInvalid(control, name);
    } else if (control.has('disabled')) {
      // It was not submitted, so it has no place in the list.
      return undefined;
    } else if (this.messages.concernItem(name, field.next())) {
      control.set('aria-invalid', true);
    }
    if (!field) return undefined;
    const index = field.next();
    field.give(index, control);
    return field.list[index] ?? null;
  }

  #fillInput(content: unknown): void {
    writeContent(content);
    const input = enclosingTag() as OpenTag;
    const name = input.text('name');
    const type = input.text('type')?.toLowerCase() ?? 'text';
    if (!name || BUTTON.test(type)) return;
    if (type === 'hidden') {
      // It submits its own value, which another control of its name must not repeat.
      const field = this.#field(name);
      if (field && field.list.length > 1) field.claim(input.text('value') ?? '', input);
    } else if (type === 'password' || type === 'file') {
      this.#markInvalid(input, name);
    } else if (type === 'checkbox' || type === 'radio') {
      this.#check(input, name, type);
      this.#markInvalid(input, name);
    } else {
      const value = this.#takeNext(input, name);
      if (value !== undefined) input.set('value', inputText(value, type));
    }
  }

  #check(input: OpenTag, name: string, type: string): void {
    const field = this.#field(name);
    if (!field && this.#keepsDefault(input)) return;
    const isSwitchedOn = type === 'checkbox' && field?.list.length === 1 && field.list[0] === true;
    const isChosen = field?.claim(input.text('value') ?? 'on', input);
    input.set('checked', isSwitchedOn || !!isChosen);
  }

  /** A missing name means that nothing was chosen, unless the control could not have been submitted. */
  #keepsDefault(control: OpenTag): boolean {
    return !this.#values || control.has('disabled');
  }

  #fillTextarea(content: unknown): void {
    const start = contentOffset();
    writeContent(content);
    const textarea = enclosingTag() as OpenTag;
    const name = textarea.text('name');
    const value = name ? this.#takeNext(textarea, name) : undefined;
    if (value === undefined) return;
    rewind(start);
    writeContent(fieldText(value));
  }

  #choose(select: OpenTag, sharing: Sharing): FieldValues | undefined {
    const name = select.text('name');
    if (!name) return undefined;
    if (select.has('multiple')) {
      this.#markInvalid(select, name);
      const field = this.#field(name);
      if (select.has('disabled')) return field && new FieldValues(field.list, sharing);
      return field ?? (this.#values && new FieldValues([], sharing));
    }
    const value = this.#takeNext(select, name);
    return value === undefined ? undefined : new FieldValues([value], sharing);
  }
}
