import { requireKeys } from '../core/elements/options.ts';
import { type CompileOptions, compileModule } from './module.ts';
import { Output } from './output.ts';

export type { CompileOptions };

export interface SourceMap {
  readonly version: number;
  readonly sources: string[];
  readonly sourcesContent?: (string | null)[] | undefined;
  readonly names: string[];
  readonly mappings: string;
}

export interface Compiled {
  readonly code: string;
  readonly map: SourceMap;
}

/**
 * Compiles an ES module, in the language that `filename` ends with, to one that prints the same,
 * faster. What it cannot prove it leaves as written. Types stay, except in a file of Caribou's JSX.
 */
export function compile(source: string, filename: string, options?: CompileOptions): Compiled {
  requireKeys('compile()', options, ['jsx']);
  const input = { file: filename, text: source };
  const compiled = compileModule(input, options);
  if (compiled) return compiled;
  const unchanged = new Output(input);
  unchanged.copy(0, source.length);
  return { code: source, map: unchanged.map() };
}
