import { inlineTags } from '../compiler/inline.ts';
import { isBodyFile, isTemplateFile } from '../files/find.ts';
import type { Source } from '../syntax/location.ts';
import { parse } from '../syntax/parse.ts';
import { type Rewrite, rewriteOf, stripTypes } from '../syntax/rewrite.ts';
import { classModule, readBody, templateModule } from './body.ts';
import { guardHiddenNames } from './hidden-names.ts';
import { lower, needsLowering } from './lower.ts';
import { guardOnlyArguments } from './only-arguments.ts';
import type { ScopedSource } from './view-scope.ts';

export function lastOf({ file, text }: Source, rewrites: readonly Rewrite[]): Source {
  return { file, text: rewrites.at(-1)?.code ?? text };
}

function toJavaScript(source: ScopedSource): Rewrite[] {
  const body = isBodyFile(source.file) ? readBody(source) : undefined;
  const parsed = body ?? parse(source);
  const strip = (typed: Source): Rewrite =>
    needsLowering(source, parsed) ? lower(typed, parsed) : stripTypes(typed, parsed.language);
  if (!body) return [strip(source)];
  body.jsx.watchValues(isTemplateFile(source.file) ? body.statements.at(-1) : undefined);
  const guards = guardOnlyArguments(body);
  guardHiddenNames(body);
  const module = isTemplateFile(source.file) ? templateModule(body) : classModule(body);
  const wrapped = rewriteOf(module.prepend(guards));
  return [wrapped, strip(lastOf(source, [wrapped]))];
}

/** The steps from any file that views use to a JavaScript module. */
export function toModule(source: ScopedSource, compile: boolean): Rewrite[] {
  const rewrites = toJavaScript(source);
  const inlined = compile && inlineTags({ ...lastOf(source, rewrites), file: `${source.file}.js` });
  if (inlined) rewrites.push({ code: inlined.toString(), map: () => inlined.map() });
  return rewrites;
}
