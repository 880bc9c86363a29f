import { writeContent } from '../core/elements/content.ts';
import { insertedInto, offset } from '../core/output/buffer.ts';
import { rewind } from '../core/output/edits.ts';
import { marks, undoMarks } from '../core/output/marks.ts';
import { enter, out, type Scope, surroundings } from '../core/state.ts';

/** Prints content with part of the scope changed. */
export function writeScoped(change: Partial<Scope>, content: unknown): void {
  const outer = surroundings();
  out.scope = { ...outer.scope, ...change };
  try {
    writeContent(content);
  } finally {
    enter(outer);
  }
}

/** As `writeScoped`, but content that throws leaves no trace. */
export function writeWhole(change: Partial<Scope> | undefined, content: unknown): void {
  const start = offset();
  const { open, inserted } = out;
  const marked = marks.length;
  try {
    if (change) writeScoped(change, content);
    else writeContent(content);
  } catch (error) {
    undoMarks(marked);
    // `attr` may have lengthened the tag before it.
    rewind(start + insertedInto(open, inserted));
    throw error;
  }
}
