import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CaribouError, fail } from '../core/errors.ts';

export type Folder = string | URL;

const MOST_ENTRIES = 100_000;
// Hidden files, editors' backups and installed packages.
const IGNORED = /^[.#]|~$|^node_modules$/;

/** The files under one folder. */
export interface Listing {
  readonly root: string;
  /** Each file's path, by its name relative to the root, with `/` between steps. */
  readonly files: ReadonlyMap<string, string>;
  /** Symbolic links left out because they lead outside every root. */
  readonly outsideLinks: readonly string[];
}

export function folderPath(folder: Folder, base = '.'): string {
  const isUrl = typeof folder !== 'string' || folder.startsWith('file:');
  return resolve(base, isUrl ? fileURLToPath(folder) : folder);
}

/** What is at a path, following links; undefined if nothing can be reached there. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The nearest file of that name in `start` or above it. */
export function findUp(start: string, name: string): string | undefined {
  for (let folder = start; ; folder = dirname(folder)) {
    if (statOf(join(folder, name))) return join(folder, name);
    if (folder === dirname(folder)) return undefined;
  }
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !IGNORED.test(name));
  } catch (cause) {
    // Removed while being listed.
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return [];
    const message = `Cannot list ${folder}: ${(cause as Error).message}.`;
    throw new CaribouError('UNREADABLE', message, { cause });
  }
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** The way from a folder to a path, with `/` between its steps on any system. */
export function nameFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

function list(root: string, realRoots: readonly string[]): Listing {
  const files = new Map<string, string>();
  const outsideLinks: string[] = [];
  const followed = new Set<string>();
  let seen = 0;

  function follow(link: string, name: string, realLink: string): void {
    const stats = statOf(link);
    if (!stats) return;
    const target = realpathSync(link);
    if (!realRoots.some((realRoot) => isWithin(target, realRoot))) outsideLinks.push(link);
    else if (stats.isFile()) files.set(name, link);
    // Each link is entered once, and never one that points at its own ancestor, so loops end.
    else if (stats.isDirectory() && !followed.has(realLink) && !isWithin(realLink, target)) {
      followed.add(realLink);
      walk(link, `${name}/`, target);
    }
  }

  function walk(folder: string, prefix: string, realFolder: string): void {
    for (const entry of entriesOf(folder)) {
      if (++seen > MOST_ENTRIES) {
        fail(
          'UNREADABLE',
          `${root} holds over 100,000 files. Give templates a folder of their own.`,
        );
      }
      const path = join(folder, entry.name);
      // macOS may hand back a decomposed name for one that was typed composed.
      const name = prefix + entry.name.normalize();
      if (entry.isFile()) files.set(name, path);
      else if (entry.isDirectory()) walk(path, `${name}/`, join(realFolder, entry.name));
      else if (entry.isSymbolicLink()) follow(path, name, join(realFolder, entry.name));
    }
  }

  walk(root, '', realpathSync(root));
  return { root, files, outsideLinks };
}

/** Lists each folder recursively. No listed file lies outside all of them. */
export function listFolders(roots: readonly string[]): Listing[] {
  for (const root of roots) {
    if (!statOf(root)?.isDirectory()) fail('UNREADABLE', `There is no folder at ${root}.`);
  }
  const realRoots = roots.map((root) => realpathSync(root));
  return roots.map((root) => list(root, realRoots));
}
