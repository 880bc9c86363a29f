import { inlineTags } from './inline.ts';
import { Output } from './output.ts';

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
 * Compiles an ES module in JavaScript or TypeScript, as `filename` ends, to one in the same
 * language that prints the same, faster. What it cannot prove it leaves as written.
 */
export function compile(source: string, filename: string): Compiled {
  const input = { file: filename, text: source };
  let output = inlineTags(input);
  if (!output) {
    output = new Output(input);
    output.copy(0, source.length);
  }
  return { code: output.toString(), map: output.map() };
}
