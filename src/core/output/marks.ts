// What was done beside printing, and has to be taken back with the output around it.

interface Mark {
  /** The offset when it was made. An element that holds it starts before that. */
  at: number;
  readonly done: Undoable;
}

export interface Undoable {
  undo(): void;
}

/** In the order of their offsets. */
export const marks: Mark[] = [];

export function addMark(at: number, done: Undoable): void {
  marks.push({ at, done });
}

/** Undoes all but the first `count`. */
export function undoMarks(count: number): void {
  while (marks.length > count) marks.pop()?.done.undo();
}

/** Lets all but the first `count` stand for good. */
export function forgetMarks(count: number): void {
  while (marks.length > count) marks.pop();
}

export function undoMarksAfter(start: number): void {
  while (marks.length && (marks[marks.length - 1] as Mark).at > start) marks.pop()?.done.undo();
}

/** Moves those past `limit` back to it, since their output was taken and may come back shorter. */
export function pullMarksTo(limit: number): void {
  for (let index = marks.length - 1; index >= 0 && (marks[index] as Mark).at > limit; index--)
    (marks[index] as Mark).at = limit;
}
