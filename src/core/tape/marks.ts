// What was done beside printing, and has to be taken back with the output around it.
import { offset } from './tape.ts';

export interface Effect {
  /** The output around it is thrown away. */
  undo?(): void;
  /** Its pass has ended, so it stands for good. Effects hear this in the order of their calls. */
  commit?(): void;
}

export interface Mark {
  /** The offset when it was made. An element that holds it starts before that. */
  at: number;
  readonly effect: Effect;
}

/** In the order of their offsets. */
export const marks: Mark[] = [];

export function addMark(at: number, effect: Effect): void {
  marks.push({ at, effect });
}

export function noteEffect(effect: Effect): void {
  addMark(offset(), effect);
}

/** Undoes all but the first `count`. */
export function undoMarks(count: number): void {
  while (marks.length > count) marks.pop()?.effect.undo?.();
}

export function undoMarksAfter(start: number): void {
  while (marks.length && (marks[marks.length - 1] as Mark).at > start) undoMarks(marks.length - 1);
}

/** Moves those past `limit` back to it, since their output was taken and may come back shorter. */
export function pullMarksTo(limit: number): void {
  for (let index = marks.length - 1; index >= 0 && (marks[index] as Mark).at > limit; index--)
    (marks[index] as Mark).at = limit;
}
