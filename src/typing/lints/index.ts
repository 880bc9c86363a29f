// What `check` finds beyond the types of tags, props and templates.
import { MagicString } from 'magic-string';
import type { ViewFiles } from '../../files/find.ts';
import { isScript } from '../../files/module-syntax.ts';
import { unusedPrefix } from '../../syntax/parse.ts';
import type { Body } from '../../translate/body.ts';
import { explainAttribute, misspeltAttributes } from './attributes.ts';
import { incompleteKeys } from './cache-keys.ts';
import { droppedContent, explainDropped, markUnusedValues } from './dropped.ts';
import type { Finding } from './finding.ts';
import { explainFirstArgument, markFirstArguments, tagsGivenAnIndex } from './first-arguments.ts';
import { explainForgottenProps, tagsAsData } from './forgotten-props.ts';
import { explainHiddenName } from './hidden-names.ts';
import { lostElements } from './lost-elements.ts';
import { missingTemplates } from './missing-templates.ts';
import type { ParsedFile } from './names.ts';
import { outlineOf } from './outline.ts';
import { misplacedHoles } from './script-holes.ts';

export type { Finding };

const MARKS = '(0 as unknown as $.Marks)';

/**
 * Edits a body so that TypeScript refuses content that a statement drops. Call it once, before
 * `returnLastValue`, `wrapBody` and the edits to `has`. It only inserts text, which needs `$` to be
 * `caribou/internal/view-types`.
 */
export function markStatements(body: Body): void {
  markUnusedValues(body, body.edited, MARKS);
}

/** The same for first arguments with no type. Their errors lie in added text, which no editor shows. */
export function markArguments(body: Body): void {
  markFirstArguments(body, body.edited, MARKS);
}

/**
 * A copy of a module with both kinds of mark, if it needs any. Of the errors in the copy, only those
 * that `explainMark` knows mean anything.
 */
export function markedCopy(module: ParsedFile): string | undefined {
  const edited = new MagicString(module.source.text.replace(/^#!/, '//'));
  const marks = unusedPrefix(module.source.text, '$marks');
  markUnusedValues(module, edited, marks);
  markFirstArguments(module, edited, marks);
  if (!edited.hasChanged()) return undefined;
  // The module itself augments already, and twice would be an error there too.
  for (const node of module.program.body) {
    if (node.type === 'TSModuleDeclaration' && (node.global || node.id.type === 'Literal'))
      edited.overwrite(node.start, node.end, ';');
  }
  return `// @ts-check\n${edited}\n;import { marks as ${marks} } from 'caribou/internal/view-types';\n`;
}

/** The finding behind an error that a mark provoked. */
export function explainMark(file: ParsedFile, message: string): Finding | undefined {
  return explainDropped(file, message) ?? explainFirstArgument(file, message);
}

/** The mistakes that one file's syntax shows. Call it for each module, and each body, edited or not. */
export function findingsIn(body: ParsedFile): Finding[] {
  return [
    ...droppedContent(body),
    ...lostElements(body),
    ...misspeltAttributes(body),
    ...tagsGivenAnIndex(body),
    ...tagsAsData(body),
    ...misplacedHoles(body),
    ...incompleteKeys(body),
  ];
}

export interface LintedProject {
  readonly views: ReadonlyMap<string, ViewFiles>;
  /** The layout of a view that names none and has no page. */
  readonly layout: string | false;
  /** Whether a flag or the config file names it. Unless this says so, `main` is taken as a guess. */
  readonly isLayoutNamed?: boolean;
  /** Undefined for a file that does not parse. */
  bodyOf(file: string): Body | undefined;
}

/** The mistakes that lie between files. Call it once, when every body is read. */
export function findingsAcross(project: LintedProject): Finding[] {
  const { views, layout, isLayoutNamed = layout !== 'main', bodyOf } = project;
  const outlines = new Map([...views].map(([name, files]) => [name, outlineOf(files, bodyOf)]));
  return missingTemplates(outlines, layout, isLayoutNamed);
}

/**
 * A short finding to show in place of a diagnostic of TypeScript's, if there is one. Call it for
 * each diagnostic in a file, with its whole message, and its start as an offset in the file's source.
 */
export function explainDiagnostic(
  file: ParsedFile,
  message: string,
  offset: number,
): Finding | undefined {
  return (
    explainDropped(file, message) ??
    explainFirstArgument(file, message, offset) ??
    explainHiddenName(file, message, offset) ??
    (isScript(file.source.file) ? undefined : explainForgottenProps(file, message, offset)) ??
    explainAttribute(file, message, offset)
  );
}
