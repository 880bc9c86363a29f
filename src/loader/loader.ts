// Runs each module once, after its imports, by the host or by Caribou as `Application` says.
import { realpathSync } from 'node:fs';
import { fail } from '../core/errors.ts';
import { suggestNames } from '../core/near-names.ts';
import { parseData } from '../files/data.ts';
import { isBodyFile, isStyleSheet } from '../files/find.ts';
import { bytesOf } from '../files/import-graph.ts';
import { isScript, type Request } from '../files/module-syntax.ts';
import { isCaribou } from '../files/resolve.ts';
import { decodeText, readBytes, readText } from '../files/text.ts';
import { toModule } from '../translate/translate.ts';
import { readInView, type ViewScope } from '../translate/view-scope.ts';
import { explaining, explainTemplateErrors } from '../views/explain.ts';
import { StillLoading, whenLoaded } from '../views/waiting.ts';
import { Application, type ApplicationOptions } from './application.ts';
import { Finder, type ScopeOfPart } from './finder.ts';
import { askHost } from './host.ts';
import { filesBehind } from './host-files.ts';
import type { Exports } from './namespace.ts';
import { isOwnEntry, OWN_ENTRIES } from './own-entries.ts';
import { OwnModule } from './own-module.ts';
import { type Module, type Registry, registryFor } from './registry.ts';
import { isObserved, locateInScript } from './scripts.ts';

export interface LoaderOptions extends ApplicationOptions {
  readonly compile?: boolean | undefined;
  readonly scopeOfPart?: ScopeOfPart | undefined;
}

export class ModuleLoader {
  /** Every file of the project that was loaded, or that failed to. */
  readonly files: Set<string>;

  readonly #compile: boolean;
  readonly #finder: Finder;
  readonly #registry: Registry;
  readonly #application: Application;

  constructor(options: LoaderOptions = {}) {
    this.#compile = (options.compile ?? true) && !isObserved();
    this.#registry = registryFor(this.#compile, options.importModule);
    this.#application = new Application(options);
    this.#finder = new Finder(this.#registry, this.#application, options.scopeOfPart);
    this.files = this.#finder.files;
    this.#registry.refresh();
    explainTemplateErrors(locateInScript);
  }

  /** Loads a file once. An error names its place. It may throw `StillLoading`. */
  load(file: string, scope?: ViewScope): Module {
    return explaining(() =>
      this.#finish(this.#finder.local(isBodyFile(file) ? file : realpathSync(file), scope)),
    );
  }

  /** Forgets `roots` and their imports as far as they changed. Says whether all are current. */
  refresh(roots?: Iterable<Module>): boolean {
    return this.#registry.refresh(roots);
  }

  /** Runs a module, after its imports. One that is already running is part of a cycle. */
  #finish(module: Module): Module {
    if (module.isDone || module.isRunning) return module;
    module.isRunning = true;
    try {
      this.#link(module);
      if (module.own) this.#run(module, module.own);
      else this.#loadByHost(module);
      module.isDone = true;
      return module;
    } catch (error) {
      if (!(error instanceof StillLoading)) this.#registry.delete(module);
      throw error;
    } finally {
      module.isRunning = false;
    }
  }

  #loadByHost(module: Module): void {
    const { file, asPackage } = module;
    const watch = (): string[] => {
      const files = asPackage ? [] : filesBehind(file);
      for (const each of files) {
        this.files.add(each);
        if (!module.watched.has(each)) module.watched.set(each, bytesOf(each));
      }
      return files;
    };
    if (!module.attempt) {
      // An entry of this copy of Caribou is Node's, or a lent importer might run it a second time.
      const isOwn = asPackage && isCaribou(asPackage.name);
      module.attempt = isOwn ? askHost({ file }) : this.#application.load(module, watch());
    }
    try {
      module.exports = module.attempt.get();
    } catch (error) {
      if (!asPackage && !(error instanceof StillLoading)) explainRefusal(error, file);
      throw error;
    }
    watch();
  }

  /** If Caribou runs a module, defines its exports and those of its imports, so that a cycle finds them. */
  #link(module: Module): void {
    if (module.own || module.attempt || !this.#application.leavesToCaribou(module)) return;
    const { file, scope } = module;
    try {
      const bytes = readBytes(file);
      module.watched.set(file, bytes);
      const own = new OwnModule({ ...decodeText(bytes, file), scope }, this.#compile, (specifier) =>
        this.#importLater(specifier, module),
      );
      module.own = own;
      module.exports = own.exports;
      this.#forEachImport(module, own, ({ specifier }, imported) => {
        this.#link(imported);
        if (imported.exports) own.imports[specifier] = imported.exports;
      });
    } catch (error) {
      this.#registry.delete(module);
      throw error;
    }
  }

  #run(module: Module, own: OwnModule): void {
    this.#forEachImport(module, own, (request, imported) => {
      const exports = this.#finish(imported).exports as Exports;
      own.imports[request.specifier] = exports;
      if (!imported.isRunning) requireNames(request, exports);
    });
    if (own.source.text.includes('import.meta.env')) own.meta.env = this.#application.environment();
    own.run();
  }

  #forEachImport(
    module: Module,
    own: OwnModule,
    visit: (request: Request, imported: Module) => void,
  ): void {
    for (const request of own.requests) {
      const { specifier } = request;
      try {
        if (isOwnEntry(specifier)) requireNames(request, OWN_ENTRIES[specifier] as Exports);
        else visit(request, this.#finder.imported(specifier, module));
      } catch (error) {
        if (!(error instanceof StillLoading)) own.blame(request, error);
        throw error;
      }
    }
  }

  async #importLater(wanted: unknown, importer: Module): Promise<Exports> {
    const specifier = String(wanted);
    // As in Node, the importer runs on first.
    await undefined;
    if (isOwnEntry(specifier)) return OWN_ENTRIES[specifier] as Exports;
    const load = (): Module =>
      explaining(() => this.#finish(this.#finder.imported(specifier, importer)));
    return (await whenLoaded(load)).exports as Exports;
  }
}

/** Node does not say where a file has a mistake, nor does one survive the way from a hook's thread. */
function explainRefusal(error: unknown, file: string): void {
  const { name, code } = Object(error);
  if (name !== 'SyntaxError' && code !== 'SYNTAX' && code !== 'ERR_UNKNOWN_FILE_EXTENSION') return;
  for (const each of filesBehind(file)) {
    if (each.endsWith('.json')) parseData(readText(each));
    else if (isScript(each) || isBodyFile(each)) toModule(readInView(each), false);
    else if (code === 'ERR_UNKNOWN_FILE_EXTENSION' && !isStyleSheet(each))
      fail('IMPORT', `Cannot import ${each}: it is not JavaScript, TypeScript or JSON.`);
  }
}

export function requireNames({ specifier, names }: Request, exports: Exports): void {
  const missing = names.find((name) => !(name in exports));
  if (missing === undefined) return;
  const near = suggestNames(missing, Object.keys(exports));
  fail('IMPORT', `"${specifier}" has no export "${missing}". ${near}`);
}
