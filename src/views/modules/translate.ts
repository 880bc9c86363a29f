import { basename } from 'node:path';
import type { Source } from '../../syntax/location.ts';
import { type Language, parse } from '../../syntax/parse.ts';
import { type Rewrite, rewriteOf, stripTypes } from '../../syntax/rewrite.ts';
import { isTemplateFile } from '../files/find.ts';
import { classModule, readBody, templateModule } from './body.ts';
import { linkModule, refuseTopLevelAwait } from './link.ts';

/** Whether a file holds a body rather than a module. */
export function isBodyFile(file: string): boolean {
  return isTemplateFile(file) || basename(file) === 'bou';
}

function lastOf({ file, text }: Source, rewrites: readonly Rewrite[]): Source {
  return { file, text: rewrites.at(-1)?.code ?? text };
}

/** The steps from any file that views use to a JavaScript module. */
export function toModule(source: Source, mayWait = true): Rewrite[] {
  const rewrites: Rewrite[] = [];
  let language: Language;
  if (isBodyFile(source.file)) {
    const body = readBody(source);
    language = body.language;
    rewrites.push(
      rewriteOf(isTemplateFile(source.file) ? templateModule(body) : classModule(body)),
    );
  } else {
    const parsed = parse(source);
    language = parsed.language;
    if (!mayWait) refuseTopLevelAwait(parsed.program, source);
  }
  rewrites.push(stripTypes(lastOf(source, rewrites), language));
  return rewrites;
}

/** The steps from a file to the body of a function, and that function's parameter. */
export function toFunction(source: Source): {
  rewrites: Rewrite[];
  code: string;
  parameter: string;
} {
  const rewrites = toModule(source, false);
  const linked = linkModule(lastOf(source, rewrites));
  return { rewrites: [...rewrites, linked], code: linked.code, parameter: linked.parameter };
}
