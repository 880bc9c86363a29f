// A file of a library as JavaScript. It is not compiled, since that would tie it to this version.

import { basename, dirname, join } from 'node:path';
import { nameFrom } from '../../files/scan.ts';
import type { Source } from '../../syntax/location.ts';
import { combinedMap, type Rewrite } from '../../syntax/rewrite.ts';
import { lastOf, toModule } from '../../translate/translate.ts';
import type { Entry, Library } from './plan.ts';

/** `first` is the step that rewrote the source's imports. */
export function javaScriptOf(
  source: Source,
  first: Rewrite,
  entry: Entry,
  { output }: Library,
): { code: string; map: string } {
  const steps = [first, ...toModule(lastOf(source, [first]), false)];
  const file = basename(entry.builtName);
  const sources = [nameFrom(dirname(join(output, entry.builtName)), source.file)];
  return {
    code: `${lastOf(source, steps).text}//# sourceMappingURL=${encodeURIComponent(file)}.map\n`,
    map: JSON.stringify({ ...combinedMap(source, steps), file, sources }),
  };
}
