// The modules that are loaded, and which of them have gone out of date.

import { bytesOf, isSame } from '../files/import-graph.ts';
import type { ViewScope } from '../translate/view-scope.ts';
import type { Attempt, ImportModule, Wanted } from './host.ts';
import type { Exports } from './namespace.ts';
import type { OwnModule } from './own-module.ts';

export interface Module extends Pick<Wanted, 'file' | 'asPackage'> {
  /** For a template: what its view gives it. */
  readonly scope?: ViewScope | undefined;
  exports: Exports | undefined;
  /** Present if Caribou runs it. */
  own: OwnModule | undefined;
  /** Present once the host was asked for it. */
  attempt: Attempt | undefined;
  /** The files it was made from: for the host's modules, their imports too. */
  readonly watched: Map<string, Buffer | undefined>;
  /** By specifier, if Caribou runs it. */
  readonly imports: Map<string, Module>;
  isRunning: boolean;
  isDone: boolean;
}

export class Registry {
  readonly #modules = new Map<string, Module>();

  get(file: string): Module | undefined {
    return this.#modules.get(file);
  }

  has(module: Module): boolean {
    return this.#modules.get(module.file) === module;
  }

  add(wanted: Pick<Module, 'file' | 'asPackage' | 'scope'>): Module {
    const module: Module = {
      ...wanted,
      exports: undefined,
      own: undefined,
      attempt: undefined,
      watched: new Map(),
      imports: new Map(),
      isRunning: false,
      isDone: false,
    };
    this.#modules.set(module.file, module);
    return module;
  }

  delete(module: Module): void {
    if (this.has(module)) this.#modules.delete(module.file);
  }

  /** Forgets `roots` and their imports as far as they changed. Says whether all are current. */
  refresh(roots: Iterable<Module> = this.#modules.values()): boolean {
    const importers = new Map<Module, Module[]>(Array.from(roots, (root) => [root, []]));
    for (const module of importers.keys()) {
      for (const imported of module.imports.values()) {
        if (!importers.get(imported)?.push(module)) importers.set(imported, [module]);
      }
    }
    const onDisk = new Map<string, Buffer | undefined>();
    const isAsLoaded = ([file, bytes]: [string, Buffer | undefined]): boolean => {
      if (!onDisk.has(file)) onDisk.set(file, bytesOf(file));
      // A file that is still missing is no change, or its importer would be asked for without end.
      return bytes ? isSame(bytes, onDisk.get(file)) : !onDisk.get(file);
    };
    const stale = new Set(
      [...importers.keys()].filter(
        (each) => !this.has(each) || ![...each.watched].every(isAsLoaded),
      ),
    );
    for (const module of stale) {
      for (const importer of importers.get(module) ?? []) stale.add(importer);
      this.delete(module);
    }
    return stale.size === 0;
  }
}

const [compiled, plain] = [new Registry(), new Registry()];

/** Loaders share their modules, so that each runs once. A lent importer may give new ones each time. */
export function registryFor(compile: boolean, lent: ImportModule | undefined): Registry {
  return lent ? new Registry() : compile ? compiled : plain;
}
