import { enter, out, type Scope, surroundings } from '../state.ts';
import { rewind } from '../tape/edits.ts';
import { marks, undoMarks } from '../tape/marks.ts';
import { pinnedOffset } from '../tape/tape.ts';
import { writeContent } from './content.ts';

/** Prints content in another scope, and perhaps another mode. */
export function writeScoped(scope: Scope, content: unknown, mode: number = out.mode): void {
  const outer = surroundings();
  out.scope = scope;
  out.mode = mode;
  try {
    writeContent(content);
  } finally {
    enter(outer);
  }
}

/** As `writeScoped`, but content that throws leaves no trace. */
export function writeWhole(scope: Scope, content: unknown): void {
  const start = pinnedOffset();
  const marked = marks.length;
  try {
    writeScoped(scope, content);
  } catch (error) {
    undoMarks(marked);
    rewind(start);
    throw error;
  }
}
