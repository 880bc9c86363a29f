import { realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { resolve as resolveImport } from 'import-meta-resolve';
import { CaribouError, fail } from '../core/errors.ts';
import { isBodyFile } from './find.ts';
import { readableTsProjectOf, tsProjectOf } from './project.ts';
import { statOf } from './scan.ts';

const ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs'];
const DECLARATIONS = /\.d\.[cm]?ts$/;

export function isInstalled(file: string): boolean {
  return /[/\\]node_modules[/\\]/.test(file);
}

export function isCaribou(specifier: string): boolean {
  return specifier === 'caribou' || specifier.startsWith('caribou/');
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier) || isAbsolute(specifier);
}

/** Whether Node 20 cannot run this file as it is. */
export function needsTranslating(file: string): boolean {
  return /\.(?:m?ts|[jt]sx)$/.test(file);
}

/** Finds code as TypeScript does: `./a.js` may mean `a.ts`, and the ending may be left out. */
function findLocal(path: string, takesTypes = false): string | undefined {
  const candidates = [
    path,
    path.replace(/\.(m?)js(x?)$/, '.$1ts$2'),
    path.replace(/\.js$/, '.tsx'),
    ...ENDINGS.map((ending) => path + ending),
    ...ENDINGS.map((ending) => resolve(path, `index${ending}`)),
  ];
  const found = candidates.find(
    (each) => (takesTypes || !DECLARATIONS.test(each)) && statOf(each)?.isFile(),
  );
  return found && realpathSync(found);
}

export interface Target {
  /** A path, or `node:…`. */
  readonly file: string;
  /** Part of the project, and so reloaded when it changes. */
  readonly isLocal: boolean;
}

const ownEntries = new Map<string, Target>();

function resolvePackage(specifier: string, parent: string): Target {
  let url: string;
  try {
    url = resolveImport(specifier, parent);
  } catch (cause) {
    const message = `Cannot import "${specifier}": ${(cause as Error).message}. Is it installed?`;
    throw new CaribouError('IMPORT', message, { cause });
  }
  const file = url.startsWith('file:') ? fileURLToPath(url) : url;
  if (DECLARATIONS.test(file)) failMissing(specifier, [file]);
  const isLocal =
    specifier.startsWith('#') ||
    specifier.startsWith('file:') ||
    needsTranslating(file) ||
    isBodyFile(file);
  return { file: isLocal ? (findLocal(file) ?? file) : file, isLocal };
}

/** In TypeScript's order: `paths` or `baseUrl`, and then packages. */
function resolveBare(specifier: string, importer: string): Target {
  const project = isBuiltin(specifier) ? undefined : readableTsProjectOf(importer);
  // A project's aliases are not for the packages that it installed.
  const applies = project && isInstalled(importer) === isInstalled(project.folder);
  const aliases = applies ? project.aliasesOf(specifier) : [];
  const file = aliases
    .flatMap((path) => findLocal(path) ?? [])
    .find((each) => !isInstalled(each) && (extname(each) || isBodyFile(each)));
  if (file) return { file, isLocal: true };
  try {
    return resolvePackage(specifier, pathToFileURL(importer).href);
  } catch (error) {
    // If the tsconfig.json cannot be read, that is the likelier cause.
    if (tsProjectOf(importer)?.options.paths && aliases.length && !/^@?\w/.test(specifier))
      failMissing(specifier, aliases);
    throw error;
  }
}

function failMissing(specifier: string, paths: readonly string[]): never {
  const problem = paths.some((path) => DECLARATIONS.test(path))
    ? 'a .d.ts file holds no code. Use `import type`'
    : `there is no ${paths.join(' or ')}`;
  return fail('IMPORT', `Cannot import "${specifier}": ${problem}.`);
}

export function resolveSpecifier(specifier: string, importer: string): Target {
  if (isCaribou(specifier)) {
    // Always this copy: tags of another would print into an engine that is not rendering.
    const target = ownEntries.get(specifier) ?? resolvePackage(specifier, import.meta.url);
    ownEntries.set(specifier, target);
    return target;
  }
  if (!isRelative(specifier)) return resolveBare(specifier, importer);
  const path = resolve(dirname(importer), specifier);
  return { file: findLocal(path) ?? failMissing(specifier, [path]), isLocal: true };
}

/** For tools that only read: where a specifier names no code, it may name a `.d.ts` file. */
export function resolveForReading(specifier: string, importer: string): Target | undefined {
  try {
    return resolveSpecifier(specifier, importer);
  } catch {
    const paths = isRelative(specifier)
      ? [resolve(dirname(importer), specifier)]
      : (readableTsProjectOf(importer)?.aliasesOf(specifier) ?? []);
    const file = paths.map((path) => findLocal(path, true)).find(Boolean);
    return file ? { file, isLocal: true } : undefined;
  }
}

/** The project's file that a specifier names, if it names one. */
export function localFileOf(specifier: string, importer: string): string | undefined {
  const target = resolveForReading(specifier, importer);
  return target?.isLocal ? target.file : undefined;
}

/** `import.meta.resolve`. The file need not exist. */
export function resolveUrl(specifier: string, importer: string): string {
  if (isRelative(specifier)) return resolveImport(specifier, pathToFileURL(importer).href);
  const { file } = resolveSpecifier(specifier, importer);
  return isAbsolute(file) ? pathToFileURL(file).href : file;
}
