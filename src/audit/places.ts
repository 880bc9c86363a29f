import { fileURLToPath } from 'node:url';
import type { Place } from '../syntax/location.ts';
import { placesIn } from '../syntax/stack.ts';
import { originOf } from '../views/explain.ts';

/** Enough to get from the audit, through an extended tag and a filled form, to the caller. */
const FRAMES = 30;

/** Cheap until it is read: an engine formats a stack on first use. */
export function stackHere(): Error {
  const limit = Error.stackTraceLimit;
  // Reflect.set, because this is read-only under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', FRAMES);
  const stack = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return stack;
}

function pathOf(file: string): string {
  return file.startsWith('file:') ? fileURLToPath(file) : file;
}

/** The innermost place in a stack from `stackHere` that is not Caribou's own. */
export function callerIn(stack: Error): Place | undefined {
  const frames = placesIn(stack);
  const ownFolder = pathOf(frames[0]?.file ?? '').replace(/audit[/\\]places\.[jt]s$/, '');
  for (const frame of frames) {
    const origin = originOf(frame);
    const place = origin ? origin.place : frame;
    if (!place || place.file.startsWith('node:')) continue;
    const file = pathOf(place.file);
    if (origin || !file.startsWith(ownFolder)) return { ...place, file };
  }
  return undefined;
}
