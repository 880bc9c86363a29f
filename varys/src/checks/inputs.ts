// Text from a flag or a query becomes the type that the check declared.
import type { Field, FieldSchema } from './check.ts';
import { alternativesOf } from './describe.ts';

const WORDS = new Map<string, boolean>([
  ...['true', '1', 'yes', 'on', ''].map((word): [string, boolean] => [word, true]),
  ...['false', '0', 'no', 'off'].map((word): [string, boolean] => [word, false]),
]);

export function typesOf(schema: FieldSchema): string[] {
  return alternativesOf(schema).flatMap(({ type }) => type ?? []);
}

export function itemsOf(schema: FieldSchema): FieldSchema | undefined {
  const list = alternativesOf(schema).find(({ type }) => type === 'array');
  return list && (list.items ?? {});
}

export function parseSwitch(text: string): boolean | undefined {
  return WORDS.get(text.trim().toLowerCase());
}

/** Text that does not fit is left as it is, for the schema to refuse by name. */
export function convertText(text: string, schema: FieldSchema): unknown {
  const types = typesOf(schema);
  const takesNumber = types.includes('number') || types.includes('integer');
  if (takesNumber && /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(text)) {
    const number = Number(text);
    const losesDigits = types.includes('string')
      ? String(number) !== text
      : /^[\s\d+-]+$/.test(text) && !Number.isSafeInteger(number);
    if (!losesDigits) return number;
  }
  if (types.includes('string')) return text;
  if (types.includes('boolean')) return parseSwitch(text) ?? text;
  if (!types.includes('object')) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Converts text, and makes one value for a list a list of one. */
export function convertValue({ schema }: Field, value: unknown): unknown {
  // What takes objects as well as lists, such as any JSON, takes one value as it is.
  const items = typesOf(schema).includes('object') ? undefined : itemsOf(schema);
  const convert = (each: unknown): unknown =>
    typeof each === 'string' ? convertText(each, items ?? schema) : each;
  return items && value != null ? [value].flat().map(convert) : convert(value);
}

/** Gathers pairs by name. A name given twice has a list. */
export function gather(pairs: Iterable<readonly [string, unknown]>): Record<string, unknown> {
  const values: Record<string, unknown> = Object.create(null);
  for (const [name, value] of pairs)
    values[name] = name in values ? [values[name], value].flat() : value;
  return values;
}
