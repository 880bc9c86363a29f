import { dirname, isAbsolute, join } from 'node:path';
import { requireKeys } from '../core/elements/options.ts';
import { describe, fail } from '../core/errors.ts';
import { isPlainObject } from '../core/values.ts';
import { parseData } from '../files/data.ts';
import { type Folder, folderPath, statOf } from '../files/scan.ts';
import { readText } from '../files/text.ts';
import type { ImportModule } from './host.ts';

export interface LoadViewsOptions {
  /** The folder of views, or several; the first that has a view wins. Default `'views'`. */
  readonly root?: Folder | readonly Folder[] | undefined;
  /** The layout that views get unless they or a render name another. Default: `main`, for a view with no `page`. */
  readonly layout?: string | false | undefined;
  /** Whether errors show their source, and an adapter's `refresh` works. Default: only if `NODE_ENV` is `development`. */
  readonly dev?: boolean | undefined;
  /** Look for changed files on every render. */
  readonly autoReload?: boolean | undefined;
  /** Hand-written classes, looked in first: an object of them, a folder, or `MyApp::View`. Default: `lib/Dancer2/View`, else `lib/Dancer/View`. */
  readonly namespace?: Folder | object | undefined;
  /** `false` runs templates as written, without the compiler. */
  readonly compile?: boolean | undefined;
  /** `(file) => import(file)`, where a tool such as Vitest or Vite runs the application's modules. */
  readonly importModule?: ImportModule | undefined;
  /** A YAML file that gives the other options, with paths relative to itself. */
  readonly config?: Folder | undefined;
}

export interface Settings {
  readonly roots: readonly string[];
  readonly layout: string | false | undefined;
  readonly autoReload: boolean;
  readonly compile: boolean;
  readonly importModule: ImportModule | undefined;
  /** Hand-written classes by name, and the folder of their modules. */
  readonly classes: object;
  readonly classFolder: string | undefined;
}

const SWITCH: Record<string, boolean> = {
  1: true,
  true: true,
  yes: true,
  on: true,
  0: false,
  false: false,
  no: false,
  off: false,
};

function readConfig(file: string): LoadViewsOptions {
  const document = parseData(readText(file)) ?? {};
  const wrong = (key: string, wanted: string, value: unknown): never =>
    fail(
      'INVALID_CONFIG',
      `${file}: ${key} must be ${wanted}, not ${JSON.stringify(value) ?? describe(value)}.`,
    );
  const read = (path: string): unknown =>
    path.split('.').reduce((holder: unknown, key, index, keys) => {
      if (holder == null) return undefined;
      if (isPlainObject(holder)) return holder[key] ?? undefined;
      return wrong(keys.slice(0, index).join('.') || 'the file', 'a mapping', holder);
    }, document);
  const text = (key: string, value: unknown): string =>
    typeof value === 'string' ? value : wrong(key, 'a string', value);

  const [namespaceKey, reloadKey] = [
    'engines.template.Caribou.namespace',
    'engines.template.Caribou.auto_reload',
  ];
  const [views, layout, namespace, reload] = ['views', 'layout', namespaceKey, reloadKey].map(read);
  const reloadWord = String(reload ?? false).toLowerCase();
  if (!Object.hasOwn(SWITCH, reloadWord)) wrong(reloadKey, 'true or false', reload);
  return {
    root: views === undefined ? views : [views].flat().map((each) => text('views', each)),
    layout: layout === undefined || layout === false ? layout : text('layout', layout),
    namespace: namespace === undefined ? namespace : text(namespaceKey, namespace),
    autoReload: SWITCH[reloadWord],
  };
}

function classFolderOf(namespace: Folder, base: string): string | undefined {
  if (typeof namespace !== 'string' || isAbsolute(namespace) || !namespace.includes('::'))
    return folderPath(namespace, base);
  const folder = folderPath(join('lib', ...namespace.split('::')), base);
  return statOf(folder) && folder;
}

/** Dancer's own namespaces, for a project that names none. */
function defaultClassFolder(base: string): string | undefined {
  return ['Dancer2::View', 'Dancer::View']
    .map((namespace) => classFolderOf(namespace, base))
    .find((folder) => folder && statOf(folder)?.isDirectory());
}

const OPTIONS = [
  'root',
  'layout',
  'dev',
  'autoReload',
  'namespace',
  'compile',
  'importModule',
  'config',
];

export function importerOf({ importModule }: LoadViewsOptions): ImportModule | undefined {
  if (importModule === undefined || typeof importModule === 'function') return importModule;
  return fail(
    'INVALID_OPTION',
    `importModule must be a function, such as (file) => import(file), not ${describe(importModule)}.`,
  );
}

export function settingsFrom(options: LoadViewsOptions): Settings {
  requireKeys('loadViews()', options, OPTIONS);
  const configFile = options.config && folderPath(options.config);
  const config = configFile ? readConfig(configFile) : {};
  const configBase = configFile ? dirname(configFile) : '.';

  const namespace = options.namespace ?? config.namespace ?? defaultClassFolder(configBase);
  const isFolder = typeof namespace === 'string' || namespace instanceof URL;
  const root = options.root ?? config.root;
  const roots = [root ?? 'views']
    .flat()
    .map((each) => folderPath(each, options.root ? '.' : configBase));
  return {
    // With a namespace, the default folder need not exist.
    roots: root || !namespace ? roots : roots.filter(statOf),
    layout: options.layout ?? config.layout,
    autoReload: options.autoReload ?? config.autoReload ?? false,
    compile: options.compile ?? true,
    importModule: importerOf(options),
    classes: (!isFolder && namespace) || {},
    classFolder: isFolder
      ? classFolderOf(namespace, options.namespace ? '.' : configBase)
      : undefined,
  };
}
