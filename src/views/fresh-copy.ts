// A prop's default must not carry one request's changes into the next.
import { isPlainObject } from '../core/values.ts';

/** What `structuredClone` would keep of a value; nothing if it would refuse or change it. */
function partsOf(value: unknown): unknown[] | undefined {
  if (Object(value) !== value) return typeof value === 'symbol' ? undefined : [];
  if (isPlainObject(value)) return Object.values(value);
  const kind = (value as object).constructor.name;
  if (/^(?:Array|Map|Set)$/.test(kind)) return [...(value as Iterable<unknown>)];
  return /^(?:Date|RegExp|\w+\d(?:Clamped)?Array)$/.test(kind) ? [] : undefined;
}

function isPlainData(root: unknown): boolean {
  const reached = new Set([root]);
  for (const value of reached) {
    const parts = partsOf(value);
    if (!parts) return false;
    for (const part of parts) reached.add(part);
  }
  return true;
}

/** A function, or an instance of a class, is shared. The data around it is not. */
export function freshCopy(value: unknown): unknown {
  if (typeof value !== 'object' || !value) return value;
  if (Array.isArray(value) && !value.length) return [];
  if (isPlainData(value)) return structuredClone(value);
  if (Array.isArray(value)) return value.map(freshCopy);
  if (isPlainObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, freshCopy(part)]));
  const Kind = value.constructor as new (parts: unknown) => object;
  if (/^(?:Map|Set)$/.test(Kind.name)) return new Kind(partsOf(value)?.map(freshCopy));
  return /^URL(?:SearchParams)?$/.test(Kind.name) ? new Kind(value) : value;
}
