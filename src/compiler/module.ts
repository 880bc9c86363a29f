import remapping, { type SourceMapInput } from '@jridgewell/remapping';
import { SourceMap } from 'magic-string';
import type { Source } from '../syntax/location.ts';
import { stripTypes } from '../syntax/rewrite.ts';
import { inlineTags } from './inline.ts';

export interface CompileOptions {
  /** Whether JSX is Caribou's. Default: only in a file with the comment `@jsxImportSource caribou`. */
  readonly jsx?: boolean | undefined;
}

/** Compiles a module as its author wrote it. Undefined if there is nothing to change. */
export function compileModule(
  source: Source,
  { jsx }: CompileOptions = {},
): { code: string; map: SourceMap } | undefined {
  const pragma = /@jsxImportSource\s+([^\s*]+)/.exec(source.text)?.[1];
  const isOurs = /\.[jt]sx$/.test(source.file) && (pragma ? pragma === 'caribou' : jsx);
  const stripped = isOurs
    ? stripTypes(source, source.file.endsWith('tsx') ? 'tsx' : 'jsx')
    : undefined;
  const output = inlineTags({ file: source.file, text: stripped?.code ?? source.text });
  if (!output) return undefined;
  if (!stripped) return { code: output.toString(), map: output.map() };
  const map = remapping([output.map(), stripped.map()] as SourceMapInput[], () => null, {
    decodedMappings: true,
  });
  return { code: output.toString(), map: new SourceMap(map as never) };
}
