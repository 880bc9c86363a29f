// What `require` has loaded.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import { isInstalled } from '../files/resolve.ts';

export const hostRequire: NodeJS.Require = createRequire(import.meta.url);

/** Whether a hook, such as tsx's in a CommonJS application, turned Caribou itself into CommonJS. */
export function isCaribouTranspiled(): boolean {
  const own = hostRequire.cache[fileURLToPath(import.meta.url)]?.exports;
  return own?.hostRequire === hostRequire && !types.isModuleNamespaceObject(own);
}

/** The project's files that a loaded CommonJS module required. */
export function requiredBy(file: string): string[] {
  const children = hostRequire.cache[file]?.children ?? [];
  return children.map(({ filename }) => filename).filter((child) => child && !isInstalled(child));
}

/** The file of a package, if the project's own CommonJS code has required it. It may have two builds. */
export function fileRequiredAs(specifier: string, importer: string): string | undefined {
  let file: string;
  try {
    file = createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
  const loaded = hostRequire.cache[file];
  const isRequired =
    loaded &&
    Object.entries(hostRequire.cache).some(
      ([parent, module]) => !isInstalled(parent) && module?.children?.includes(loaded),
    );
  return isRequired ? file : undefined;
}
