import type { Element } from '../elements/elements.ts';
import { failName } from '../names.ts';
import { FULL, offset, spill } from '../output/buffer.ts';
import { addEdit, type Edit } from '../output/edits.ts';
import { ATTRIBUTE, escapeAt, numberAt, writeVerbatim, XML_ATTRIBUTE } from '../output/escape.ts';
import { byteAt, fixedAt } from '../output/fixed.ts';
import { out, XML } from '../state.ts';
import {
  type AttributeRule,
  attributeRule,
  guardText,
  resolveAttribute,
  type Undecided,
  type Written,
} from './attribute-rules.ts';
import { readTag, tagStartBefore } from './read-tag.ts';
import { changeTokens, joinTokens } from './tokens.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const XML_MODE = XML;
const ATTRIBUTE_RULE = ATTRIBUTE;
const QUOTE = 34;
const { hasOwnProperty: hasOwn } = Object.prototype;

export function requireXmlName(rule: AttributeRule): void {
  if (!rule.validInXml) failName(rule.name, 'XML attribute');
}

/** Stands on an empty attribute, and gives it its text once the whole tag is known. */
export class UndecidedAttribute implements Edit {
  readonly start: number = offset();
  readonly end: number;
  readonly rule: AttributeRule;
  readonly decide: Undecided;

  constructor(rule: AttributeRule, decide: Undecided) {
    writeAttribute(rule, '');
    this.end = offset();
    this.rule = rule;
    this.decide = decide;
  }

  write(): void {
    const { attributes } = readTag(tagStartBefore(this.start));
    const keyOf = (name: string): string => (out.mode & XML ? name : name.toLowerCase());
    const text = this.decide(
      (wanted) => attributes.find(([name]) => keyOf(name) === keyOf(wanted))?.[1],
    );
    writeAttribute(this.rule, text);
  }
}

export function writeAttribute(rule: AttributeRule, text: Written | Undecided): void {
  if (text === undefined) return;
  if (typeof text === 'function') {
    addEdit(new UndecidedAttribute(rule, text));
    return;
  }
  const isXml = out.mode & XML;
  if (isXml) requireXmlName(rule);
  else if (text === true) {
    writeVerbatim(` ${rule.name}`);
    return;
  }
  const pos = fixedAt(state.pos, rule.opening);
  state.pos = byteAt(
    escapeAt(pos, text === true ? rule.name : text, isXml ? XML_ATTRIBUTE : ATTRIBUTE),
    QUOTE,
  );
}

/** Guards one attribute, writes it from the position `start`, and returns the next position. */
export function attributeAt(
  start: number,
  rule: AttributeRule,
  value: unknown,
  element: Element,
): number {
  if (!(state.mode & XML_MODE)) {
    if (typeof value === 'string') {
      const text = rule.isPlain ? value : guardText(rule, value, element.local);
      if (typeof text === 'string')
        return byteAt(escapeAt(fixedAt(start, rule.opening), text, ATTRIBUTE_RULE), QUOTE);
    }
    if (typeof value === 'number' && rule.isPlain) {
      return byteAt(numberAt(fixedAt(start, rule.opening), value), QUOTE);
    }
  }
  state.pos = start;
  writeAttribute(rule, resolveAttribute(rule, value, element.local));
  // It may have written nothing, and so have made no room.
  return state.pos > FULL ? spill() : state.pos;
}

function ruleFor({ recentRules }: Element, name: string): AttributeRule {
  for (let index = 0; index < recentRules.length; index++) {
    const rule = recentRules[index] as AttributeRule;
    if (rule.name === name) return rule;
  }
  const rule = attributeRule(name);
  if (recentRules.length < 12) recentRules.push(rule);
  return rule;
}

export function writeAttributes(element: Element, attributes: Record<string, unknown>): void {
  // for-in with this check allocates nothing, and ignores a polluted Object.prototype.
  for (const name in attributes) {
    if (!hasOwn.call(attributes, name)) continue;
    const value = attributes[name];
    state.pos = attributeAt(state.pos, ruleFor(element, name), value, element);
  }
}

/** Classes add up; any other attribute of `overrides` replaces its default, unless undefined. */
export function mergeAttributes(defaults: object, overrides: object): Record<string, unknown> {
  const merged = new Map<string, [name: string, value: unknown]>();
  for (const [name, value] of [...Object.entries(defaults), ...Object.entries(overrides)]) {
    if (value === undefined) continue;
    const key = name.toLowerCase();
    const classes = key === 'class' && merged.get(key);
    merged.set(
      key,
      classes
        ? [key, changeTokens(joinTokens(classes[1], key), value, true, key) || null]
        : [name, value],
    );
  }
  return Object.fromEntries(merged.values());
}
