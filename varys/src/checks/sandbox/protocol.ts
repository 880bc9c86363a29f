import type { CheckDescription, Mode, Outcome, Values } from '../check.ts';

export interface WorkerData {
  readonly files: readonly string[];
  /** How many requests the worker has taken up, or RETIRED once it may take no more. */
  readonly taken: Int32Array;
  /** When it took up each of the last requests, by `now`. It is a ring. */
  readonly takenAt: Float64Array;
}

/** Milliseconds, by a clock that all threads share. */
export const now = (): number => Number(process.hrtime.bigint()) / 1e6;

export const RETIRED = -1;

export type Request =
  | {
      readonly id: number;
      readonly file: string;
      readonly values: Values;
      readonly mode: Mode;
      readonly deadline: number;
    }
  | { readonly abort: number };

export type Loading =
  | { readonly file: string; readonly check: CheckDescription }
  | { readonly file: string; readonly problem: string };

export type Reply = Loading | { readonly id: number; readonly outcome: Outcome };

/** Large enough to spread a message's cost, and small enough to keep both threads working. */
const BATCH = 8;

/** Returns a function that sends what it is given in batches. */
export function batching<T>(send: (items: T[]) => void): (item: T) => void {
  let items: T[] = [];
  const flush = (): void => {
    if (!items.length) return;
    const batch = items;
    items = [];
    send(batch);
  };
  return (item) => {
    if (items.push(item) === 1) setImmediate(flush);
    else if (items.length === BATCH) flush();
  };
}
