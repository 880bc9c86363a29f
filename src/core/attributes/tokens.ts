import { describe, fail } from '../errors.ts';
import { cacheByName } from '../names.ts';
import { isNothing, isPlainObject, scalarText } from '../values.ts';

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

function splitTokens(text: string): string[] {
  return text.match(/[^ \t\n\f\r]+/g) ?? [];
}

/** The latest list, so that a loop which reads or adds one token at a time does not split it anew. */
let latest: { text: string; joined: string; readonly tokens: Set<string> } | undefined;

function tokenList(text: string): NonNullable<typeof latest> {
  if (latest?.text !== text) {
    const tokens = new Set(splitTokens(text));
    latest = { text, joined: [...tokens].join(' '), tokens };
  }
  return latest;
}

/** The tokens of `text`, good until the next change. */
export function tokensOf(text: string): ReadonlySet<string> {
  return tokenList(text).tokens;
}

/** Most changes add a constant to a constant, so the latest sums of each short list are remembered. */
const sumsOf = /* @__PURE__ */ cacheByName(() => new Map<string, string>());
const LONGEST_REMEMBERED = 200;
const MOST_SUMS = 8;

function sumOf(current: string, added: string): string {
  const sums = sumsOf(current);
  let sum = sums.get(added);
  if (sum === undefined) {
    if (sums.size === MOST_SUMS) sums.clear();
    sum = changeList(current, added, true, '');
    sums.set(added, sum);
  }
  return sum;
}

/** Adds or removes the tokens of `change`. Adding `{ token: false }` removes that token. */
export function changeTokens(current: string, change: unknown, add: boolean, name: string): string {
  const isShortSum =
    add && typeof change === 'string' && current.length + change.length < LONGEST_REMEMBERED;
  return isShortSum ? sumOf(current, change) : changeList(current, change, add, name);
}

function changeList(current: string, change: unknown, add: boolean, name: string): string {
  const named = splitTokens(joinTokens(change, name));
  const unwanted =
    add && isPlainObject(change) ? Object.keys(change).filter((key) => !change[key]) : [];
  const list = tokenList(current);
  const { tokens } = list;
  for (const token of add ? named : []) {
    if (!tokens.has(token)) list.joined += tokens.size ? ` ${token}` : token;
    tokens.add(token);
  }
  const { size } = tokens;
  for (const token of add ? unwanted : named) tokens.delete(token);
  if (tokens.size < size) list.joined = [...tokens].join(' ');
  list.text = list.joined;
  return list.text;
}

export function failAttributeValue(name: string, value: unknown): never {
  return fail(
    'INVALID_ATTRIBUTE',
    `The attribute ${name} was given ${describe(value)}. Pass a string, a number or a boolean.`,
  );
}
