// Gives an error its place in the template's own file. No Node import, so built views use it too.
import { isDevelopment } from '../core/development.ts';
import { errorHooks } from '../core/error-hooks.ts';
import { CaribouError, describePath } from '../core/errors.ts';
import { addLocator, type Locator, type Origin, originOf } from '../core/origins.ts';
import { ScopeKey } from '../core/scope-key.ts';
import { placesIn, readFrame } from '../core/stack.ts';
import { templatePath } from '../core/state.ts';
import { attachExcerpt, showExcerpt } from '../syntax/excerpts.ts';
import { codeFrame, describePlace, type Place } from '../syntax/location.ts';

// A guard's error starts several frames below the template that caused it.
const FRAMES_NEEDED = 40;

/** The option `dev` of the views that are rendering. */
export const SHOWS_SOURCE: ScopeKey<boolean> = /* @__PURE__ */ new ScopeKey('call');

const innermostPaths = new WeakMap<object, readonly string[]>();

export function explainTemplateErrors(locator: Locator): void {
  addLocator(locator);
  errorHooks.note = notePath;
  errorHooks.around = explaining;
}

/** Knows the project's modules, where there are files to read. */
let locateInModule: Locator | undefined;

export function explainModuleErrors(locator: Locator): void {
  locateInModule = locator;
}

function firstInModule(places: readonly Place[]): Origin | undefined {
  for (const place of places) {
    const origin = locateInModule?.(place);
    if (origin) return origin;
  }
  return undefined;
}

/** For an error that may have passed through no template, such as a route's. */
export function explainAnyError(error: Error): Error {
  const origin = firstInModule(placesIn(error));
  if (origin?.place && !HEADING.test(error.stack ?? '')) addPlace(error, origin.place, origin.text);
  return explainError(error) as Error;
}

/** Also an error of another realm, as Jest makes them. */
function isError(value: unknown): value is Error {
  return Object.prototype.toString.call(value) === '[object Error]';
}

function notePath(error: unknown): void {
  if (isError(error) && !innermostPaths.has(error)) innermostPaths.set(error, templatePath());
}

let isLimitFrozen = false;

/** Every render does this twice, and `Reflect.set` costs several times an assignment. */
function setStackLimit(limit: number): void {
  try {
    if (!isLimitFrozen) Error.stackTraceLimit = limit;
  } catch {
    // As under --frozen-intrinsics.
    isLimitFrozen = true;
  }
}

/** Runs code made from files. A template that catches an error inside still sees it as thrown. */
export function explaining<T>(run: () => T): T {
  const limit = Error.stackTraceLimit;
  if (limit < FRAMES_NEEDED) setStackLimit(FRAMES_NEEDED);
  try {
    return run();
  } catch (error) {
    notePath(error);
    throw showExcerpt(explainError(error), isDevelopment(SHOWS_SOURCE.get()));
  } finally {
    setStackLimit(limit);
  }
}

/** Node heads the stack of code that does not compile with its file, its line and a caret. */
const HEADING = /^(.+):(\d+)\n(.*)\n([\t ]*)\^*\n+(?=SyntaxError)/;

function originInHeading(stack: string): Origin | undefined {
  const [, file, line, code, indent = ''] = HEADING.exec(stack) ?? [];
  if (!file) return undefined;
  const place = { file, line: Number(line), column: indent.length + 1 };
  const origin = originOf(place) ?? { file, place, text: '\n'.repeat(place.line - 1) + code };
  return { ...origin, place: origin.place ?? { file: origin.file, line: 1, column: 1 } };
}

/** Corrects the stack of an error from generated code, and adds its place to its message. */
export function explainError(error: unknown): unknown {
  if (!isError(error) || typeof error.stack !== 'string') return error;
  const origins: Origin[] = [];
  const callees: Place[] = [];
  const lines = error.stack.split('\n').map((line) => {
    const frame = readFrame(line);
    const origin = frame && originOf(frame.place);
    if (frame && !origin && !origins.length) callees.push(frame.place);
    if (!origin) return line;
    origins.push(origin);
    return frame.before + (origin.place ? describePlace(origin.place) : origin.file) + frame.after;
  });
  if (origins.length) Reflect.set(error, 'stack', lines.join('\n'));
  // With no template among them, the outer frames are those of whoever asked for the render.
  const inModule = (): Origin | undefined =>
    isDevelopment(SHOWS_SOURCE.get())
      ? firstInModule(origins.length ? callees : callees.slice(0, 1))
      : undefined;
  const innermost =
    originInHeading(error.stack) ?? inModule() ?? origins.find(({ place }) => place);
  if (innermost?.place) addPlace(error, innermost.place, innermost.text);
  return error;
}

function jsxAdviceFor(error: Error): string {
  const wantsReact = error.name === 'ReferenceError' ? /\bReact\b/ : /find \w+ 'react(?:\/jsx.*)?'/;
  if (wantsReact.test(error.message))
    return `\nThis JSX was compiled for React. For Caribou's, set "jsx" to "react-jsx" and "jsxImportSource" to "caribou", in a tsconfig.json that includes the module.`;
  // The engine sees an element of React's only as an object with this key.
  if (!(error instanceof CaribouError) || !error.message.includes('$$typeof')) return '';
  return `\nThis is an element of React's. For Caribou's JSX, set "jsxImportSource" to "caribou" in tsconfig.json.`;
}

/** Adds a place to an error that has none yet, and in development the code around it. */
export function addPlace(error: unknown, place: Place, text: string | undefined): void {
  if (!isError(error) || ('line' in error && 'file' in error)) return;
  const path = error instanceof CaribouError ? [] : (innermostPaths.get(error) ?? []);
  const chain = path.length ? `\n  in template ${describePath(path)}` : '';
  const after = `\n  at ${describePlace(place)}`;
  const located = error.message + chain + jsxAdviceFor(error) + after;
  // The stack's first lines repeat the message. Frames start at the first "    at".
  const frames = /\n {4}at [\s\S]*/.exec(error.stack ?? '')?.[0] ?? '';
  Reflect.set(error, 'stack', `${error.name}: ${located}${frames}`);
  for (const [key, value] of Object.entries(place)) Reflect.set(error, key, value);
  // Such a message was written for visitors.
  if (!('expose' in error && error.expose)) Reflect.set(error, 'message', located);
  if (text !== undefined) attachExcerpt(error, { after, text: codeFrame(text, place) });
}
