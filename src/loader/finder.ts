// Gives the one module that a file or a specifier stands for. It loads nothing.
import { fail } from '../core/errors.ts';
import { isBodyFile, isTemplateFile } from '../files/find.ts';
import { bytesOf, resolveImport } from '../files/import-graph.ts';
import { localFileOf } from '../files/resolve.ts';
import { isSameScope, type ViewScope } from '../translate/view-scope.ts';
import type { Application } from './application.ts';
import type { Module, Registry } from './registry.ts';

/** What an imported template file has in scope, if it stands in a view. */
export type ScopeOfPart = (file: string) => ViewScope | undefined;

export class Finder {
  /** Every file of the project that was asked for. */
  readonly files: Set<string> = new Set();
  readonly #registry: Registry;
  readonly #application: Application;
  readonly #scopeOfPart: ScopeOfPart | undefined;

  constructor(registry: Registry, application: Application, scopeOfPart: ScopeOfPart | undefined) {
    this.#registry = registry;
    this.#application = application;
    this.#scopeOfPart = scopeOfPart;
  }

  local(source: string, scope: ViewScope | undefined): Module {
    const file = isBodyFile(source) ? source : this.#application.fileFor(source);
    this.files.add(file);
    const known = this.#registry.get(file);
    return known && isSameScope(known.scope, scope) ? known : this.#registry.add({ file, scope });
  }

  imported(specifier: string, importer: Module): Module {
    const known = importer.imports.get(specifier);
    if (known && this.#registry.has(known)) return known;
    const module = this.#resolve(specifier, importer);
    importer.imports.set(specifier, module);
    return module;
  }

  #resolve(specifier: string, { file: importer, scope }: Module): Module {
    // Resolving would follow links, and so make a second module of the view's `bou`.
    if (specifier === scope?.file) return this.local(specifier, undefined);
    const [, path, query] = /^([^?]+)(\?[^/]*)$/.exec(specifier) ?? [];
    if (path && query && !localFileOf(specifier, importer))
      return this.#asset(path, query, importer);
    const { file, isLocal } = resolveImport(specifier, importer);
    if (!isLocal) return this.#package(file, specifier, importer);
    return this.local(file, isTemplateFile(file) ? this.#scopeOfPart?.(file) : undefined);
  }

  #package(file: string, name: string, importer: string): Module {
    return this.#registry.get(file) ?? this.#registry.add({ file, asPackage: { name, importer } });
  }

  /** What Vite makes of a file, as in `./logo.svg?url`. Like a package, it is asked for by name. */
  #asset(specifier: string, query: string, importer: string): Module {
    if (!this.#application.isVite) {
      fail(
        'IMPORT',
        `Cannot import "${specifier}${query}": only Vite reads such a query. Under Vite or Vitest, pass importModule: (file) => import(file).`,
      );
    }
    const { file } = resolveImport(specifier, importer);
    const module = this.#package(file + query, file + query, importer);
    if (!module.watched.size) module.watched.set(file, bytesOf(file));
    this.files.add(file);
    return module;
  }
}
