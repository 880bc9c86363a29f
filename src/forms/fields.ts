import type { Control } from '../core/elements/controls/control.ts';
import { FieldValues } from '../core/elements/controls/field-values.ts';
import { Field, type Source } from './field.ts';
import type { Form } from './form-place.ts';
import type { Messages } from './messages.ts';
import type { ValuesByName } from './values.ts';

type FieldsByName = Map<string, Field>;

/** The fields of one `fillForm`. Each form submits on its own, so each has all the values. */
export class Fields implements Source {
  readonly hasValues: boolean;
  readonly messages: Messages;
  readonly #values: ValuesByName | undefined;
  /** By form, and by the id with which a `form` attribute names one. */
  readonly #byForm = new Map<Form | string | undefined, FieldsByName>();
  /** Most controls are in the form of the one before. */
  #latestForm: Form | string | undefined;
  #latest: FieldsByName | undefined;
  #takenIds: Set<string> | undefined;
  /** Lists are read once, however many forms there are. */
  #lists: Map<string, FieldValues> | undefined;

  constructor(values: ValuesByName | undefined, messages: Messages) {
    this.hasValues = !!values;
    this.messages = messages;
    this.#values = values;
  }

  /** Undefined for a control that has nothing to do with values. */
  of({ name, kind, form }: Control, around: Form | undefined): Field | undefined {
    if (!name || kind === 'button') return undefined;
    const owner = form ?? around;
    if (!this.#latest || owner !== this.#latestForm) this.#latest = this.#ofForm(owner);
    this.#latestForm = owner;
    const fields = this.#latest;
    let field = fields.get(name);
    if (!field) {
      field = new Field(name, this.#heldFor(name), this);
      fields.set(name, field);
    }
    return field;
  }

  #ofForm(form: Form | string | undefined): FieldsByName {
    const known = this.#byForm.get(form);
    if (known) return known;
    const id = typeof form === 'object' ? form.text('id') : undefined;
    // Of several forms with one id, the attribute means the first.
    const isNamed = id !== undefined && !this.#takenIds?.has(id);
    if (isNamed) this.#takenIds = (this.#takenIds ?? new Set<string>()).add(id);
    const fields: FieldsByName = isNamed ? this.#ofForm(id) : new Map();
    this.#byForm.set(form, fields);
    return fields;
  }

  #heldFor(name: string): unknown {
    const held = this.#lists?.get(name) ?? this.#values?.(name);
    if (!Array.isArray(held)) return held;
    const values = new FieldValues(held);
    // A list of files or records counts as missing.
    if (held.length && !values.list.length) return undefined;
    this.#lists = (this.#lists ?? new Map()).set(name, values);
    return values;
  }
}
