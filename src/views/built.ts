// What the module made by `caribou build` imports. That module is its only caller.
import { defineView, type ViewParts } from './definition.ts';
import { ViewSet, type Views } from './views.ts';

export function builtViews(
  parts: readonly (readonly [name: string, parts: ViewParts])[],
  layout: string | false,
): Views {
  const definitions = new Map(parts.map(([name, own]) => [name, defineView(name, own)]));
  return new ViewSet(
    { find: (name) => definitions.get(name), names: () => definitions.keys() },
    layout,
  );
}
