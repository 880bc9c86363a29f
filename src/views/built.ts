// What a built module of views imports, and the code made from template files. Nothing else does.
import { type BuiltPlaces, explainBuiltErrors } from './built-places.ts';
import type { LayoutSettings } from './default-layout.ts';
import {
  classExport,
  type Definition,
  defineView,
  failNotAView,
  fitsAs,
  type ViewParts,
} from './definition.ts';
import { explaining } from './explain.ts';
import { ViewSet, type Views } from './views.ts';

export { callee } from './callees.ts';
export { recordKeywords } from './recorded-keywords.ts';

interface Built extends LayoutSettings {
  /** The namespace's modules. Only running one tells whether it holds a class. */
  readonly classes: readonly (readonly [name: string, exports: Record<string, unknown>])[];
  readonly folders: readonly (readonly [name: string, parts: ViewParts])[];
  readonly places?: BuiltPlaces;
}

export function builtViews(built: Built): Views {
  explainBuiltErrors(built.places);
  const definitions = new Map<string, Definition>();
  for (const [name, exports] of built.classes) {
    const exported = classExport(name, exports);
    if (exported) definitions.set(name, defineView(name, { exported }));
  }
  for (const [name, parts] of built.folders) {
    if (definitions.has(name)) continue;
    if ('exported' in parts && !fitsAs(name, parts.exported)) failNotAView(`${name}/bou`);
    definitions.set(
      name,
      explaining(() => defineView(name, parts)),
    );
  }
  const views = new ViewSet(
    {
      isFixed: true,
      has: (name) => definitions.has(name),
      find: (name) => definitions.get(name),
      names: () => definitions.keys(),
    },
    built,
  );
  views.requireLayouts();
  return views;
}
