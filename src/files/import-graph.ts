// Who imports whom, read from the source. Nothing is run, and a file is parsed again only once it has changed.
import { dirname, resolve } from 'node:path';
import { isBodyFile, isTemplateFile } from './find.ts';
import { isScript, moduleSyntaxOf } from './module-syntax.ts';
import { packageTypeOf } from './project.ts';
import {
  isCaribou,
  isRelative,
  resolveForReading,
  resolveSpecifier,
  type Target,
} from './resolve.ts';
import { findUp, listFolders, statOf } from './scan.ts';
import { isUtf16, readBytes } from './text.ts';

/** One version of a file. */
export interface GraphNode {
  readonly bytes: Buffer | undefined;
  readonly isCommonJs: boolean;
  /** Whether Node can run it, and find its imports, with no hook. */
  readonly isPlain: boolean;
  /** The specifiers that lead to no file. */
  readonly missing: readonly string[];
  /** The files of its own project or package that it imports. */
  readonly imports: readonly string[];
  /** The entries that it imports of packages which may hold template files. */
  readonly libraries: readonly string[];
}

const nodes = new Map<string, GraphNode>();
// Packages are taken not to change while a process runs.
const entryIsBeyondNode = new Map<string, boolean>();
const libraryByManifest = new Map<string, boolean>();

export function bytesOf(file: string): Buffer | undefined {
  return statOf(file)?.isFile() ? readBytes(file) : undefined;
}

/** By content: two saves can share a timestamp and a size. */
export function isSame(one: Buffer | undefined, other: Buffer | undefined): boolean {
  return !!one && !!other && one.equals(other);
}

function holdsTemplates(manifest: string): boolean {
  try {
    if (/"caribou"\s*:/.test(String(bytesOf(manifest)))) return true;
    return listFolders([dirname(manifest)]).some(({ files }) =>
      [...files.keys()].some(isTemplateFile),
    );
  } catch {
    // Too large or closed to list, and so left to the host.
    return false;
  }
}

/** Most packages have nothing to do with templates, and their modules need not be read. */
function isInLibrary(file: string): boolean {
  const manifest = statOf(file) && findUp(dirname(file), 'package.json');
  if (!manifest) return false;
  if (!libraryByManifest.has(manifest)) libraryByManifest.set(manifest, holdsTemplates(manifest));
  return libraryByManifest.get(manifest) as boolean;
}

function readNode(file: string, bytes: Buffer | undefined): GraphNode {
  const encoding = bytes?.[0] === 0xff ? 'utf-16le' : 'utf-16be';
  const text = isUtf16(bytes) ? new TextDecoder(encoding).decode(bytes) : String(bytes ?? '');
  const { isCommonJs, hasModuleSyntax, specifiers } = moduleSyntaxOf(file, text);
  const isUnmarked = hasModuleSyntax && file.endsWith('.js') && packageTypeOf(file) !== 'module';
  let isPlain = /\.(?:[cm]?js|json)$/.test(file) && !isUnmarked && !isUtf16(bytes);
  const missing: string[] = [];
  const imports: string[] = [];
  const libraries: string[] = [];
  for (const specifier of specifiers.filter((each) => !isCaribou(each))) {
    try {
      const target = resolveSpecifier(specifier, file);
      const isExact = isRelative(specifier) && resolve(dirname(file), specifier) === target.file;
      if ((target.isLocal && !isExact) || target.file.endsWith('.json')) isPlain = false;
      if (target.isLocal) imports.push(target.file);
      else if (isInLibrary(target.file)) libraries.push(target.file);
    } catch {
      missing.push(specifier);
      // Whoever runs the file reports it. For a missing template, that should be Caribou.
      if (isTemplateFile(specifier)) imports.push(resolve(dirname(file), specifier));
    }
  }
  return { bytes, isCommonJs, isPlain, missing, imports, libraries };
}

/** A file as it is on disk now. */
export function nodeOf(file: string): GraphNode {
  const bytes = bytesOf(file);
  const known = nodes.get(file);
  const isFound = (specifier: string): boolean => !!resolveForReading(specifier, file);
  const isCurrent = known && isSame(known.bytes, bytes) && !known.missing.some(isFound);
  const node = isCurrent ? known : readNode(file, bytes);
  nodes.set(file, node);
  return node;
}

/** `start`, and all that `next` leads to from there. */
export function reach(start: Iterable<string>, next: (file: string) => Iterable<string>): string[] {
  const reached = new Set(start);
  for (const file of reached) for (const each of next(file)) reached.add(each);
  return [...reached];
}

/** A file, and what loading it would load, through other modules and packages too. */
function loadedWith(file: string): string[] {
  return reach([file], (each) => {
    const { imports, libraries } = nodeOf(each);
    return [...imports, ...libraries];
  });
}

export function partsBehind(file: string): string[] {
  return loadedWith(file).filter(isBodyFile);
}

/** Whether a file is a template, or leads to one or to another file that Node cannot import, such as a style sheet. */
export function isBeyondNode(file: string): boolean {
  const isForNode = (each: string): boolean => isScript(each) || /\.(?:json|node|wasm)$/.test(each);
  return isBodyFile(file) || !loadedWith(file).slice(1).every(isForNode);
}

export function importsPart(file: string): boolean {
  return partsBehind(file).length > 0;
}

/** As `resolveSpecifier`, but a package's module that Node cannot import counts as the project's. */
export function resolveImport(specifier: string, importer: string): Target {
  const target = resolveSpecifier(specifier, importer);
  const { file, isLocal } = target;
  if (isLocal || isCaribou(specifier)) return target;
  if (!entryIsBeyondNode.has(file))
    entryIsBeyondNode.set(file, isInLibrary(file) && isBeyondNode(file));
  return entryIsBeyondNode.get(file) ? { file, isLocal: true } : target;
}

/** What to ask a bundler for. What Caribou cannot find may be an alias of the bundler's own. */
export function specifierForBundler(specifier: string, importer: string): string {
  try {
    const { file, isLocal } = resolveImport(specifier, importer);
    return isLocal ? file : specifier;
  } catch {
    return specifier;
  }
}
