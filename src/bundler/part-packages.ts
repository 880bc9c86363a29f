// Finds which of a project's packages a bundler has to take in, and which it may leave to Node.
import { realpathSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { fail } from '../core/errors.ts';
import { isBeyondNode } from '../files/import-graph.ts';
import { localFileOf } from '../files/resolve.ts';
import { findUp, listFolders } from '../files/scan.ts';
import { literally, type Manifest, readManifest } from './manifest.ts';

function dependenciesOf(manifest: Manifest): string[] {
  const { dependencies, peerDependencies, optionalDependencies } = manifest;
  return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
}

function targetsIn(exported: unknown): string[] {
  if (typeof exported === 'string') return [exported];
  return Object.values(exported ?? {}).flatMap(targetsIn);
}

/** Only entries count: a package that loads views of its own has to stay beside their files. */
function entriesOf(file: string, { exports, main }: Manifest): string[] {
  return targetsIn(exports ?? main ?? 'index.js').flatMap((target) => {
    if (!target.includes('*')) return localFileOf(`./${target}`, file) ?? [];
    const pattern = new RegExp(`^${posix.normalize(target).split('*').map(literally).join('.+')}$`);
    return listFolders([dirname(file)])
      .flatMap(({ files }) => [...files])
      .flatMap(([name, path]) => (pattern.test(name) ? path : []));
  });
}

/** The package.json of the copy that a file would import. */
export function manifestFile(name: string, dependent: string): string | undefined {
  const link = findUp(dirname(dependent), join('node_modules', name, 'package.json'));
  return link && realpathSync(link);
}

/** The packages of a production install that Node can run, each with its package.json. */
export function packagesLeftOut(folder: string): Map<string, string | undefined> {
  const own = findUp(resolve(folder), 'package.json');
  if (!own) return new Map();
  const files = dependenciesOf(readManifest(own)).map(
    (name) => [name, manifestFile(name, own)] as const,
  );
  const user = files.find(
    ([, file]) => file && dependenciesOf(readManifest(file)).includes('caribou'),
  );
  if (user && !files.some(([name]) => name === 'caribou')) {
    fail(
      'INVALID_OPTION',
      `${user[0]} uses Caribou, so it belongs in the server's bundle, and would only make a production install need Caribou too. Move it to the devDependencies in ${own}, and run npm install.`,
    );
  }
  const parts = packagesOfParts(folder);
  return new Map(files.filter(([name]) => !parts.includes(name)));
}

/** Those that Node cannot run, because importing them loads a template file, a style sheet or an image. Only packages that depend on Caribou are read. */
export function packagesOfParts(folder: string): string[] {
  const names = new Set<string>();
  const seen = new Set<string>();
  function visit(name: string, dependent: string): void {
    const file = manifestFile(name, dependent);
    if (!file || seen.has(file)) return;
    seen.add(file);
    const manifest = readManifest(file);
    const needed = dependenciesOf(manifest);
    const usesCaribou = needed.includes('caribou') || 'caribou' in (manifest.devDependencies ?? {});
    if (!usesCaribou || !entriesOf(file, manifest).some(isBeyondNode)) return;
    names.add(name);
    for (const each of needed) visit(each, file);
  }
  const own = findUp(resolve(folder), 'package.json');
  if (!own) return [];
  const manifest = readManifest(own);
  for (const name of [...dependenciesOf(manifest), ...Object.keys(manifest.devDependencies ?? {})])
    visit(name, own);
  return [...names];
}
