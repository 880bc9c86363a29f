// Gives an error its place in the template's own file, without Node's help with source maps.
import { types } from 'node:util';
import { errorHooks } from '../../core/error-hooks.ts';
import { CaribouError, describePath } from '../../core/errors.ts';
import { templatePath } from '../../core/state.ts';
import { codeFrame, describePlace, type Place, type Source } from '../../syntax/location.ts';
import { placeTracer, type Rewrite } from '../../syntax/rewrite.ts';

/** Follows a file's name in the stack frames of code that was made from it. */
const GENERATED = '?generated';
const FRAME = /^( +at (?:.*? \()??)((?:\/|\w:\\|\\\\).*\?generated\w*):(\d+):(\d+)(\)?)$/gm;
// A guard's error starts several frames below the template that caused it.
const FRAMES_NEEDED = 40;

interface Script {
  readonly source: Source;
  readonly translate: () => readonly Rewrite[];
  trace?: (place: Place) => Place | undefined;
}

/** The latest version of each file only, so reloading does not make this grow. */
const scripts = new Map<string, Script>();
const innermostPaths = new WeakMap<object, readonly string[]>();

/** Returns the name to run a file's code under. `translate` repeats how that code was made. */
export function registerScript(
  source: Source,
  translate: Script['translate'],
  variant = '',
): string {
  const name = source.file + GENERATED + variant;
  scripts.set(name, { source, translate });

  return name;
}

export function explainTemplateErrors(): void {
  errorHooks.note = notePath;
  errorHooks.around = explaining;
}

function notePath(error: unknown): void {
  if (types.isNativeError(error) && !innermostPaths.has(error))
    innermostPaths.set(error, templatePath());
}

/** Runs code made from files. A template that catches an error inside still sees it as thrown. */
export function explaining<T>(run: () => T): T {
  const limit = Error.stackTraceLimit;
  // Reflect.set, because the property is read-only under --frozen-intrinsics.
  if (limit < FRAMES_NEEDED) Reflect.set(Error, 'stackTraceLimit', FRAMES_NEEDED);
  try {
    return run();
  } catch (error) {
    notePath(error);
    throw explainError(error);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}

/** Corrects the stack of an error from generated code, and adds its place to its message. */
function explainError(error: unknown): unknown {
  if (!types.isNativeError(error) || !error.stack?.includes(GENERATED)) return error;
  let innermost: { place: Place; text: string } | undefined;
  const stack = error.stack.replace(FRAME, (frame, before, name, line, column, after) => {
    const script = scripts.get(name);
    if (!script) return frame;
    const { file, text } = script.source;
    script.trace ??= placeTracer(script.translate());
    const place = script.trace({ file, line: Number(line), column: Number(column) });
    if (place) innermost ??= { place, text };
    return `${before}${place ? describePlace(place) : file}${after}`;
  });
  Reflect.set(error, 'stack', stack);
  if (innermost && !('line' in error && 'file' in error))
    addPlace(error, innermost.place, innermost.text);
  return error;
}

function addPlace(error: Error, place: Place, text: string): void {
  const original = String(error.message);
  const path = error instanceof CaribouError ? [] : (innermostPaths.get(error) ?? []);
  const chain = path.length ? `\n  in template ${describePath(path)}` : '';
  const located = `${original}${chain}\n  at ${describePlace(place)}`;
  const framed = `${located}\n${codeFrame(text, place)}`;
  // The stack's first lines repeat the message. Frames start at the first "    at".
  Reflect.set(
    error,
    'stack',
    `${error.name}: ${framed}${/\n {4}at [\s\S]*/.exec(error.stack ?? '')?.[0] ?? ''}`,
  );
  for (const [key, value] of Object.entries(place)) Reflect.set(error, key, value);
  // Frameworks show some messages to visitors: those marked so, and in Fastify all of them.
  if ('expose' in error && error.expose) return;
  Reflect.set(error, 'message', process.env.NODE_ENV === 'production' ? located : framed);
}
