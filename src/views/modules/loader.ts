import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { fail } from '../../core/errors.ts';
import type { Source } from '../../syntax/location.ts';
import { parse } from '../../syntax/parse.ts';
import { suggestNames } from '../../template/near-names.ts';
import { parseData } from '../files/data.ts';
import { statOf } from '../files/scan.ts';
import { decodeText, readBytes } from '../files/text.ts';
import { explaining, explainTemplateErrors, registerScript } from './explain.ts';
import type { Exports, Linker } from './link.ts';
import { forgetCommonJs, loadNatively, requiredBy, withWaitingImports } from './native.ts';
import { isRelative, resolveSpecifier } from './resolve.ts';
import { toFunction } from './translate.ts';

export interface Module {
  readonly file: string;
  readonly bytes: Buffer;
  exports: Exports;
  readonly imports: Set<Module>;
  isRunning: boolean;
}

/** Each JavaScript file as it was when Node loaded it, which is for good if it is an ES module. */
const asNodeLoaded = new Map<string, Buffer>();

/** Runs the project's files, and runs them again when they or their imports change. */
export class ModuleLoader {
  readonly #modules = new Map<string, Module>();

  /** Every file that was loaded, or that failed to. */
  readonly files: Set<string> = new Set();

  constructor() {
    explainTemplateErrors();
  }

  /** Loads a file once. An error names its place. */
  load(file: string): Module {
    return explaining(() => this.#load(file));
  }

  /** Forgets `roots` and their imports as far as they changed. Says whether all are current. */
  refresh(roots: Iterable<Module> = this.#modules.values()): boolean {
    const reached = new Set(roots);
    for (const module of reached) for (const imported of module.imports) reached.add(imported);
    const stale = new Set([...reached].filter((module) => !this.#isCurrent(module)));
    for (const changed of stale) {
      for (const module of reached) if (module.imports.has(changed)) stale.add(module);
      if (this.#modules.get(changed.file) !== changed) continue;
      this.#modules.delete(changed.file);
      forgetCommonJs(changed.file);
    }
    return stale.size === 0;
  }

  // By content: two saves can share a timestamp and a size.
  #isCurrent(module: Module): boolean {
    const { file, bytes } = module;
    return this.#modules.get(file) === module && !!statOf(file) && bytes.equals(readBytes(file));
  }

  #load(file: string): Module {
    const known = this.#modules.get(file);
    if (known) return known;
    this.files.add(file);
    const bytes = readBytes(file);
    const module: Module = { file, bytes, exports: {}, imports: new Set(), isRunning: true };
    this.#modules.set(file, module);
    try {
      const source = decodeText(bytes, file);
      if (file.endsWith('.json')) module.exports = { default: parseData(source) };
      else if (isForNode(file, new Set())) this.#runNatively(module, source);
      else this.#run(module, source);
    } catch (error) {
      this.#modules.delete(file);
      throw error;
    }
    module.isRunning = false;
    return module;
  }

  #runNatively(module: Module, source: Source): void {
    module.exports = loadNatively(module.file);
    for (const file of localImportsOf(source) ?? requiredBy(module.file)) {
      module.imports.add(this.#load(file));
    }
  }

  #run(module: Module, source: Source): void {
    const { code, parameter } = toFunction(source);
    const filename = registerScript(source, () => toFunction(source).rewrites);
    compileFunction(code, [parameter], { filename })(this.#linkerFor(module));
  }

  #linkerFor(module: Module): Linker {
    const { file, exports, imports } = module;
    const define = (name: string, get: () => unknown): void => {
      Object.defineProperty(exports, name, { get, enumerable: true });
    };
    const load: Linker['load'] = (specifier, names = []) => {
      const target = resolveSpecifier(specifier, file);
      const local = target.isLocal ? this.#load(target.file) : undefined;
      if (local) imports.add(local);
      const loaded = local?.exports ?? loadNatively(target.file);
      const missing = names.find((name) => !(name in loaded));
      if (missing && !local?.isRunning) {
        fail(
          'IMPORT',
          `"${specifier}" has no export "${missing}". ${suggestNames(missing, Object.keys(loaded))}`,
        );
      }
      return loaded;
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
}

/** The project's files that an ES module imports; undefined if it is CommonJS. */
function localImportsOf(source: Source): string[] | undefined {
  if (source.file.endsWith('.cjs') || !/\b(?:import|export)\b/.test(source.text)) return undefined;
  const { program, isModule } = parse(source);
  if (!isModule) return undefined;
  return program.body
    .flatMap((node) => ('source' in node && node.source ? node.source.value : []))
    .filter((specifier) => isRelative(specifier) || specifier.startsWith('#'))
    .map((specifier) => resolveSpecifier(specifier, source.file).file);
}

/**
 * Whether Node can load a file as it now stands. If so it should, since the application then
 * shares the module's state with templates.
 */
function isForNode(file: string, seen: Set<string>): boolean {
  if (seen.has(file)) return true;
  if (!/\.(?:[cm]?js|json)$/.test(file)) return false;
  seen.add(file);
  const bytes = readBytes(file);
  const source = decodeText(bytes, file);
  const imports = file.endsWith('.json') ? [] : localImportsOf(source);
  if (!imports) return true;
  if (!asNodeLoaded.has(file)) asNodeLoaded.set(file, bytes);
  const isUnchanged = bytes.equals(asNodeLoaded.get(file) as Buffer);
  return isUnchanged && !bytes.includes(0) && imports.every((each) => isForNode(each, seen));
}
