import type { Printed } from './markup.ts';
import { ScopeKey } from './scope-key.ts';

/** Sees every element that is printed in the mode WATCHED. */
export interface Watcher {
  /** An element starts. Gives the watcher of all that prints in it. */
  enter(): Watcher;
  /** A comment to print before its element, by which to find that in the page. */
  mark(): string;
  /** Its element is whole, and stands outside the fragment that is wanted. */
  noteOutside(tag: { readonly name: string; text(name: string): string | undefined }): void;
  /** For HTML that a template is about to read. */
  withoutMarks(html: string): string;
  /** A guard left this property out of a style, which leaves no trace in the page. */
  noteLeftOut(property: string): void;
  /** For an element that prints after the code that made it has returned, as in JSX. */
  writtenHere(print: () => Printed): () => Printed;
}

export const WATCHER: ScopeKey<Watcher> = /* @__PURE__ */ new ScopeKey('call');

export function withoutMarks(html: string): string {
  return WATCHER.get()?.withoutMarks(html) ?? html;
}
