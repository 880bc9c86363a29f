import {
  type AttributeRule,
  attributeRule,
  resolveAttribute,
  type Written,
} from './attribute-rules.ts';
import type { Element } from './elements.ts';
import { ATTRIBUTE, writeEscaped, writeVerbatim, XML_ATTRIBUTE } from './escape.ts';
import { appendByte, writeFixed } from './fixed.ts';
import { failName } from './names.ts';
import { out, XML } from './state.ts';
import { changeTokens, joinTokens } from './tokens.ts';

const QUOTE = 34;
const { hasOwnProperty: hasOwn } = Object.prototype;

export function requireXmlName(rule: AttributeRule): void {
  if (!rule.validInXml) failName(rule.name, 'XML attribute');
}

export function writeAttribute(rule: AttributeRule, text: Written): void {
  if (text === undefined) return;
  const isXml = out.mode & XML;
  if (isXml) requireXmlName(rule);
  else if (text === true) {
    writeVerbatim(` ${rule.name}`);
    return;
  }
  writeFixed(rule.opening);
  writeEscaped(text === true ? rule.name : text, isXml ? XML_ATTRIBUTE : ATTRIBUTE);
  appendByte(QUOTE);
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
    const rule = ruleFor(element, name);
    writeAttribute(rule, resolveAttribute(rule, attributes[name], element.local));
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
