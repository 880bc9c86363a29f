// Finds what a form's values hold under a control's name.
import { describe, fail } from '../core/errors.ts';
import { isPlainObject } from '../core/values.ts';
import { isIndex, stepsOf } from './names.ts';

/** A plain or nested object, `URLSearchParams` or `FormData`. */
export type FormValues = object;

/** Gives every value under a name, or undefined if the name is missing. */
export type ValuesByName = (name: string) => readonly unknown[] | undefined;

/** Only own, listed properties count, so that `constructor` and `length` are names like any other. */
function child(parent: unknown, key: string): unknown {
  const isOwn =
    typeof parent === 'object' &&
    parent !== null &&
    Object.prototype.propertyIsEnumerable.call(parent, key);
  return isOwn ? (parent as Record<string, unknown>)[key] : undefined;
}

function itemsOf(value: unknown): unknown[] {
  if (Array.isArray(value) || value instanceof Set) return [...value];
  // Body parsers turn a long list into an object with numbers for keys.
  const keys = isPlainObject(value) ? Object.keys(value) : [];
  return keys.length && keys.every(isIndex) ? Object.values(value as object) : [value];
}

function follow(values: object, steps: readonly string[]): unknown[] | undefined {
  let found: unknown[] = [values];
  for (const step of steps) {
    found = step ? found.map((each) => child(each, step)) : found.flatMap(itemsOf);
    if (step && found.length && found.every((each) => each === undefined)) return undefined;
  }
  // A gap keeps its place, or the values after it would move up a row.
  return found.flatMap(itemsOf).map((each) => each ?? null);
}

function isEntries(values: unknown): values is Iterable<[string, unknown]> {
  return /^\[object (?:URLSearchParams|FormData)]$/.test(Object.prototype.toString.call(values));
}

export function readValues(values: unknown): ValuesByName | undefined {
  if (values == null) return undefined;
  if (isEntries(values)) {
    const lists = new Map<string, unknown[]>();
    for (const [name, value] of values) {
      if (typeof value !== 'string') continue;
      if (!lists.get(name)?.push(value)) lists.set(name, [value]);
    }
    return (name) => lists.get(name);
  }
  if (!isPlainObject(values)) {
    fail(
      'INVALID_OPTION',
      `fillForm(values, content) takes a plain object, URLSearchParams, FormData or undefined as its values, not ${describe(values)}.`,
    );
  }
  // Parsers differ in whether brackets nest, and in whether dots do.
  return (name) =>
    follow(values, [name]) ?? follow(values, stepsOf(name, /\[/)) ?? follow(values, stepsOf(name));
}
