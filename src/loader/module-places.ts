// Places in the project's own modules, which the host runs, for errors to show.
import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Origin } from '../core/origins.ts';
import type { Place } from '../core/stack.ts';
import { isWithin, statOf } from '../files/scan.ts';

export function locateInModule(place: Place): Origin | undefined {
  const file = place.file.startsWith('file:///') ? fileURLToPath(place.file) : place.file;
  const isLibrary =
    /[\\/]node_modules[\\/]/.test(file) ||
    isWithin(file, fileURLToPath(new URL('..', import.meta.url)));
  if (isLibrary || !isAbsolute(file) || !statOf(file)?.isFile()) return undefined;
  return { file, place: { ...place, file }, text: readFileSync(file, 'utf8') };
}
