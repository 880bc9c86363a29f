// Loads a module through Node itself, synchronously, so that the application shares its instance.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { CaribouError } from '../../core/errors.ts';
import type { Exports } from './link.ts';

const require = createRequire(import.meta.url);
const awaited = new Map<string, Exports>();

/** A module that waits at its top level has to be imported before it can be required. */
class MustWait extends CaribouError {
  readonly module: string;

  constructor(module: string) {
    super(
      'IMPORT',
      `${module} waits at its top level. Call \`await views.render()\` once before views.block().`,
    );
    this.module = module;
  }
}

export function loadNatively(file: string): Exports {
  const known = awaited.get(file);
  if (known) return known;
  let value: unknown;
  try {
    value = require(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ASYNC_MODULE')
      throw new MustWait(file);
    throw error;
  }
  if (types.isModuleNamespaceObject(value)) return value as Exports;
  return new Proxy({} as Exports, {
    get: (_, name) => (name === 'default' ? value : Object(value)[name]),
    has: (_, name) => name === 'default' || name in Object(value),
    ownKeys: () => [...new Set(['default', ...Object.keys(Object(value))])],
    getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
  });
}

/** Runs `load`, importing each module that it has to wait for and trying again. */
export async function withWaitingImports<T>(load: () => T | Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await load();
    } catch (error) {
      if (!(error instanceof MustWait)) throw error;
      awaited.set(error.module, await import(pathToFileURL(error.module).href));
    }
  }
}

/** The project's files that a loaded CommonJS module required. */
export function requiredBy(file: string): string[] {
  const children = require.cache[file]?.children ?? [];
  return children
    .map(({ filename }) => filename)
    .filter((child) => !child.includes('node_modules'));
}

export function forgetCommonJs(file: string): void {
  const loaded = require.cache[file];
  // A parent's list of children would keep every old version alive.
  const siblings = loaded?.parent?.children ?? [];
  if (loaded && siblings.includes(loaded)) siblings.splice(siblings.indexOf(loaded), 1);
  delete require.cache[file];
}
