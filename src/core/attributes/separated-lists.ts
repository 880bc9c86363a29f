// What `tokens.ts` does, for lists with commas or semicolons.
import { isPlainObject } from '../values.ts';
import type { ListSyntax } from './separators.ts';
import { changeTokens, joinTokens } from './tokens.ts';

function textsOf(syntax: ListSyntax, value: unknown, name: string): string[] {
  if (isPlainObject(value)) return Object.keys(value).filter((key) => value[key]);
  if (!Array.isArray(value)) return [joinTokens(value, name)];
  return value.flatMap((item) =>
    Array.isArray(item) && !syntax.isFlat ? joinTokens(item, name) : textsOf(syntax, item, name),
  );
}

/** Whether the author has seen to the joint: by writing the separator, or by giving an item in pieces. */
function runsOn(syntax: ListSyntax, before: string, after: string): boolean {
  const [mark] = syntax.separator;
  const [end, start] = [before.trimEnd(), after.trimStart()];
  return (
    end.at(-1) === mark ||
    start[0] === mark ||
    !!(syntax.unfinished?.test(end) || syntax.continuation?.test(start))
  );
}

function inGroups(text: string, size: number): string[] {
  const numbers = text.match(/[^\s,;]+/g) ?? [];
  return Array.from({ length: Math.ceil(numbers.length / size) }, (_, group) =>
    numbers.slice(group * size, (group + 1) * size).join(' '),
  );
}

/** Joins a string, a list or an `{ item: boolean }` object. */
export function joinItems(syntax: ListSyntax, value: unknown, name: string): string {
  if (syntax.numbers)
    return inGroups(joinTokens(value, name), syntax.numbers).join(syntax.separator);
  let joined = '';
  let previous = '';
  for (const text of textsOf(syntax, value, name)) {
    if (!text) continue;
    if (previous) joined += runsOn(syntax, previous, text) ? ' ' : syntax.separator;
    joined += text;
    previous = text;
  }
  return joined;
}

function splitOutsideParentheses(text: string, mark: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let at = 0, depth = 0; at < text.length; at++) {
    if (text[at] === '(') depth++;
    else if (text[at] === ')' && depth) depth--;
    else if (text[at] === mark && !depth) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...pieces, text.slice(start)];
}

function splitItems({ item, separator }: ListSyntax, text: string): string[] {
  const pieces = item ? text.match(item) : splitOutsideParentheses(text, separator.charAt(0));
  return pieces?.map((piece) => piece.trim()).filter(Boolean) ?? [];
}

function keyOf({ isNamed }: ListSyntax, item: string): string {
  return item.replace(isNamed ? /\s.*/s : /\s+/g, isNamed ? '' : ' ');
}

/** What the items of `text` are known by. */
export function itemKeys(syntax: ListSyntax, text: string): ReadonlySet<string> {
  return new Set(splitItems(syntax, text).map((item) => keyOf(syntax, item)));
}

/** Adds or removes the items of `change`. Adding `{ item: false }` removes that item. */
export function changeItems(
  syntax: ListSyntax,
  current: string,
  change: unknown,
  add: boolean,
  name: string,
): string {
  const named = joinItems(syntax, change, name);
  if (named && runsOn(syntax, add ? current : '', named))
    return add
      ? joinItems(syntax, [current, named], name)
      : changeTokens(current, named, add, name);
  const refused = isPlainObject(change) ? Object.keys(change).filter((key) => !change[key]) : [];
  const unwanted = itemKeys(syntax, add ? refused.join(syntax.separator) : named);
  const items = [current, add ? named : '']
    .flatMap((text) => splitItems(syntax, text))
    .map((item) => [keyOf(syntax, item), item] as const)
    .filter(([key]) => !unwanted.has(key));
  return [...(syntax.repeats ? items : new Map(items))]
    .map(([, item]) => item)
    .join(syntax.separator);
}
