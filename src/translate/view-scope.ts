// What a view's `bou` exports, its templates import. Names are read from the source, since a
// build and a check run none of it, and the compiler must know which names are not tags.
import { realpathSync } from 'node:fs';
import { type Node, type Program, parseSync } from 'oxc-parser';
import { fail } from '../core/errors.ts';
import { isBodyMarker, isTemplateFile, markerAbove, type ViewFiles } from '../files/find.ts';
import { isScript, moduleSyntaxOf } from '../files/module-syntax.ts';
import { resolveForReading } from '../files/resolve.ts';
import { statOf } from '../files/scan.ts';
import { readText } from '../files/text.ts';
import { errorAt, type Source } from '../syntax/location.ts';
import { forEachChild, nameOf } from '../syntax/parse.ts';
import { patternNames } from '../syntax/scope.ts';

/** Each template has its own of these, so its view cannot export them. */
export const TEMPLATE_LOCALS: readonly string[] = ['self', 'props', 'args', 'show'];

export interface ViewScope {
  /** The view's `bou` file or module. */
  readonly file: string;
  readonly isModule: boolean;
  /** Whether each exported name is only a type. */
  readonly names: ReadonlyMap<string, boolean>;
}

export interface ScopedSource extends Source {
  readonly scope?: ViewScope | undefined;
}

/** Adds the exports that no template could see to `mistakes`. Others are left to whoever runs the file. */
function exportsOf(
  file: string,
  seen: Set<string>,
  mistakes: Error[] = [],
): [name: string, isType: boolean][] {
  if (seen.has(file)) return [];
  seen.add(file);
  const { text } = readText(file);
  if (!text.includes('export')) return [];
  const read = (lang: 'ts' | 'tsx'): ReturnType<typeof parseSync> =>
    parseSync(file, text, { lang, sourceType: 'module' });
  const asTsx = read('tsx');
  const { staticExports } = (asTsx.errors.length ? read('ts') : asTsx).module;
  return staticExports
    .flatMap(({ entries }) => entries)
    .flatMap(({ exportName: { name }, moduleRequest, isType, start }): [string, boolean][] => {
      const refuse = (message: string): [] => {
        if (!isType) mistakes.push(errorAt('INVALID_VIEW', message, { file, text }, start));
        return [];
      };
      // Translating a `bou` file refuses its own.
      if (name && TEMPLATE_LOCALS.includes(name) && !isBodyMarker(file))
        return refuse(
          `Every template has its own "${name}", so none would see this export. Rename it.`,
        );
      if (name) return TEMPLATE_LOCALS.includes(name) ? [] : [[name, isType]];
      const starred = moduleRequest && resolveForReading(moduleRequest.value, file)?.file;
      if (!starred) return [];
      if (!isEsModule(starred))
        return refuse('Only an ES module tells its names to `export *`. Export each one by name.');
      const inner = exportsOf(starred, seen, isType ? [] : mistakes);
      return inner.map(([each, type]) => [each, type || isType]);
    });
}

function isEsModule(file: string): boolean {
  if (!isScript(file) || !statOf(file)) return isBodyMarker(file);
  return !moduleSyntaxOf(file, readText(file).text).isCommonJs;
}

/** The exports of a view's file that its templates cannot be given. */
export function exportMistakes(marker: string): Error[] {
  const mistakes: Error[] = [];
  exportsOf(isBodyMarker(marker) ? marker : realpathSync(marker), new Set(), mistakes);
  return mistakes;
}

/** Gives nothing if the view's file exports no name. */
export function scopeOf(marker: string): ViewScope | undefined {
  const file = isBodyMarker(marker) ? marker : realpathSync(marker);
  const names = new Map<string, boolean>();
  for (const [name, isType] of exportsOf(file, new Set())) {
    if (name !== 'default') names.set(name, isType && (names.get(name) ?? true));
  }
  return names.size ? { file, isModule: !isBodyMarker(marker), names } : undefined;
}

/** For a file that is imported where no folder of views is known. */
export function readInView(file: string): ScopedSource {
  const marker = isTemplateFile(file) ? markerAbove(file) : undefined;
  return { ...readText(file), scope: marker ? scopeOf(marker) : undefined };
}

export function isSameScope(one: ViewScope | undefined, other: ViewScope | undefined): boolean {
  const keyOf = (scope: ViewScope | undefined): string =>
    `${scope?.file} ${[...(scope?.names ?? [])]}`;
  return keyOf(one) === keyOf(other);
}

/** For a bundler, which knows a file by its real path and makes one module of it. */
export function scopedReader(views: Iterable<ViewFiles>): (file: string) => ScopedSource {
  const scopes = new Map<string, (ViewScope | undefined)[]>();
  for (const { marker, templates } of views) {
    const scope = scopeOf(marker);
    for (const file of Array.from(templates.values(), (each) => realpathSync(each)))
      scopes.set(file, [...(scopes.get(file) ?? []), scope]);
  }
  return (file) => {
    const source = readText(file);
    const all = scopes.get(realpathSync(file)) ?? [];
    if (all.every((scope) => isSameScope(scope, all[0]))) return { ...source, scope: all[0] };
    const words = new Set(source.text.match(/[$\p{ID_Continue}]+/gu));
    const used = all
      .flatMap((scope) => [...(scope?.names.keys() ?? [])])
      .find((name) => words.has(name));
    if (!used) return source;
    return fail(
      'INVALID_VIEW',
      `${file} is linked into several views, so a build cannot tell whose "${used}" it means. Give each view a copy.`,
    );
  };
}

/** The names that a program uses as components or types, which `resolveReferences` leaves out. */
function componentsAndTypes(program: Program): Set<string> {
  const names = new Set<string>();
  const visit = (parent: Node): void =>
    forEachChild(parent, (node, key) => {
      if (node.type === 'JSXIdentifier') {
        const isComponent = parent.type === 'JSXOpeningElement' && !/^[a-z]/.test(node.name);
        if (isComponent || key === 'object') names.add(node.name);
      } else if (
        node.type === 'Identifier' &&
        /^(?:typeName|exprName|left|expression)$/.test(key)
      ) {
        if (parent.type.startsWith('TS')) names.add(node.name);
      }
      visit(node);
    });
  visit(program);
  return names;
}

/** The names that a statement declares. */
export function declaredBy(node: Node): string[] {
  if (node.type === 'ExportNamedDeclaration')
    return node.declaration ? declaredBy(node.declaration) : [];
  if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name);
  if (node.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id }) => patternNames(id));
  return 'id' in node ? patternNames(node.id) : [];
}

/** The names that an export statement spells out. */
export function exportedBy(node: Node): string[] {
  if (node.type === 'ExportDefaultDeclaration') return ['default'];
  if (node.type !== 'ExportNamedDeclaration') return [];
  if (node.declaration) return declaredBy(node.declaration);
  return node.specifiers.flatMap(({ exported }) => nameOf(exported) ?? []);
}

/** The import of what a template uses from its view. */
export function scopeImport(
  { names, file }: ViewScope,
  program: Program,
  free: ReadonlySet<string>,
): string {
  const own = new Set(program.body.flatMap(declaredBy));
  const others = componentsAndTypes(program);
  const used = [...names]
    .filter(([name]) => !own.has(name) && (free.has(name) || others.has(name)))
    .filter(([name, isType]) => !isType || !free.has(name))
    .map(([name, isType]) => (isType ? `type ${name}` : name));
  return used.length ? `import { ${used.join(', ')} } from ${JSON.stringify(file)};\n` : '';
}
