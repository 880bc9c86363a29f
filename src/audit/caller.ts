// Finds the place in the user's code from which Caribou was called.
import { originOf } from '../core/origins.ts';
import { type Place, placesIn, readFrame } from '../core/stack.ts';

/** Enough to get from a watcher, through a filled form and a package's nested tags, to the caller. */
const FRAMES = 60;
const RUNTIME_FILE = /^(?:node:|ext:|native$)/;

/** Cheap until it is read: an engine formats a stack on first use. */
export function stackHere(): Error {
  const limit = Error.stackTraceLimit;
  // Reflect.set, because this is read-only under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', FRAMES);
  const stack = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return stack;
}

let ownFolder: string | undefined;

/** Empty in a bundle, where Caribou has no folder. */
function findOwnFolder(): string {
  const file = placesIn(stackHere())[0]?.file ?? '';
  return /^(.+[/\\])audit[/\\]caller\.[jt]s(?:\?.*)?$/.exec(file)?.[1] ?? '';
}

/** The places in a stack that are known not to be Caribou's own, innermost first. */
export function* callersIn(stack: Error): Generator<Place, undefined> {
  ownFolder ??= findOwnFolder();
  for (const line of stack.stack?.split('\n') ?? []) {
    const frame = readFrame(line)?.place;
    if (!frame || RUNTIME_FILE.test(frame.file)) continue;
    const origin = originOf(frame);
    if (origin?.place) yield origin.place;
    if (ownFolder && !frame.file.startsWith(ownFolder) && !origin) yield frame;
  }
}

/** A line of an installed package is none that the user can change. */
export function isUsersOwn({ file }: Place): boolean {
  return !/(?:^|[/\\])node_modules[/\\]/.test(file);
}

/** The innermost place in the user's own code, or else the innermost of all. */
export function bestPlace(places: Iterable<Place>): Place | undefined {
  let innermost: Place | undefined;
  for (const place of places) {
    if (isUsersOwn(place)) return place;
    innermost ??= place;
  }
  return innermost;
}
