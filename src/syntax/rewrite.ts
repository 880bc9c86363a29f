import { type SourceMapInput, TraceMap } from '@jridgewell/trace-mapping';
import type { MagicString } from 'magic-string';
import { transformSync } from 'oxc-transform';
import { errorAt, type Place, type Source } from './location.ts';
import type { Language } from './parse.ts';
import { positionBefore } from './positions.ts';

/** Code made from other code. Its map is built only if an error ever asks for it. */
export interface Rewrite {
  readonly code: string;
  map(): object;
}

export function rewriteOf(edited: MagicString): Rewrite {
  return { code: edited.toString(), map: () => edited.generateDecodedMap({ hires: true }) };
}

const JSX = { importSource: 'caribou', throwIfNamespace: false };

/** Turns TypeScript into JavaScript, and JSX into calls of Caribou's run-time. */
export function stripTypes(source: Source, language: Language): Rewrite {
  const transform = (sourcemap: boolean): ReturnType<typeof transformSync> =>
    transformSync(source.file, source.text, {
      lang: language,
      sourceType: 'module',
      jsx: JSX,
      sourcemap,
    });
  const { code, errors } = transform(false);
  const error = errors.find(({ severity }) => severity === 'Error');
  if (error) throw errorAt('SYNTAX', error.message, source, error.labels[0]?.start ?? 0);
  return { code, map: () => transform(true).map as object };
}

/** Returns a function that follows a place in the last rewrite back to the first one's input. */
export function placeTracer(rewrites: readonly Rewrite[]): (place: Place) => Place | undefined {
  const maps = rewrites.map((rewrite) => new TraceMap(rewrite.map() as SourceMapInput)).reverse();
  return (place) => {
    let position = { line: place.line, column: place.column - 1 };
    for (const map of maps) {
      const before = positionBefore(map, position);
      if (!before) return undefined;
      position = before;
    }
    return { file: place.file, line: position.line, column: position.column + 1 };
  };
}
