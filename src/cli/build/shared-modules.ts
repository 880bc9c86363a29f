// Which modules a build must not copy, since the application would then have other state than its views.
import { dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { resolve as resolveAsNode } from 'import-meta-resolve';
import type { Node } from 'oxc-parser';
import { fail } from '../../core/errors.ts';
import { isTemplateFile } from '../../files/find.ts';
import { bytesOf, nodeOf, reach, resolveImport } from '../../files/import-graph.ts';
import { isScript, moduleSyntaxOf } from '../../files/module-syntax.ts';
import { readableTsProjectOf } from '../../files/project.ts';
import { isInstalled, localFileOf } from '../../files/resolve.ts';
import { entriesOf, findUp } from '../../files/scan.ts';
import { bare } from '../../syntax/expressions.ts';
import { readModule } from '../../typing/read-module.ts';
import type { Plan } from './project-files.ts';

const STATELESS =
  /^(?:Import|ExportAll|Function|TS(?:Interface|TypeAlias|Enum))Declaration$|^(?:Literal|Identifier|TSDeclareFunction|EmptyStatement|(?:Arrow)?FunctionExpression)$/;
const TEST = /^(?:tests?|__tests__)$|\.(?:test|spec|d)\.\w+$/;
const CALLED_IMPORT = /\b(?:import|require)\s*\(\s*(['"`])([^'"`\n]+)\1/g;

function isStateless(node: Node | null | undefined): boolean {
  if (!node) return true;
  if (node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration')
    return isStateless(node.declaration);
  if (node.type === 'VariableDeclaration')
    return node.kind === 'const' && node.declarations.every(({ init }) => isStateless(init));
  const value = bare(node);
  if (value.type === 'UnaryExpression') return isStateless(value.argument);
  if (value.type === 'BinaryExpression') return [value.left, value.right].every(isStateless);
  if (value.type === 'TemplateLiteral') return value.expressions.every(isStateless);
  return STATELESS.test(value.type);
}

/** Two copies of functions and literal constants cannot be told apart. Anything else might be. */
export function mayHoldState(file: string): boolean {
  if (isTemplateFile(file) || file.endsWith('.json')) return false;
  return !readModule(file)?.program.body.every(isStateless);
}

/** A copy would look for its files beside the built module. */
export function readsOwnPlace(file: string): boolean {
  return /\bimport\.meta\b|\b__(?:dir|file)name\b/.test(String(bytesOf(file)));
}

function nodeFinds(specifier: string, importer: string): boolean {
  const file = localFileOf(specifier, importer);
  try {
    return (
      !file || resolveAsNode(specifier, pathToFileURL(importer).href) === pathToFileURL(file).href
    );
  } catch {
    return false;
  }
}

/** Whether plain Node can import a module where it is, and no compiler makes another of it. */
export function runsInPlace(file: string): boolean {
  const { outDir, allowJs, checkJs, noEmit } = readableTsProjectOf(file)?.options ?? {};
  if (isInstalled(file) || (outDir && (allowJs ?? checkJs) && !noEmit)) return false;
  return reach([file], (each) => nodeOf(each).imports).every((each) => {
    if (each.endsWith('.json')) return true;
    const { specifiers } = moduleSyntaxOf(each, String(bytesOf(each)));
    return /\.[cm]?js$/.test(each) && specifiers.every((specifier) => nodeFinds(specifier, each));
  });
}

function importedBy(file: string): string[] {
  const { imports, libraries, bytes } = nodeOf(file);
  const called = [...String(bytes).matchAll(CALLED_IMPORT)].flatMap(([, , specifier = '']) => {
    try {
      const target = resolveImport(specifier, file);
      return target.isLocal ? target.file : [];
    } catch {
      return [];
    }
  });
  return [...imports, ...libraries, ...called];
}

/** Less the tests. A folder that is closed to us, such as a database's, holds none that could run. */
function modulesIn(folder: string): string[] {
  try {
    return entriesOf(folder).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (TEST.test(entry.name)) return [];
      return entry.isDirectory() ? modulesIn(path) : entry.isFile() && isScript(path) ? path : [];
    });
  } catch {
    return [];
  }
}

function modulesAround(files: readonly string[]): string[] {
  const folders = files
    .filter((file) => !isInstalled(file))
    .map((file) => dirname(findUp(dirname(file), 'package.json') ?? resolve('package.json')));
  return [...new Set([resolve('.'), ...folders])].flatMap(modulesIn);
}

/** Fails if a copied module may hold state, and a module outside the build imports it too. */
export function refuseSecondCopies({ copied, copy, isInViews }: Plan): void {
  const doubted = new Set([...copied].filter((file) => !copy.includes(file) && mayHoldState(file)));
  if (!doubted.size) return;
  const importers = new Map(
    modulesAround([...doubted])
      .filter((file) => !copied.has(file) && !isInViews(file))
      .map((file) => [file, file]),
  );
  for (const [file, importer] of importers)
    for (const each of importedBy(file)) if (!importers.has(each)) importers.set(each, importer);
  const split = [...doubted].flatMap((file) => {
    const importer = importers.get(file);
    return importer ? `\n  ${relative('.', file)}, which ${relative('.', importer)} uses` : [];
  });
  if (!split.length) return;
  fail(
    'IMPORT',
    `The built views would have their own copy of these modules, and not see the application's state in them:${split.join('')}\nRun tsc first and build into its outDir, or bundle the application with caribou/unplugin. Or name each one: --external FILE if the application runs that very file, --copy FILE if it holds no state.`,
  );
}
