// Finds what a form's values hold under a control's name.
import { isPromised } from '../core/elements/leftovers.ts';
import { describe, fail } from '../core/errors.ts';
import { cacheByName } from '../core/names.ts';
import { isPlainObject } from '../core/values.ts';
import { isIndex, stepsOf } from './names.ts';

/** An object, an instance of a class, `URLSearchParams` or `FormData`. */
export type FormValues = object;

/** Gives what is held under a name: an array for a list, and undefined if the name is missing. */
export type ValuesByName = (name: string) => unknown;

/** An object of a class, such as a model, that is no list. */
function isInstance(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' && !!value && !isPlainObject(value) && !(Symbol.iterator in value)
  );
}

/** Own, listed properties count, and an instance's getters. So `constructor` and `length` are names like any other. */
function child(parent: unknown, key: string): unknown {
  if (typeof parent !== 'object' || parent === null) return undefined;
  const counts =
    Object.prototype.propertyIsEnumerable.call(parent, key) ||
    (isInstance(parent) && !(key in Object.prototype));
  const found = counts ? (parent as Record<string, unknown>)[key] : undefined;
  return typeof found === 'function' ? undefined : found;
}

/** Undefined if it is no list. */
function itemsOf(value: unknown): unknown[] | undefined {
  if (typeof value !== 'object') return undefined;
  if (Array.isArray(value) || value instanceof Set) return [...value];
  // Body parsers turn a long list into an object with numbers for keys.
  const keys = isPlainObject(value) ? Object.keys(value) : [];
  return keys.length && keys.every(isIndex) ? Object.values(value as object) : undefined;
}

function spread(found: unknown[]): unknown[] {
  return found.flatMap((each) => itemsOf(each) ?? [each]);
}

function follow(values: object, steps: readonly string[]): unknown {
  let one: unknown = values;
  let at = 0;
  for (; steps[at] && one !== undefined; at++) one = child(one, steps[at] as string);
  if (one === undefined || (at === steps.length && !itemsOf(one))) return one;
  let found: unknown[] = [one];
  for (const step of steps.slice(at)) {
    found = step ? found.map((each) => child(each, step)) : spread(found);
    if (step && found.length && found.every((each) => each === undefined)) return undefined;
  }
  // A gap keeps its place, or the values after it would move up a row.
  return spread(found).map((each) => each ?? null);
}

/** Parsers differ in whether brackets nest, and in whether dots do. */
const readingsOf = /* @__PURE__ */ cacheByName((name) =>
  /[.[]/.test(name) ? [[name], stepsOf(name, /\[/), stepsOf(name)] : [[name]],
);

function findIn(values: Record<string, unknown>, name: string): unknown {
  // Most values are text under the control's own name.
  const own = Object.hasOwn(values, name) && values[name];
  if (typeof own === 'string') return own;
  for (const steps of readingsOf(name)) {
    const found = follow(values, steps);
    if (found !== undefined) return found;
  }
  return undefined;
}

function asListIfNamed(name: string, found: unknown): unknown {
  const isList = name[name.length - 1] === ']' && name.includes('[]');
  return isList && found !== undefined && !Array.isArray(found) ? [found] : found;
}

function isEntries(values: unknown): values is Iterable<[string, unknown]> {
  return /^\[object (?:URLSearchParams|FormData)]$/.test(Object.prototype.toString.call(values));
}

export function readValues(values: unknown): ValuesByName | undefined {
  if (values == null) return undefined;
  if (isPlainObject(values) || (isInstance(values) && !isPromised(values)))
    return (name) => asListIfNamed(name, findIn(values, name));
  if (isEntries(values)) {
    const lists = new Map<string, unknown[]>();
    for (const [name, value] of values) {
      if (typeof value !== 'string') continue;
      if (!lists.get(name)?.push(value)) lists.set(name, [value]);
    }
    return (name) => {
      const list = lists.get(name);
      return asListIfNamed(name, list?.length === 1 ? list[0] : list?.slice());
    };
  }
  return fail(
    'INVALID_OPTION',
    `fillForm(values, content) takes an object, URLSearchParams, FormData or undefined as its values, not ${describe(values)}.`,
  );
}
