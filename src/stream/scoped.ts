import { writeContent } from '../core/elements/content.ts';
import { out, type Scope } from '../core/state.ts';

/** Prints content with part of the scope changed. */
export function writeScoped(change: Partial<Scope>, content: unknown): void {
  const { scope } = out;
  out.scope = { ...scope, ...change };
  try {
    writeContent(content);
  } finally {
    out.scope = scope;
  }
}
