// What a block returns after it has printed. It has no place in the page, so content there is refused.
import { fail } from '../errors.ts';
import { Markup, PRINTED } from '../markup.ts';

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

function isCode(value: unknown): boolean {
  return typeof value === 'function' || value instanceof Markup || isPromised(value);
}

/** Whether a list, or one inside it, holds something that would print. */
function holdsContent(list: Iterable<unknown>): boolean {
  let lists: Set<Iterable<unknown>> | undefined;
  let hasTag = false;
  let hasObject = false;
  const isContent = (item: unknown): boolean => {
    if (item === PRINTED) hasTag = true;
    else if (typeof item !== 'object')
      return item !== undefined && item !== '' && typeof item !== 'boolean';
    else if (Array.isArray(item) || item instanceof Set) lists = (lists ?? new Set()).add(item);
    else if (item) hasObject = true;
    return item instanceof Date || item instanceof URL || isCode(item) || isLazyList(item);
  };
  for (const item of list) if (isContent(item)) return true;
  for (const inner of lists ?? []) for (const item of inner) if (isContent(item)) return true;
  // A list of records alone is what a last statement, such as a sort, left over.
  return hasTag && hasObject;
}

/** A generator has not run yet, so dropping it drops all that it would print. */
function isLazyList(value: unknown): boolean {
  return (
    typeof (value as Iterator<unknown> | null)?.next === 'function' &&
    Symbol.iterator in Object(value)
  );
}

/** One text or number may be dropped, since an assignment or a `push` in last place leaves one. */
export function requireNothingLost(result: unknown): void {
  const isLost = Array.isArray(result)
    ? !result.every((item) => item === PRINTED) && holdsContent(result)
    : result instanceof Set
      ? [...result].some(isCode) || (result.has(PRINTED) && holdsContent(result))
      : isCode(result) || isLazyList(result);
  if (!isLost) return;
  fail(
    'TAG_AS_VALUE',
    "A block that printed also returned content, which would be lost. Pass that to print(), or wrap its tags: () => b('x').",
  );
}
