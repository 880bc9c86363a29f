import { writeContent } from '../core/elements/content.ts';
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
