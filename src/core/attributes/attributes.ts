import { out, XML } from '../state.ts';
import { put, putMarkup } from '../tape/tape.ts';
import { isPlainObject } from '../values.ts';
import {
  type AttributeRule,
  attributeRule,
  putAttribute,
  requireXmlName,
  resolveAttribute,
  type Undecided,
  type Written,
} from './attribute-rules.ts';
import { enclosingTag } from './open-tag.ts';
import { joinTokens } from './tokens.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const XML_MODE = XML;
const { hasOwnProperty: hasOwn } = Object.prototype;

export function writeAttribute(rule: AttributeRule, text: Written | Undecided): void {
  const isXml = !!(state.mode & XML_MODE);
  if (typeof text !== 'function') {
    putAttribute(rule, text, isXml);
    return;
  }
  if (isXml) requireXmlName(rule);
  // The tag becomes an edit, which gives this its text once all its attributes are known.
  put(rule.site, text, 1);
  enclosingTag();
}

/** Guards one attribute of the element `local`, and writes it. */
export function writeGuarded(rule: AttributeRule, value: unknown, local: string): void {
  if (state.mode & XML_MODE) writeResolved(rule, value, local);
  else if (typeof value === 'string' && (rule.isPlain || rule.guard?.(value, local) === false))
    put(rule.site, value, value.length);
  else if (typeof value === 'number' && rule.isPlain) put(rule.site, value, 1);
  else if (value === true && rule.isSwitch) putMarkup(rule.bare);
  else if (value != null && !(value === false && rule.isSwitch)) writeResolved(rule, value, local);
}

function writeResolved(rule: AttributeRule, value: unknown, local: string): void {
  const isClassList = rule.key === 'class' && (Array.isArray(value) || isPlainObject(value));
  const text = isClassList
    ? joinTokens(value, rule.name) || undefined
    : resolveAttribute(rule, value, local);
  writeAttribute(rule, text);
}

/** What writing attributes needs to know of an element. */
export interface Attributed {
  /** Its name in lower case, without a namespace prefix. */
  readonly local: string;
  /** The rules of attributes it was given before, quicker to search than a map. */
  readonly recentRules: AttributeRule[];
  /** A key that is no attribute: in JSX, `children`. */
  readonly skipped: string | undefined;
}

export function ruleFor({ recentRules }: Attributed, name: string): AttributeRule {
  for (let index = 0; index < recentRules.length; index++) {
    const rule = recentRules[index] as AttributeRule;
    if (rule.name === name) return rule;
  }
  const rule = attributeRule(name);
  if (recentRules.length < 16) recentRules.push(rule);
  return rule;
}

export function writeAttributes(element: Attributed, attributes: Record<string, unknown>): void {
  // for-in with this check allocates nothing, and ignores a polluted Object.prototype.
  for (const name in attributes) {
    if (!hasOwn.call(attributes, name) || name === element.skipped) continue;
    const value = attributes[name];
    writeGuarded(ruleFor(element, name), value, element.local);
  }
}
