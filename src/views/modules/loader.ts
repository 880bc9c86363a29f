import * as compiledRuntime from '../../core/compiled.ts';
import { fail } from '../../core/errors.ts';
import type { Source } from '../../syntax/location.ts';
import type { Rewrite } from '../../syntax/rewrite.ts';
import type { TemplateFunction } from '../../template/lookup.ts';
import { suggestNames } from '../../template/near-names.ts';
import type { TemplateFactory } from '../definition.ts';
import { explaining } from '../explain.ts';
import { parseData } from '../files/data.ts';
import { isTemplateFile } from '../files/find.ts';
import { statOf } from '../files/scan.ts';
import { decodeText, readBytes } from '../files/text.ts';
import { isForNode, localImportsOf } from './for-node.ts';
import type { Exports, Linker } from './link.ts';
import { createLinker } from './linker.ts';
import { forgetCommonJs, loadNatively, requiredBy } from './native.ts';
import { resolveSpecifier } from './resolve.ts';
import { runScript } from './scripts.ts';
import { toFunction } from './translate.ts';

export interface Module {
  readonly file: string;
  readonly bytes: Buffer;
  exports: Exports;
  readonly imports: Set<Module>;
  isRunning: boolean;
}

/** Runs the project's files, and runs them again when they or their imports change. */
export class ModuleLoader {
  readonly #modules = new Map<string, Module>();

  /** Every file that was loaded, or that failed to. */
  readonly files: Set<string> = new Set();

  readonly #compile: boolean;

  constructor(compile = true) {
    this.#compile = compile;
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
      else if (isForNode(file)) this.#runNatively(module, source);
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
    const linkerInto = this.#linkersFor(module);
    const evaluate = (compile: boolean, exports: Exports): Exports => {
      const { code, parameter } = toFunction(source, compile);
      const translate = (): Rewrite[] => toFunction(source, compile).rewrites;
      const run = runScript(`return function (${parameter}) { ${code}\n}`, compile ? '' : 'Plain', {
        source,
        translate,
      });
      (run as (linker: Linker) => void)(linkerInto(exports));
      return exports;
    };
    const compilesLater = this.#compile && isTemplateFile(source.file);
    evaluate(this.#compile && !compilesLater, module.exports);
    if (compilesLater)
      module.exports = { default: onFirstUse(() => evaluate(true, {}).default as TemplateFactory) };
  }

  /** Returns a function that makes a linker. They share what they load, so only the first reads files. */
  #linkersFor({ file, imports }: Module): (exports: Exports) => Linker {
    const loaded = new Map<string, Pick<Module, 'exports' | 'isRunning'>>([
      ['caribou/internal/compiled', { exports: compiledRuntime, isRunning: false }],
    ]);
    const find = (specifier: string): Pick<Module, 'exports' | 'isRunning'> => {
      const target = resolveSpecifier(specifier, file);
      if (!target.isLocal) return { exports: loadNatively(target.file), isRunning: false };
      const local = this.#load(target.file);
      imports.add(local);
      return local;
    };
    const load: Linker['load'] = (specifier, names = []) => {
      const module = loaded.get(specifier) ?? find(specifier);
      loaded.set(specifier, module);
      const missing = names.find((name) => !(name in module.exports));
      if (!missing || module.isRunning) return module.exports;
      const near = suggestNames(missing, Object.keys(module.exports));
      return fail('IMPORT', `"${specifier}" has no export "${missing}". ${near}`);
    };
    return (exports) => createLinker(file, exports, load);
  }
}

/**
 * Compiling every template at the start would double the time that loading takes. A template's
 * module only defines a function, so running it a second time has no effect.
 */
function onFirstUse(compile: () => TemplateFactory): TemplateFactory {
  let factory: TemplateFactory | undefined;
  return (show) => {
    let template: TemplateFunction | undefined;
    return function (...args) {
      factory ??= compile();
      template ??= factory(show);
      return template.apply(this, args);
    };
  };
}
