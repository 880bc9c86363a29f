// A prop's default must not carry one request's changes into the next. `structuredClone` would
// refuse a default that holds a function, a proxy or a module, and strip an instance of its class.
import { isPlainObject } from '../core/values.ts';

const COPIED = /^(?:Date|RegExp|URL|URLSearchParams|\w+\d(?:Clamped)?Array)$/;

function shallowCopy(value: object): object {
  if (isPlainObject(value)) return { ...value };
  const Kind = value.constructor as (new (original: object) => object) | undefined;
  // Unlike `instanceof`, this holds across realms, and not for a subclass.
  if (!Kind || Object.prototype.toString.call(value) !== `[object ${Kind.name}]`) return value;
  if (Array.isArray(value)) return [...value];
  if (Kind.name === 'Map') return new Map(value as Map<unknown, unknown>);
  if (Kind.name === 'Set') return new Set(value as Set<unknown>);
  return COPIED.test(Kind.name) ? new Kind(value) : value;
}

/** A function, or an instance of a class, is shared. The data around it is not. */
export function freshCopy(value: unknown, copies?: Map<object, object>): unknown {
  if (typeof value !== 'object' || !value) return value;
  if (!copies && Array.isArray(value) && !value.length) return [];
  if (copies?.has(value)) return copies.get(value);
  const copy = shallowCopy(value);
  if (copy === value) return value;
  const known = (copies ?? new Map()).set(value, copy);
  if (copy instanceof Map) for (const [key, item] of copy) copy.set(key, freshCopy(item, known));
  else if (copy instanceof Set) {
    copy.clear();
    for (const item of value as Set<unknown>) copy.add(freshCopy(item, known));
  } else if (Array.isArray(copy) || isPlainObject(copy)) {
    for (const [key, item] of Object.entries(copy)) Reflect.set(copy, key, freshCopy(item, known));
  }
  return copy;
}
