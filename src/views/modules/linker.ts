import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Exports, Linker } from './link.ts';
import { withWaitingImports } from './native.ts';

/** What the code of `file` calls to import, and to fill `exports`. */
export function createLinker(file: string, exports: Exports, load: Linker['load']): Linker {
  const define = (name: string, get: () => unknown): void => {
    Object.defineProperty(exports, name, { get, enumerable: true });
  };
  return {
    meta: { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) },
    load,
    loadLater: (specifier) => withWaitingImports(() => load(String(specifier))),
    define(getters) {
      for (const [name, get] of Object.entries(getters)) define(name, get);
    },
    defineAll(from) {
      for (const name of Object.keys(from)) {
        if (name !== 'default' && !Object.hasOwn(exports, name)) define(name, () => from[name]);
      }
    },
  };
}
