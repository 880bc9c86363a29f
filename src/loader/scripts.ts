// Runs generated code under a name by which errors, debuggers and coverage can trace it to its source.
import Module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import type { Origin } from '../core/origins.ts';
import type { Place, Source } from '../syntax/location.ts';
import { combinedMap, mapComment, placeTracer, type Rewrite } from '../syntax/rewrite.ts';

interface Script {
  readonly source: Source;
  /** Repeats how the code was made, since keeping every step would cost more than a rare error does. */
  readonly translate: () => readonly Rewrite[];
  trace?: (place: Place) => Place | undefined;
  /** Node keeps a map for coverage only as long as this lives. */
  holder?: object;
}

/** The latest version of each file only, so reloading does not make this grow. */
const scripts = new Map<string, Script>();

const COMPILED = '.generated.js';
const PLAIN = '.plain.js';

/** Compiled code holds each block twice, so one copy would seem never to run, and never stop a debugger. */
export function isObserved(): boolean {
  if (process.env.NODE_ENV === 'production') return false;
  const inspector = process.features.inspector && process.getBuiltinModule?.('node:inspector');
  return (
    !!process.env.NODE_V8_COVERAGE || (!process.versions.bun && !!inspector && !!inspector.url())
  );
}

/** For TypeScript that a hook translated. Vitest keeps Node from following the map itself. */
function locateInHooked({ file: url, line, column }: Place): Origin | undefined {
  const map = /^file:.*\.(?:m?ts|[jt]sx)$/.test(url) ? Module.findSourceMap?.(url) : undefined;
  const entry = map?.findEntry(line - 1, column - 1);
  if (!entry || !('originalLine' in entry)) return undefined;
  const file = fileURLToPath(url);
  const place = { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  return { file, place, text: map?.payload.sourcesContent?.[0] };
}

export function locateInScript(generated: Place): Origin | undefined {
  const script = scripts.get(generated.file);
  if (script) {
    script.trace ??= placeTracer(script.translate());
    return { ...script.source, place: script.trace({ ...generated, file: script.source.file }) };
  }
  // Node has followed the map itself.
  const mapped = scripts.get(generated.file + PLAIN);
  return mapped?.holder ? { ...mapped.source, place: generated } : locateInHooked(generated);
}

/** Node hands a coverage tool the maps of modules alone. Jest's `Module` is a stand-in that runs nothing. */
function runForCoverage(code: string, filename: string, script: Script): unknown {
  const holder = new Module(filename) as { _compile?(code: string, filename: string): unknown };
  script.holder = holder;
  return holder._compile?.(code, filename);
}

/** The last step's code is the body of a function with no parameters. This gives what it returns. */
export function runScript(
  steps: readonly Rewrite[],
  { isCompiled, isMapped }: { isCompiled: boolean; isMapped: boolean },
  script: Script,
): unknown {
  const { source } = script;
  const filename = source.file + (isCompiled ? COMPILED : PLAIN);
  let { code } = steps.at(-1) as Rewrite;
  scripts.set(filename, script);
  if (!isMapped) return compileFunction(code, [], { filename })();
  code += mapComment({ ...combinedMap(source, steps), sources: [pathToFileURL(source.file).href] });
  const covered = process.env.NODE_V8_COVERAGE && runForCoverage(code, filename, script);
  return covered || compileFunction(code, [], { filename })();
}
