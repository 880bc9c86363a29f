// What `check` finds beyond the types of tags, props and templates.
import type { ViewFiles } from '../../views/files/find.ts';
import type { Body } from '../../views/modules/body.ts';
import type { Finding } from './finding.ts';

export type { Finding };

/**
 * Edits a body so that TypeScript refuses content that a statement drops. Call it once, before
 * `returnLastValue`, `wrapBody` and the edits to `has`. It only inserts text, which needs `$` to be
 * `caribou/internal/view-types`, and that to export `./lints/types.ts`.
 */
export function markStatements(_body: Body): void {}

/** The mistakes that one file's syntax shows. Call it for each body, edited or not. */
export function findingsIn(_body: Body): Finding[] {
  return [];
}

export interface LintedProject {
  readonly views: ReadonlyMap<string, ViewFiles>;
  /** The layout of a view that names none: `openViews(…).layout()`. */
  readonly layout: string | false;
  /** Undefined for a file that does not parse. */
  bodyOf(file: string): Body | undefined;
}

/** The mistakes that lie between files. Call it once, when every body is read. */
export function findingsAcross(_project: LintedProject): Finding[] {
  return [];
}

/**
 * A short finding to show in place of a diagnostic of TypeScript's, if there is one. Call it for
 * each diagnostic in a body, with its whole message, and its start as an offset in the body's source.
 */
export function explainDiagnostic(
  _body: Body,
  _message: string,
  _offset: number,
): Finding | undefined {
  return undefined;
}
