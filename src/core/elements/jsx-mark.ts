// Tells the blocks that stand for JSX elements from other functions.
import { fail } from '../errors.ts';

/** Tells them apart in types. No value has it. */
export declare const ELEMENT: unique symbol;

export const JSX_AS_TEXT =
  'A JSX element cannot be turned into text. Put the pieces in <>…</>, or in a list without join().';

type Marked = { [Symbol.toPrimitive]?: unknown };

/** Without this, `join` and `+` would put the block's source in the page. */
function refuseText(): never {
  return fail('INVALID_CONTENT', JSX_AS_TEXT);
}

/** This runs for every element. A property costs a few nanoseconds, and a WeakSet many times that. */
export function asElement<Block extends () => unknown>(block: Block): Block {
  (block as Marked)[Symbol.toPrimitive] = refuseText;
  return block;
}

export function isElement(value: unknown): boolean {
  return typeof value === 'function' && (value as Marked)[Symbol.toPrimitive] === refuseText;
}
