import { inlineTags } from '../../compiler/inline.ts';
import type { Source } from '../../syntax/location.ts';
import { type Language, parse } from '../../syntax/parse.ts';
import { type Rewrite, rewriteOf, stripTypes } from '../../syntax/rewrite.ts';
import { isBodyMarker, isTemplateFile } from '../files/find.ts';
import { classModule, readBody, templateModule } from './body.ts';
import { linkModule, refuseTopLevelAwait } from './link.ts';

/** Whether a file holds a body rather than a module. */
function isBodyFile(file: string): boolean {
  return isTemplateFile(file) || isBodyMarker(file);
}

function lastOf({ file, text }: Source, rewrites: readonly Rewrite[]): Source {
  return { file, text: rewrites.at(-1)?.code ?? text };
}

/** The steps from any file that views use to a JavaScript module. */
export function toModule(source: Source, compile: boolean, mayWait = true): Rewrite[] {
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
  const inlined = compile && inlineTags({ ...lastOf(source, rewrites), file: `${source.file}.js` });
  if (inlined) rewrites.push({ code: inlined.toString(), map: () => inlined.map() });
  return rewrites;
}

/** The steps from a file to the body of a function, and that function's parameter. */
export function toFunction(
  source: Source,
  compile: boolean,
): {
  rewrites: Rewrite[];
  code: string;
  parameter: string;
} {
  const rewrites = toModule(source, compile, false);
  const linked = linkModule(lastOf(source, rewrites));
  return { rewrites: [...rewrites, linked], code: linked.code, parameter: linked.parameter };
}
