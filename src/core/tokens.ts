import { describe, fail } from './errors.ts';
import { isNothing, isPlainObject, scalarText } from './values.ts';

/** Joins a string, a list or a `{ token: boolean }` object with spaces. */
export function joinTokens(value: unknown, name: string): string {
  if (typeof value === 'string') return value;
  let joined = '';
  if (Array.isArray(value)) {
    for (const item of value) {
      const text = joinTokens(item, name);
      if (text) joined = joined ? `${joined} ${text}` : text;
    }
  } else if (isPlainObject(value)) {
    for (const token of Object.keys(value)) {
      if (value[token]) joined = joined ? `${joined} ${token}` : token;
    }
  } else if (!isNothing(value)) {
    joined = scalarText(value) ?? failAttributeValue(name, value);
  }
  return joined;
}

export function splitTokens(text: string): string[] {
  return text.match(/[^ \t\n\f\r]+/g) ?? [];
}

/** Adds or removes the tokens of `change`. Adding `{ token: false }` removes that token. */
export function changeTokens(current: string, change: unknown, add: boolean, name: string): string {
  const tokens = new Set(splitTokens(current));
  for (const token of splitTokens(joinTokens(change, name))) {
    if (add) tokens.add(token);
    else tokens.delete(token);
  }
  if (add && isPlainObject(change)) {
    for (const token of Object.keys(change)) if (!change[token]) tokens.delete(token);
  }
  return [...tokens].join(' ');
}

export function failAttributeValue(name: string, value: unknown): never {
  return fail(
    'INVALID_ATTRIBUTE',
    `The attribute ${name} was given ${describe(value)}. Pass a string, a number or a boolean.`,
  );
}
