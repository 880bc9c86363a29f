// YAML guesses a type from a value's looks, and loses `0644` and `1.10` that way. Here the
// check's schema decides, from the text.
import type { FieldSchema } from '../checks/check.ts';
import { alternativesOf } from '../checks/describe.ts';
import { convertText, itemsOf, typesOf } from '../checks/inputs.ts';
import { failInput } from '../errors.ts';

export class Scalar {
  readonly text: string;
  /** What YAML takes it for. */
  readonly guess: unknown;
  readonly isQuoted: boolean;

  constructor(text: string, guess: unknown, isQuoted: boolean) {
    this.text = text;
    this.guess = guess;
    this.isQuoted = isQuoted;
  }
}

const mapValues = (map: object, change: (value: unknown, key: string) => unknown): object =>
  Object.fromEntries(Object.entries(map).map(([key, value]) => [key, change(value, key)]));

/** Varys's own settings as text. The values of an instance's inputs wait for their schema. */
export function settingsOf(value: unknown, path: readonly string[] = []): unknown {
  if (path.length === 4 && path[0] === 'instances' && path[2] === 'input') return value;
  if (value instanceof Scalar) return value.guess === null ? null : value.text;
  if (Array.isArray(value)) return value.map((each) => settingsOf(each, [...path, '']));
  if (typeof value !== 'object' || !value) return value;
  return mapValues(value, (each, key) => settingsOf(each, [...path, key]));
}

function scalarFor({ text, guess, isQuoted }: Scalar, schema: FieldSchema, field: string): unknown {
  const types = typesOf(schema);
  const takes = (type: string): boolean => !types.length || types.includes(type);
  if (typeof guess === 'string')
    return isQuoted && takes('string') ? text : convertText(text, schema);
  if (guess === null) {
    if (takes('null')) return null;
    if (!text) failInput(field, 'it is empty. Give a value, in quotes if it starts with # or &');
  } else if (typeof guess === 'boolean') {
    if (takes('boolean')) return guess;
  } else if (typeof guess === 'number' && (takes('number') || takes('integer'))) {
    if (takes('string') && String(guess) !== text)
      failInput(field, `this may be text or a number. Put it in quotes, or write ${guess}`);
    return /^[+-]?\d+$/.test(text) ? convertText(text, { type: 'number' }) : guess;
  }
  return convertText(text, schema);
}

/** An input's value in the type that `schema` asks for. `field` is its dotted path. */
export function inputFor(value: unknown, schema: FieldSchema, field: string): unknown {
  const types = typesOf(schema);
  const alternatives = alternativesOf(schema);
  const items = itemsOf(schema);
  if (Array.isArray(value) && (items || !types.length)) {
    const tuple = alternatives.find(({ prefixItems }) => prefixItems)?.prefixItems;
    return value.map((each, index) =>
      inputFor(each, tuple?.[index] ?? items ?? {}, `${field}.${index}`),
    );
  }
  const scalar = value === null ? new Scalar('', null, false) : value;
  const isNull = scalar instanceof Scalar && scalar.guess === null && types.includes('null');
  if (items && !isNull && !types.includes('object')) return [inputFor(value, items, field)];
  if (scalar instanceof Scalar) return scalarFor(scalar, schema, field);
  if (types.length && (Array.isArray(value) || !types.includes('object'))) {
    const kind = Array.isArray(value) ? 'a list' : 'a key with a value';
    failInput(field, `YAML reads this as ${kind}. Give one value, in quotes if it holds : [ or {`);
  }
  return mapValues(value as object, (each, key) => {
    const inner = alternatives
      .map(({ properties, additionalProperties }) => properties?.[key] ?? additionalProperties)
      .find((found) => typeof found === 'object');
    return inputFor(each, inner ?? {}, `${field}.${key}`);
  });
}
