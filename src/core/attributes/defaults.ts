// Attributes given twice: as a tag's defaults, and by its caller.
import { cacheByName, isAttributeName } from '../names.ts';
import { isPlainObject } from '../values.ts';
import { type AttributeRule, attributeRule } from './attribute-rules.ts';
import { type Attributed, ruleFor, writeAttributes, writeGuarded } from './attributes.ts';
import { changeTokens, joinTokens } from './tokens.ts';

const { hasOwnProperty: hasOwn } = Object.prototype;

function addClasses(own: unknown, added: unknown): string | null {
  return changeTokens(joinTokens(own, 'class'), added, true, 'class') || null;
}

/** Adds `given` to `merged`, unless a name has a spelling that only `mergeAnySpelling` can match. */
function mergeInto(merged: Record<string, unknown>, given: Record<string, unknown>): boolean {
  for (const name in given) {
    if (!hasOwn.call(given, name)) continue;
    if (!isAttributeName(name) || !attributeRule(name).isCanonical) return false;
    const value = given[name];
    if (value === undefined) continue;
    merged[name] =
      name === 'class' && hasOwn.call(merged, name) ? addClasses(merged[name], value) : value;
  }
  return true;
}

function mergeAnySpelling(defaults: object, overrides: object): Record<string, unknown> {
  const merged = new Map<string, [name: string, value: unknown]>();
  for (const [name, value] of [...Object.entries(defaults), ...Object.entries(overrides)]) {
    if (value === undefined) continue;
    const key = name.toLowerCase();
    const classes = key === 'class' && merged.get(key);
    merged.set(key, classes ? [key, addClasses(classes[1], value)] : [name, value]);
  }
  return Object.fromEntries(merged.values());
}

/** Classes add up; any other attribute of `overrides` replaces its default, unless undefined. */
export function mergeAttributes(defaults: object, overrides: object): Record<string, unknown> {
  const merged: Record<string, unknown> = {};
  const isMerged =
    mergeInto(merged, defaults as typeof merged) && mergeInto(merged, overrides as typeof merged);
  return isMerged ? merged : mergeAnySpelling(defaults, overrides);
}

/** Writes what `mergeAttributes` would give, without making it. */
export class Defaults {
  readonly values: Record<string, unknown>;
  readonly #withClasses: (added: string) => string | null;
  readonly #names: string[];
  readonly #list: unknown[];
  #rules: AttributeRule[] | undefined;

  constructor(values: Record<string, unknown>) {
    this.values = values;
    this.#names = Object.keys(values);
    this.#list = Object.values(values);
    this.#withClasses = cacheByName((added) => addClasses(values.class, added));
  }

  /** A bit for each default that `given` names, and one above those if it has other names. Else -1. */
  #overlap(element: Attributed, rules: readonly AttributeRule[], given: object): number {
    let bits = 0;
    for (const name in given) {
      if (!hasOwn.call(given, name)) continue;
      const rule = ruleFor(element, name);
      let index = 0;
      while (index < rules.length && (rules[index] as AttributeRule).key !== rule.key) index++;
      if (!rule.isCanonical || (index < rules.length && !rules[index]?.isCanonical)) return -1;
      bits |= 1 << index;
    }
    return bits;
  }

  #classes(added: unknown): unknown {
    const text = joinTokens(added, 'class');
    const merged = this.#withClasses(text);
    if (typeof added === 'string' || !merged || !isPlainObject(added)) return merged;
    // An object's false names remove classes.
    for (const name in added)
      if (!added[name] && merged.includes(name)) return addClasses(this.values.class, added);
    return merged;
  }

  write(element: Attributed, given: Record<string, unknown> | undefined): void {
    const { values } = this;
    this.#rules ??= this.#names.map(attributeRule);
    const rules = this.#rules;
    const bits = !given ? 0 : rules.length > 29 ? -1 : this.#overlap(element, rules, given);
    if (given && bits < 0) {
      writeAttributes(element, mergeAttributes(values, given));
      return;
    }
    const own = this.#list;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index] as AttributeRule;
      let value = bits & (1 << index) ? given?.[rule.name] : undefined;
      if (value === undefined) value = own[index];
      else if (rule.name === 'class') value = this.#classes(value);
      writeGuarded(rule, value, element.local);
    }
    if (!(bits >> rules.length)) return;
    for (const name in given) {
      if (!hasOwn.call(given, name)) continue;
      const rule = ruleFor(element, name);
      if (this.#names.includes(name)) continue;
      const value = given[name];
      writeGuarded(rule, value, element.local);
    }
  }
}
