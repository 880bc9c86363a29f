import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { outdateCache } from '../cache/scope.ts';
import {
  explainMissingTemplate,
  explainMissingView,
  findViews,
  isBodyMarker,
  type ViewFiles,
} from '../files/find.ts';
import { type Folder, folderPath, type Listing, listFolders } from '../files/scan.ts';
import { exportMistakes, scopeOf, type ViewScope } from '../translate/view-scope.ts';
import {
  classExport,
  type Definition,
  defineView,
  failNotAView,
  fitsAs,
  type ViewParts,
} from '../views/definition.ts';
import { explaining, explainModuleErrors } from '../views/explain.ts';
import { FACTORY, type TemplateFactory } from '../views/template-file.ts';
import type { Catalog, Watch } from '../views/views.ts';
import { whenLoaded } from '../views/waiting.ts';
import { type LoaderOptions, ModuleLoader } from './loader.ts';
import { locateInModule } from './module-places.ts';
import type { Exports } from './namespace.ts';
import type { Module } from './registry.ts';
import type { Settings } from './settings.ts';
import { watchFiles } from './watch.ts';

const MODULE_ENDING = /(?<!\.d|\.test|\.spec)\.(?:m?[jt]s|[jt]sx)$/;

interface Loaded {
  readonly definition: Definition | undefined;
  readonly modules: readonly Module[];
  /** The files it was made from, to notice one that is added or removed. */
  readonly fileList: string;
}

/** Views in folders, and hand-written classes. Names are only ever keys, never parts of paths. */
export class FileCatalog implements Catalog {
  readonly isFixed: boolean;
  readonly loader: ModuleLoader;
  readonly #settings: Settings;
  readonly #loaded = new Map<string, Loaded>();
  #mayBeStale = false;
  /** The `bou` file of each template, by the real path that an import gives. */
  #markers: Map<string, string> | undefined;
  listings: readonly Listing[] = [];
  views: ReadonlyMap<string, ViewFiles> = new Map();
  /** The modules of the namespace's folder, by name. */
  classFiles: ReadonlyMap<string, string> = new Map();

  constructor(settings: Settings & Pick<LoaderOptions, 'isAlone'>) {
    this.isFixed = !settings.autoReload;
    this.#settings = settings;
    this.loader = new ModuleLoader({ ...settings, scopeOfPart: (file) => this.#scopeOfPart(file) });
    explainModuleErrors(locateInModule);
    this.#scan();
  }

  #scan(): void {
    const { roots, classFolder } = this.#settings;
    this.listings = listFolders(roots);
    this.views = findViews(this.listings);
    this.#markers = undefined;
    this.classFiles = new Map(
      listFolders(classFolder ? [classFolder] : [])
        .flatMap(({ files }) => [...files])
        .filter(([name]) => MODULE_ENDING.test(name))
        .map(([name, file]) => [name.replace(MODULE_ENDING, ''), file]),
    );
  }

  #scopeOfPart(file: string): ViewScope | undefined {
    if (!this.#markers) {
      const listed = [...this.views.values()].flatMap(({ marker, templates }) =>
        Array.from(templates.values(), (each) => [each, marker] as const),
      );
      const real = listed.map(([each, marker]) => [realpathSync(each), marker] as const);
      // A file belongs to the view that holds it, before any that links to it.
      this.#markers = new Map([...real, ...listed]);
    }
    const marker = this.#markers.get(file);
    return marker ? scopeOf(marker) : undefined;
  }

  refresh(): void {
    if (this.isFixed) return;
    this.#scan();
    this.#mayBeStale = true;
  }

  waitFor<T>(lookUp: () => T): Promise<T> {
    return whenLoaded(lookUp);
  }

  /** The folder of static files that is taken to stand beside the views. */
  get publicFolder(): string {
    return join(dirname(this.#settings.roots[0] ?? '.'), 'public');
  }

  /** Where an edit may change a page, beyond the loader's files. */
  watchedFolders(more: readonly Folder[] = [this.publicFolder]): string[] {
    const { roots, classFolder } = this.#settings;
    return [...roots, classFolder ?? [], more.map((each) => folderPath(each))].flat();
  }

  watch(folders?: readonly Folder[]): Watch | undefined {
    return this.isFixed ? undefined : watchFiles(this.watchedFolders(folders), this.loader.files);
  }

  /** Loads every view now, so that `block()` finds its imports loaded, and a mistake stops the start. */
  async loadAll(): Promise<void> {
    for (const name of this.names()) {
      await whenLoaded(() => this.find(name)).catch((error) => {
        // The view reports it when it is rendered.
        if (this.isFixed) throw error;
      });
    }
  }

  names(): string[] {
    const { classes } = this.#settings;
    return [...Object.keys(classes), ...this.classFiles.keys(), ...this.views.keys()].filter(
      (name) => this.has(name),
    );
  }

  has(name: string): boolean {
    if (this.views.has(name) || this.#listedClass(name)) return true;
    // Only running a module tells whether it holds a class.
    const loaded = this.#loaded.get(name);
    return this.classFiles.has(name) && (!loaded || !!loaded.definition);
  }

  #listedClass(name: string): unknown {
    const { classes } = this.#settings;
    const listed = Object.hasOwn(classes, name) ? Reflect.get(classes, name) : undefined;
    return fitsAs(name, listed) ? listed : undefined;
  }

  find(name: string): Definition | undefined {
    const known = this.#loaded.get(name);
    if (known && this.isFixed) return known.definition;
    const view = this.views.get(name);
    const files = [
      this.classFiles.get(name),
      view?.marker,
      ...(view?.templates.values() ?? []),
    ].filter((file) => file !== undefined);
    const fileList = files.join('\0');
    if (known?.fileList === fileList && this.loader.refresh(known.modules)) return known.definition;
    if (this.#loaded.delete(name)) outdateCache();
    // What it imports now may have been loaded for another view, and changed since.
    if (this.#mayBeStale && files.length) {
      this.loader.refresh();
      this.#mayBeStale = false;
    }
    const modules: Module[] = [];
    const definition = this.#define(name, (file, scope) => {
      const module = this.loader.load(file, scope);
      modules.push(module);
      return module.exports as Exports;
    });
    // Unknown names come from visitors, so they are not remembered.
    if (definition || files.length) this.#loaded.set(name, { definition, modules, fileList });
    return definition;
  }

  #define(
    name: string,
    load: (file: string, scope?: ViewScope) => Exports,
  ): Definition | undefined {
    const listed = this.#listedClass(name);
    if (listed) return defineView(name, { exported: listed });
    const classFile = this.classFiles.get(name);
    const exported = classFile && classExport(name, load(classFile));
    if (exported) return defineView(name, { exported });
    const view = this.views.get(name);
    if (!view) return undefined;
    const own = load(view.marker).default;
    const [mistake] = exportMistakes(view.marker);
    if (mistake) throw mistake;
    const scope = scopeOf(view.marker);
    const templates = [...view.templates].map(
      ([key, file]) => [key, load(file, scope)[FACTORY] as TemplateFactory] as const,
    );
    const isBody = isBodyMarker(view.marker);
    if (!isBody && !fitsAs(name, own)) failNotAView(view.marker);
    const parts = isBody ? { body: own as ViewParts['body'] } : { exported: own };
    return explaining(() => defineView(name, { ...parts, templates }));
  }

  explainMissing(name: string, template?: string): string {
    if (template)
      return this.views.has(name) ? explainMissingTemplate(name, template, this.listings) : '';
    const { classFolder, classes } = this.#settings;
    const notes = [
      classFolder && `Looked for a module in ${classFolder}.`,
      Object.keys(classes).length && 'Looked for a class in the namespace.',
      this.listings.length && explainMissingView(name, this.listings),
    ];
    return notes.filter(Boolean).join(' ');
  }
}
