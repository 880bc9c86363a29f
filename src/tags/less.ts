import compiler from 'less';
import { fail, requireRender } from '../core/errors.ts';
import { type Printed, requireText } from '../core/markup.ts';
import { css } from './extended.ts';
import type { StyleAttributes } from './generated/html.ts';

const MOST_KEPT = 100;
const compiled = new Map<string, string>();

/**
 * Prints Less as a style sheet. Less is a program that can read files and load plugins, so pass
 * only text you wrote.
 */
export function less(text: string, attributes?: StyleAttributes): Printed {
  requireRender('less()');
  const source = requireText(text, 'less()');
  let sheet = compiled.get(source);
  if (sheet === undefined) {
    sheet = compile(source);
    if (compiled.size >= MOST_KEPT) compiled.clear();
    // An imported file can change while the text stays the same.
    if (!source.includes('@import')) compiled.set(source, sheet);
  }
  return css(sheet, attributes);
}

function compile(source: string): string {
  let sheet: string | undefined;
  let failure: Less.RenderError | undefined;
  compiler.render(source, { syncImport: true }, (error, output) => {
    failure = error;
    sheet = output?.css;
  });
  if (sheet !== undefined) return sheet;
  const problem = failure
    ? `line ${failure.line}, column ${failure.column + 1}: ${failure.message}`
    : 'a remote @import would have to wait. Link that sheet with cssInclude()';
  // Less's own error holds lines of the source, so it is not given as the cause.
  return fail('INVALID_CONTENT', `less() failed, ${problem}`);
}
