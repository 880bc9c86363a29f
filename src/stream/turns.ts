// Page order, for calls that run in whatever order their data came.
import type { Turn } from '../core/state.ts';

let count = 0;

/** The turn of a call that is made now, in content whose own turn is `outer`. */
export function nextTurn(outer: Turn | undefined): Turn {
  return { outer, index: count++, depth: outer ? outer.depth + 1 : 0 };
}

export function compareTurns(first: Turn, second: Turn): number {
  let left = first;
  let right = second;
  while (left.depth > right.depth) left = left.outer as Turn;
  while (right.depth > left.depth) right = right.outer as Turn;
  while (left.outer !== right.outer) {
    left = left.outer as Turn;
    right = right.outer as Turn;
  }
  return left.index - right.index || first.depth - second.depth;
}
