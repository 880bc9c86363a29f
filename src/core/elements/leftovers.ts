// A block prints or returns. Content that it returns after printing has no place in the page.
import { describePlace } from '../attributes/open-tag.ts';
import { describe, fail } from '../errors.ts';
import { PRINTED } from '../markup.ts';
import { isNothing, scalarText } from '../values.ts';
import { isElement } from './jsx-mark.ts';

/** A promise, or a list of them. What is refused will often fail again, which must not end the process. */
export function isPromised(value: unknown): boolean {
  if (Array.isArray(value))
    return (
      typeof value[0] === 'object' &&
      value[0] instanceof Promise &&
      value.filter(isPromised).length > 0
    );
  if (value instanceof Promise) value.catch(() => {});
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** These can be read without running anything. */
function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}

/** `items.length && ul(…)` gives a zero, and `name && p(…)` an empty text. */
function isContent(value: unknown): boolean {
  if (value === PRINTED || isNothing(value) || value === '' || value === 0 || value === 0n)
    return false;
  return (
    typeof value !== 'object' ||
    scalarText(value) !== undefined ||
    isPromised(value) ||
    (Symbol.iterator in value && !ArrayBuffer.isView(value))
  );
}

/** Refuses a result that is content, or a list that holds some at any depth. */
export function requireNothingLost(result: unknown): void {
  if (!isList(result)) {
    if (isContent(result)) failLost(named(result));
    return;
  }
  if (Array.isArray(result) && result.every((item) => item === PRINTED)) return;
  const lists = new Set([result]);
  for (const list of lists) {
    for (const item of list) {
      if (isList(item)) lists.add(item);
      else if (isContent(item)) failLost(`a list that holds ${named(item)}`);
    }
  }
}

function named(value: unknown): string {
  return isElement(value) ? 'a JSX element' : describe(value);
}

function failLost(what: string): never {
  return fail(
    'TAG_AS_VALUE',
    `A block or template ${describePlace()} printed, and then returned ${what}, which would be lost. If that is content, pass it to print(). If it is only left over, put braces around the arrow's body, as in () => { total += row(x); }, or void before it.`,
  );
}
