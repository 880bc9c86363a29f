// Loads a module as the application does, so that both have the same instance.
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { isStyleSheet } from '../files/find.ts';
import { nodeOf } from '../files/import-graph.ts';
import { hasTypeScriptHook, teachNode } from '../hooks/teach-node.ts';
import { mayWait, Outcome } from '../views/waiting.ts';
import { commonJsNamespace, type Exports } from './namespace.ts';
import { fileRequiredAs, hostRequire, isCaribouTranspiled } from './require-cache.ts';

export type ImportModule = (file: string) => Promise<unknown>;

/** Gives a module's exports; or throws its failure, or `StillLoading`. */
export type Attempt = Pick<Outcome<Exports>, 'get'>;

export interface Wanted {
  readonly file: string;
  /** The name that `importer` knows a package by. */
  readonly asPackage?: { readonly name: string; readonly importer: string } | undefined;
  /** tsc made it of an ES module. */
  readonly isCompiled?: boolean | undefined;
}

const NEEDS_IMPORT = /^ERR_(?:REQUIRE_\w+|INTERNAL_ASSERTION)$/;

function required(file: string, wasTranspiled: boolean): Exports {
  const value: unknown = hostRequire(file);
  return types.isModuleNamespaceObject(value)
    ? (value as Exports)
    : commonJsNamespace(value, wasTranspiled);
}

/** `import()` copies the names it can find in a CommonJS module. This reads them all, live. */
function live(imported: unknown, file: string, isWrittenAsModule: boolean): Exports {
  const namespace = imported as Exports;
  const cached = hostRequire.cache[file];
  const isCommonJs =
    cached &&
    !types.isModuleNamespaceObject(cached.exports) &&
    (namespace === cached.exports ||
      ('default' in namespace && namespace.default === cached.exports));
  return isCommonJs ? commonJsNamespace(cached.exports, isWrittenAsModule) : namespace;
}

/** Gives nothing where `require` could make a second instance, or cannot load the file. */
function requireNow(wanted: Wanted, mayRequire: boolean, wasModule: boolean): Exports | undefined {
  const { file, asPackage } = wanted;
  if (file.startsWith('node:')) return required(file, false);
  if (!isAbsolute(file)) return undefined;
  const applications = asPackage && fileRequiredAs(asPackage.name, asPackage.importer);
  try {
    if (applications) return required(applications, applications !== file || isCaribouTranspiled());
    if (isCaribouTranspiled()) return required(file, true);
    return mayRequire ? required(file, wasModule) : undefined;
  } catch (error) {
    if (NEEDS_IMPORT.test(Object(error).code)) return undefined;
    throw error;
  }
}

async function importLater({ file, asPackage }: Wanted, lent?: ImportModule): Promise<unknown> {
  if (!lent) {
    const url = isAbsolute(file) ? pathToFileURL(file).href : file;
    const options = file.endsWith('.json') ? { with: { type: 'json' } } : undefined;
    return import(/* @vite-ignore */ url, options);
  }
  if (!asPackage) return lent(file);
  // Vite leaves a package to Node only when it is asked for by name.
  return Promise.resolve(lent(asPackage.name)).catch(() => lent(file));
}

/** Node is first taught what it needs for `files`, since it would remember a failure. */
export function askHost(
  wanted: Wanted,
  lent?: ImportModule,
  files: readonly string[] = [],
): Attempt {
  const { file, isCompiled = false } = wanted;
  const isJson = file.endsWith('.json');
  const isPlain = files.every((each) => nodeOf(each).isPlain) && !(lent && isJson && files.length);
  const isHooked = hasTypeScriptHook();
  if (!isPlain && !isHooked) teachNode('script-hooks');
  if (files.some(isStyleSheet)) teachNode('style-hooks');
  const isCommonJs = files.length > 0 && nodeOf(file).isCommonJs;
  const wasModule = isCommonJs ? isCompiled : !isJson && !wanted.asPackage;
  // `require` passes hooks by, or under tsx's gives another instance than `import()` does.
  const isSameEitherWay = !!process.versions.bun || (isPlain && !isHooked);
  const mayRequire = isCommonJs || (!mayWait() && isSameEitherWay);
  const exports = lent ? undefined : requireNow(wanted, mayRequire, wasModule);
  if (exports) return { get: () => exports };
  // In a list, since a CommonJS module may have a `then`.
  const imported = importLater(wanted, lent).then((all) => [live(all, file, wasModule)] as const);
  const outcome = new Outcome(file, imported);
  return { get: () => outcome.get()[0] };
}
