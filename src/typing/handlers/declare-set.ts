import type { Node } from 'oxc-parser';
import { isBodyMarker } from '../../files/find.ts';
import type { FileCatalog } from '../../loader/file-catalog.ts';
import { forEachChild, nameOf } from '../../syntax/parse.ts';
import { isPrivate } from '../../template/lookup.ts';
import { layoutsAround } from '../../translate/written-layouts.ts';
import { defaultLayout, type LayoutSettings } from '../../views/default-layout.ts';
import { LAYOUTS } from '../../views/definition.ts';
import { hasOwnPage } from '../own-page.ts';
import { readModule } from '../read-module.ts';
import { Modules } from './modules.ts';

const quote = JSON.stringify;

export interface DeclaredSet {
  readonly catalog: FileCatalog;
  readonly settings: LayoutSettings;
}

// A declaration file is never emitted and may lie outside rootDir. With checking off it may also
// hold expressions, so TypeScript itself infers the types of defaults and schemas.
const PRELUDE = `// @ts-nocheck
import type { Views } from 'caribou/views';
declare const $has: import('caribou/internal/view-types').Has;
type $Open = { readonly [prop: string]: any };
type $Required<Name extends string, Value> = { [Key in Name]: Value };
type $Optional<Name extends string, Value> = { [Key in Name]?: Value };
type $Input<Schema> = Schema extends { readonly '~standard': { readonly types?: infer Types } }
  ? NonNullable<Types> extends { readonly input: infer Input } ? Input : any
  : any;
type $Takes<Class> = 0 extends 1 & Class ? $Open
  : Class extends abstract new (...args: infer Args) => unknown
    ? [keyof NonNullable<Args[0]>] extends [never] ? $Open : NonNullable<Args[0]>
    : $Open;
type $Class<Module, Name> = Module extends { default: infer Class extends Function } ? Class
  : Module[Name & keyof Module];
`;

function setsLayout(node: Node): boolean {
  let isSet = node.type === 'Property' && nameOf(node.key) === 'layout';
  forEachChild(node, (child) => {
    isSet ||= setsLayout(child);
  });
  return isSet;
}

/** The names of its layouts. One that is worked out when the view loads is not known. */
function layoutsOf(name: string, file: string, { catalog, settings }: DeclaredSet): string[] {
  const module = readModule(file);
  if (!module) return [];
  if (setsLayout(module.program)) return layoutsAround(name, catalog.views);
  const hasPage = hasOwnPage(file, catalog.views.get(name)?.templates);
  const fallback = !name.startsWith(LAYOUTS) && defaultLayout(settings, catalog, { hasPage });
  return fallback ? [LAYOUTS + fallback, ...layoutsAround(LAYOUTS + fallback, catalog.views)] : [];
}

function propsOf(name: string, file: string, modules: Modules): string {
  if (name.startsWith(LAYOUTS) && !isBodyMarker(file)) return '$Open';
  const module = modules.nameOf(file);
  if (!module) return '$Open';
  if (isBodyMarker(file)) return `${module}.$Props`;
  return `$Takes<$Class<typeof ${module}, ${quote(name.split('/').at(-1))}>>`;
}

/** The text of a declaration file at `file`, up to and including the type `$Set`. */
export function declareSet(set: DeclaredSet, file: string, command: string): string {
  const { views, classFiles } = set.catalog;
  const modules = new Modules(file);
  const markers = Array.from(views, ([name, { marker }]) => [name, marker] as const);
  const members = { views: '', layouts: '' };
  for (const [name, source] of new Map([...markers, ...classFiles])) {
    const isLayout = name.startsWith(LAYOUTS);
    if (!isLayout && isPrivate(name)) continue;
    // Only running the namespace's module tells whether it takes the folder's place.
    const isInDoubt = views.has(name) && classFiles.has(name);
    const props = isInDoubt ? '$Open' : propsOf(name, source, modules);
    const layouts = layoutsOf(name, source, set).map((each) => each.slice(LAYOUTS.length));
    const key = quote(isLayout ? name.slice(LAYOUTS.length) : name);
    members[isLayout ? 'layouts' : 'views'] +=
      `    ${key}: { props: ${props}; layouts: ${quote(layouts)} };\n`;
  }
  return `// Made by \`caribou ${command}\`. Edit the views, not this file.
${PRELUDE}
${modules.text()}
interface $Set {
  views: {\n${members.views}  };
  layouts: {\n${members.layouts}  };
}`;
}
