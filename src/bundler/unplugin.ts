import { realpathSync } from 'node:fs';
import { normalize, resolve } from 'node:path';
import {
  createUnplugin,
  type FilterPattern,
  type UnpluginInstance,
  type UnpluginOptions,
} from 'unplugin';
import type { Plugin } from 'vite';
import { ASSET_SERVER } from '../assets/source.ts';
import { type CompileOptions, compileModule } from '../compiler/module.ts';
import { requireKeys } from '../core/elements/options.ts';
import { fail } from '../core/errors.ts';
import { isBodyFile } from '../files/find.ts';
import { specifierForBundler } from '../files/import-graph.ts';
import { type Folder, statOf } from '../files/scan.ts';
import { FileCatalog } from '../loader/file-catalog.ts';
import { type LoadViewsOptions, settingsFrom } from '../loader/settings.ts';
import { showExcerpt } from '../syntax/excerpts.ts';
import { readInView, type ScopedSource, scopedReader } from '../translate/view-scope.ts';
import { PART_LOADER } from '../views/template-file.ts';
import { appPlugin } from './app-plugin.ts';
import { assetFolders } from './asset-folders.ts';
import { assetsModulePlugin } from './assets-module.ts';
import { installedExcept, packagesToCompile } from './compiled-packages.ts';
import { packagesOfParts } from './part-packages.ts';
import { translateForBundler } from './project-file.ts';
import { serverFiles } from './server-files.ts';
import { standalonePlugin } from './standalone.ts';
import { styleOrderPlugin } from './style-order.ts';
import { stylesPlugin } from './styles-plugin.ts';
import { viewsModule } from './views-module.ts';

export interface BundledViews
  extends Pick<LoadViewsOptions, 'root' | 'layout' | 'config' | 'compile'> {
  /** The module that default-exports the result of `loadViews`. A build replaces it. */
  readonly module: string;
  /** A folder of hand-written classes. */
  readonly namespace?: Folder | undefined;
}

export interface BundledAssets {
  /** The module that exports the result of `loadAssets`, as `assets`. The server's build replaces it. */
  readonly module: string;
  /** Folders whose files the build takes in, for `assets.url`. */
  readonly folders?: Folder | readonly Folder[] | undefined;
}

export interface Options extends CompileOptions {
  /** Default: JavaScript and TypeScript files. */
  readonly include?: FilterPattern | undefined;
  /** Default: `node_modules`, but for the packages in `caribou.compile` of package.json. */
  readonly exclude?: FilterPattern | undefined;
  /** Takes a folder of views into the bundle. */
  readonly views?: BundledViews | undefined;
  /** With Vite: folders whose files the build takes in, for `assets.url`. With a `module`, the server's bundle holds the manifest. */
  readonly assets?: Folder | readonly Folder[] | BundledAssets | undefined;
  /** With Vite: the module that exports `app`, which the command `vite` then serves. */
  readonly app?: string | undefined;
  /** With Vite: whether a server's build takes in every package but the `dependencies` of package.json. */
  readonly standalone?: boolean | undefined;
}

function replacedModule(option: 'views' | 'assets', module: unknown): string {
  if (typeof module === 'string' && statOf(module)?.isFile()) return realpathSync(module);
  const verb = option === 'views' ? 'default-exports' : 'exports';
  return fail(
    'INVALID_OPTION',
    `${option}.module must name the file that ${verb} your loaded ${option}; there is none at ${resolve(String(module))}.`,
  );
}

function assetSettings(given: Options['assets'] = []): Partial<BundledAssets> {
  if (typeof given === 'string' || given instanceof URL || Array.isArray(given))
    return { folders: given };
  requireKeys('assets', given, ['module', 'folders']);
  const { module, folders } = given as BundledAssets;
  return { module: replacedModule('assets', module), folders };
}

/** A bundler's errors go to the developer, though it may have set `NODE_ENV` to production. */
function showingSource<T>(run: () => T): T {
  try {
    return run();
  } catch (error) {
    throw showExcerpt(error, true);
  }
}

function templateFiles(given: Options = {}): Pick<UnpluginOptions, 'load' | 'vite'> {
  requireKeys('The plugin', given, [
    'views',
    'assets',
    'app',
    'standalone',
    'include',
    'exclude',
    'jsx',
  ]);
  const { views } = given;
  if (views)
    requireKeys('views', views, ['module', 'root', 'layout', 'namespace', 'config', 'compile']);
  let replaced = views && replacedModule('views', views.module);
  const { module: _, ...options } = views ?? {};
  let read: (file: string) => ScopedSource = readInView;
  const ownName = replaced?.replace(/.*[/\\]/, '').replace(/\W/g, '\\$&');
  return {
    vite: {
      config: ({ root = '.' }) => ({
        // Vite leaves any other package to Node, and so no plugin sees its files.
        ssr: {
          noExternal: [/\.(?:bou|td)$/i, ...packagesOfParts(root), ...packagesToCompile('.')],
        },
        // Vitest gives each test's own globals what is defined here.
        ...(process.env.VITEST && { define: { [PART_LOADER]: '"vite"' } }),
      }),
      configureServer({ config }) {
        if (!config.plugins.some(({ name }) => name === ASSET_SERVER))
          Reflect.set(globalThis, PART_LOADER, 'vite');
      },
      configResolved({ command }) {
        // In development the application loads its views itself, and reloads them.
        if (command === 'serve') replaced = undefined;
      },
    },
    load: {
      filter: {
        id: new RegExp(`(?:\\.[bB][oO][uU]|\\.[tT][dD]|[/\\\\](?:bou|${ownName ?? 'bou'}))$`),
      },
      handler(id) {
        if (normalize(id) === replaced) {
          const settings = settingsFrom(options);
          const catalog = new FileCatalog(settings);
          read = scopedReader(catalog.views.values());
          // These two follow a folder, and so notice a new view.
          const { framework } = this.getNativeBuildContext?.() ?? { framework: 'rollup' };
          if (framework !== 'esbuild') for (const root of settings.roots) this.addWatchFile(root);
          return showingSource(() => viewsModule(catalog, settings));
        }
        if (!isBodyFile(id)) return undefined;
        this.addWatchFile(id);
        return showingSource(() =>
          translateForBundler(read(id), views?.compile ?? true, specifierForBundler),
        );
      },
    },
  };
}

const plugin: UnpluginInstance<Options | undefined, false> = createUnplugin((options) => ({
  name: 'caribou',
  ...templateFiles(options),
  transform: {
    filter: {
      id: {
        include: options?.include ?? /\.m?[jt]sx?(?:\?|$)/,
        exclude: options?.exclude ?? installedExcept(packagesToCompile('.')),
      },
    },
    handler(text, id) {
      if (isBodyFile(id)) return undefined;
      const compiled = showingSource(() =>
        compileModule({ file: id.split('?')[0] as string, text }, options),
      );
      return compiled && { code: compiled.code, map: compiled.map.toString() };
    },
  },
}));

function viewFolders(views: BundledViews | undefined, viteRoot: string): string[] {
  if (!views) return [resolve(viteRoot, 'views')];
  const { module: _, ...options } = views;
  const { roots, classFolder } = settingsFrom(options);
  return classFolder ? [...roots, classFolder] : [...roots];
}

export function vite(options?: Options): Plugin[] {
  const { module, folders = [] } = assetSettings(options?.assets);
  const reached = serverFiles((root) => viewFolders(options?.views, root), options?.app);
  return [
    plugin.vite(options) as Plugin,
    assetFolders(folders, reached),
    stylesPlugin(reached, !!options?.views),
    styleOrderPlugin(),
    ...(module ? [assetsModulePlugin(module)] : []),
    ...(options?.standalone ? [standalonePlugin()] : []),
    ...(options?.app === undefined ? [] : [appPlugin(options.app)]),
  ];
}

export const rollup: typeof plugin.rollup = plugin.rollup;
export const esbuild: typeof plugin.esbuild = plugin.esbuild;

export default { vite, rollup, esbuild };
