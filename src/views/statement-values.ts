// What becomes of the value of a statement in a template file.
import { isElement } from '../core/elements/jsx-mark.ts';
import { print } from '../core/elements/print.ts';
import { fail } from '../core/errors.ts';
import { Markup, PRINTED } from '../core/markup.ts';
import type { Content } from '../core/types.ts';
import { isNothing, isPlainObject } from '../core/values.ts';

/** What the source shows of a statement. Published libraries hold these words. */
export type StatementKind =
  /** It is written to give an element, so any value prints. */
  | 'jsx'
  /** Text is lost content too. */
  | 'strict'
  /** What is left is the template's result. */
  | 'last'
  /** It may have changed a list, and give that. */
  | 'change'
  /** It is what the function of a `forEach` returns. */
  | 'forEach';

export const LOST_IN_FOR_EACH =
  'forEach drops the content that its function returns. Use map, or pass the content to print().';

const NEVER_PRINTED =
  'This statement gives content that it does not print. Pass it to print(), or put void before it.';

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

/** Whether it, or an item at any depth, passes `test`. Lists may form a circle. */
function holds(value: unknown, test: (item: unknown) => boolean): boolean {
  if (!isList(value)) return test(value);
  const lists = new Set([value]);
  for (const list of lists) {
    for (const item of list) {
      if (isList(item)) lists.add(item);
      else if (test(item)) return true;
      // A record cannot be printed, so this is a list of data, however long.
      else if (isPlainObject(item)) return false;
    }
  }
  return false;
}

/** A statement has no other reason to give a block, markup or a generator. */
function isOnlyContent(item: unknown): boolean {
  if (typeof item !== 'object' || !item) return typeof item === 'function';
  return item instanceof Markup || ('next' in item && Symbol.iterator in item);
}

const isText = (item: unknown): boolean => typeof item === 'string' && item !== '';

/** Tags have printed already. Among other content they would be out of order, which `print` refuses. */
const isUnprinted = (item: unknown): boolean => item !== PRINTED && !isNothing(item);

/**
 * Does with a value what a statement of a template file does: prints it if it is a JSX element
 * or a list that holds one, and refuses other content that would be lost. Gives back what is left.
 */
export function printStatement(value: unknown, kind?: StatementKind): unknown {
  if (value === undefined || value === PRINTED) return value;
  if (kind === 'change' && (isList(value) || value instanceof Map)) return undefined;
  if (kind === 'forEach')
    return holds(value, isOnlyContent) ? fail('INVALID_CONTENT', LOST_IN_FOR_EACH) : value;
  if (holds(value, kind === 'jsx' ? isUnprinted : isElement)) return print(value as Content);
  if (kind === 'last' || kind === 'change') return value;
  const isLost = holds(value, isOnlyContent) || (kind === 'strict' && holds(value, isText));
  return isLost ? fail('INVALID_CONTENT', NEVER_PRINTED) : value;
}
