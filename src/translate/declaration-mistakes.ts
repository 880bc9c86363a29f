// What loading would refuse in declaration files, read from their source for a build and a check.
import { requireKeys } from '../core/elements/options.ts';
import type { CaribouError } from '../core/errors.ts';
import { isBodyMarker, type ViewFiles } from '../files/find.ts';
import { readText } from '../files/text.ts';
import { errorAt } from '../syntax/location.ts';
import { OPTION_NAMES } from '../template/options.ts';
import { exportMistakes } from './view-scope.ts';
import { layoutMistakes, writtenOptions } from './written-layouts.ts';

/** TypeScript checks a call of `options` itself, but nothing gives `static options` a type. */
function unknownOptions(marker: string): Error[] {
  if (isBodyMarker(marker)) return [];
  const source = readText(marker);
  return Object.entries(writtenOptions(source)).flatMap(([name, value]) => {
    try {
      requireKeys('A view or layout', { [name]: value }, OPTION_NAMES);
      return [];
    } catch (error) {
      const { code, message } = error as CaribouError;
      return errorAt(code, message, source, value?.start ?? 0);
    }
  });
}

/** `names` holds hand-written classes too. */
export function declarationMistakes(
  views: ReadonlyMap<string, ViewFiles>,
  names: readonly string[],
): Error[] {
  const markers = Array.from(views.values(), ({ marker }) => marker);
  return [
    ...layoutMistakes(views, names),
    ...markers.flatMap(unknownOptions),
    ...markers.flatMap(exportMistakes),
  ];
}
