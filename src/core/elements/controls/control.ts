// What decides a form control's state, and what that state is.
import { attributeRule, resolveAttribute } from '../../attributes/attribute-rules.ts';
import { ruleFor } from '../../attributes/attributes.ts';
import { mergeAttributes } from '../../attributes/defaults.ts';
import type { OpenTag } from '../../attributes/open-tag.ts';
import type { Printed } from '../../markup.ts';
import { cacheByName } from '../../names.ts';
import type { Groom } from '../../types.ts';
import type { Element } from '../elements.ts';

export type Given = Record<string, unknown> | undefined;
export type ControlCall = [element: Element, attributes: Given, content: unknown];

/** Prints a control as it is given. `finish` runs once it is whole, which may be after a wait. */
export type PrintControl = (...call: [...ControlCall, finish?: Groom | undefined]) => Printed;

/** Prints a control in its state, by way of `print`. */
export type PrintInState = (print: PrintControl, ...call: ControlCall) => Printed;

/** Attributes that replace a control's own. */
export interface ControlState {
  readonly checked?: boolean;
  readonly selected?: boolean;
  readonly 'aria-invalid'?: true;
  readonly value?: string;
}

export const AS_WRITTEN: ControlState = {};
export const NOT_SELECTED: ControlState = { selected: false };
export const UNCHECKED: ControlState = { checked: false };

/** What a control does with a value. */
export type Kind =
  'text' | 'addresses' | 'select' | 'multiple' | 'box' | 'password' | 'hidden' | 'file' | 'button';

/** The attributes that matter, as a parser reads them. */
export interface Control {
  readonly kind: Kind;
  readonly name: string | undefined;
  readonly type: string | undefined;
  readonly value: string | undefined;
  readonly isDisabled: boolean;
  readonly form: string | undefined;
}

// A closure inside `parsedText` would cost every call an allocation.
const giving = (type: string | undefined) => () => type;

/** An attribute's value as a parser will read it. */
export function parsedText(
  name: string,
  value: unknown,
  local: string,
  type?: string,
): string | undefined {
  if (value === undefined || typeof value === 'string') return value;
  const written = resolveAttribute(attributeRule(name), value, local);
  return typeof written === 'function' ? written(giving(type)) : written === true ? '' : written;
}

const kindOfType = /* @__PURE__ */ cacheByName((given): Kind => {
  const type = given.toLowerCase();
  if (type === 'password' || type === 'hidden' || type === 'file') return type;
  if (type === 'checkbox' || type === 'radio') return 'box';
  return /^(?:submit|reset|button|image)$/.test(type) ? 'button' : 'text';
});

const PASSWORD_TOKEN = /(?:^|\s)(?:current|new)-password(?:\s|$)/i;

function kindOf(local: string, type: string | undefined, hint: unknown, multiple: unknown): Kind {
  const isMany = parsedText('multiple', multiple, local) !== undefined;
  if (local === 'select') return isMany ? 'multiple' : 'select';
  const kind = !type || type === 'text' ? 'text' : kindOfType(type);
  if (kind !== 'text') return kind;
  // A password that its owner has asked to see is in a text box.
  if (hint && PASSWORD_TOKEN.test(parsedText('autocomplete', hint, local) ?? '')) return 'password';
  return isMany && type?.toLowerCase() === 'email' ? 'addresses' : kind;
}

export function controlOf(
  local: string,
  name: unknown,
  givenType: unknown,
  value: unknown,
  disabled: unknown,
  form: unknown,
  autocomplete: unknown,
  multiple: unknown,
): Control {
  const type = local === 'input' ? parsedText('type', givenType, local) : undefined;
  const kind = kindOf(local, type, autocomplete, multiple);
  const submitsOwn = kind === 'box' || kind === 'hidden';
  return {
    kind,
    name: parsedText('name', name, local),
    type,
    value: submitsOwn ? parsedText('value', value, local, type) : undefined,
    isDisabled: parsedText('disabled', disabled, local) !== undefined,
    form: parsedText('form', form, local),
  };
}

const { hasOwnProperty: hasOwn } = Object.prototype;

/** A call's attributes with its tag's defaults, by their names in lower case. */
export function attributesMeant(element: Element, given: Given = {}): Record<string, unknown> {
  const all = element.defaults ? mergeAttributes(element.defaults.values, given) : given;
  for (const name in all) {
    if (ruleFor(element, name).isCanonical && hasOwn.call(all, name)) continue;
    // Of two spellings, a parser keeps the first.
    const entries = Object.entries(all).filter(([, value]) => value != null);
    const lowered = entries.map(([key, value]) => [key.toLowerCase(), value]).reverse();
    return Object.assign(Object.create(null), Object.fromEntries(lowered));
  }
  return all;
}

export function controlWith(local: string, meant: Record<string, unknown>): Control {
  const { name, type, value, disabled, form, autocomplete, multiple } = meant;
  return controlOf(local, name, type, value, disabled, form, autocomplete, multiple);
}

/** For a tag that its block may have changed. */
export function controlIn(local: string, tag: OpenTag): Control {
  const isSelect = local === 'select';
  return controlOf(
    local,
    tag.text('name'),
    isSelect ? undefined : tag.text('type'),
    isSelect ? undefined : tag.text('value'),
    tag.text('disabled'),
    tag.text('form'),
    isSelect ? undefined : tag.text('autocomplete'),
    tag.text('multiple'),
  );
}

/** `meant` is what `attributesMeant` gave, which is `given` itself unless defaults or spellings matter. */
export function withState(given: Given, meant: Given, state: ControlState): Given {
  if (state === AS_WRITTEN) return given;
  // Most options and boxes are not chosen, and were not written so.
  if (state === NOT_SELECTED && meant?.selected == null) return given;
  if (state === UNCHECKED && meant?.checked == null) return given;
  // Spreading takes Node 20 several times as long.
  return meant === given ? Object.assign({}, given, state) : mergeAttributes(given ?? {}, state);
}

/** Text can neither call `attr` nor wait. */
export function isOnlyText(
  content: unknown,
): content is string | number | boolean | null | undefined {
  return typeof content !== 'function' && (typeof content !== 'object' || content === null);
}
