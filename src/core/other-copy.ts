// A library that brings its own Caribou prints into an engine that is not rendering.
import { CaribouError } from './errors.ts';

/** The folder of the copy that made an error, as far as its stack tells. */
function folderOf({ stack = '' }: Error): string {
  const frame = stack.split('\n').find((line) => line.startsWith('    at ')) ?? '';
  const place = frame.slice(frame.indexOf('(') + 1 || '    at '.length).replace('file://', '');
  return place.slice(0, place.lastIndexOf('/dist/core/') + 1 || place.length).replace(/\)$/, '');
}

export const PEER_ADVICE =
  'Make Caribou a peer dependency of the library that brought the second copy, and install again.';

/** The error to throw in place of one that another copy threw in this one's render. */
export function namingBothCopies(error: unknown): unknown {
  const { name, code } = Object(error) as Partial<CaribouError>;
  if (name !== 'CaribouError' || code !== 'OUTSIDE_RENDER' || error instanceof CaribouError)
    return error;
  const own = folderOf(new Error());
  return new CaribouError(
    'OUTSIDE_RENDER',
    `Two copies of Caribou are loaded: the one in ${own} is rendering, and the one in ${folderOf(error as Error)} was called. ${PEER_ADVICE}`,
    { cause: error },
  );
}
