import { failTagAsValue, Markup, Printed } from './markup.ts';

/** What another copy of Caribou made is refused, since its HTML would show as text. */
const OTHER_COPY = /^(?:Markup|Captured|Trusted|Printed)$/;

/** The text of a value that prints the same in content and in attributes, if it is one. */
export function scalarText(value: unknown): string | undefined {
  const type = typeof value;
  if (type === 'string' || type === 'number' || type === 'bigint') return `${value}`;
  if (value instanceof Markup) return String(value);
  // An invalid date is bad data, which must not fail the page.
  if (value instanceof Date) return value.toJSON() ?? String(value);
  if (value instanceof Printed) failTagAsValue();
  // A URL, an id or a decimal has its text for JSON. A `toString` may give every field of a record.
  const instance = value as { toJSON?: () => unknown } | null;
  if (type !== 'object' || typeof instance?.toJSON !== 'function') return undefined;
  if (isPlainObject(value) || OTHER_COPY.test(instance.constructor?.name)) return undefined;
  const json = instance.toJSON();
  return typeof json === 'string' ? json : undefined;
}

export function isNothing(value: unknown): value is boolean | null | undefined {
  return value == null || typeof value === 'boolean';
}

const { iterator, asyncIterator } = Symbol;

function isIterable(value: object): boolean {
  const members = value as Record<symbol, unknown>;
  return members[iterator] !== undefined || members[asyncIterator] !== undefined;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  // Before Node 22, an array's or a map's iterator has this constructor too.
  if (value.constructor === Object) return !isIterable(value);
  // Objects with no prototype, from another realm, or with a key named `constructor`.
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}
