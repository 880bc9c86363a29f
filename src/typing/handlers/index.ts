// Declarations of the views, with which TypeScript checks the names and props that handlers give.
import type { FileCatalog } from '../../views/file-catalog.ts';

export interface DeclaredSet {
  readonly catalog: FileCatalog;
  /** The layout of a view that names none. */
  layout(): string | false;
}

/** `check` calls this once with what `openViews` gave, before TypeScript runs. It runs no view. */
export function writeDeclarations(_set: DeclaredSet): void {}
