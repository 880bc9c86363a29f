import { posix } from 'node:path';
import { isDevelopment } from '../core/development.ts';
import { failOption, requireKeys } from '../core/elements/options.ts';
import { print } from '../core/elements/print.ts';
import { describe, fail } from '../core/errors.ts';
import { out } from '../core/state.ts';
import { type Folder, folderPath } from '../files/scan.ts';
import { once } from '../outlets/index.ts';
import { link, meta, script } from '../tags/generated/html.ts';
import type { Assets } from './assets.ts';
import { builtAssets } from './built.ts';
import { noteLoaded } from './preview.ts';
import type { Entry } from './source.ts';

export type { Assets };

export interface AssetOptions {
  /** Whether assets come from Vite's server, and not from its build. Default: only if `NODE_ENV` is `development`. */
  readonly dev?: boolean | undefined;
  /** The folder that holds Vite's config. Default: the working folder. */
  readonly root?: Folder | undefined;
  /** Where Vite builds to, from `root`. Default: `dist`. */
  readonly outDir?: Folder | undefined;
  /** The `base` in Vite's config: a path, or the address of a CDN. Default: `/`. */
  readonly base?: string | undefined;
}

function nameOf(given: unknown): string {
  if (typeof given === 'string') return posix.normalize(given).replace(/^\//, '');
  return fail('UNKNOWN_ASSET', `An asset's name is its path, not ${describe(given)}.`);
}

function printTags(entries: readonly Entry[]): void {
  const { nonce } = out.scope.render;
  // Vite reads it here, for the styles and preloads that it adds to the page.
  if (nonce) once('caribou/assets', () => meta({ property: 'csp-nonce', nonce }));
  const each = (kind: keyof Entry, tag: (address: string) => unknown): void => {
    for (const address of entries.flatMap((entry) => entry[kind]))
      once(`caribou/assets ${kind} ${address}`, () => void tag(address));
  };
  each('styles', (href) => link({ rel: 'stylesheet', href }));
  each('scripts', (src) => script({ type: 'module', src }));
  each('preloads', (href) => link({ rel: 'modulepreload', href }));
}

/** Gives templates the scripts, style sheets and files that Vite serves in development and builds for production. */
export async function loadAssets(options: AssetOptions = {}): Promise<Assets> {
  requireKeys('loadAssets()', options, ['dev', 'root', 'outDir', 'base']);
  const dev = isDevelopment(options.dev);
  const { base: givenBase = '/' } = options;
  if (!/^(?:\/|https?:\/\/)/.test(givenBase))
    failOption('base', 'a path that starts with "/", or an address', givenBase);
  const base = givenBase.replace(/\/?$/, '/');
  const basePath = new URL(base, 'http://site').pathname;
  const root = folderPath(options.root ?? '.');
  const source = dev
    ? await (await import('./vite-server.ts')).viteAssets(root, basePath)
    : builtAssets(folderPath(options.outDir ?? 'dist', root), base);
  const assets: Assets = {
    tags(...names) {
      const entries = names.map((name) => source.entry(nameOf(name)));
      entries.push({ styles: source.componentStyles(), scripts: [], preloads: [] });
      return print(() => printTags(entries));
    },
    url: (name) => source.url(nameOf(name)),
    serve(request, response, url = request.url ?? '') {
      const isRead = request.method === 'GET' || request.method === 'HEAD';
      if (!isRead || !url.startsWith(basePath)) return false;
      const path = url.slice(basePath.length).split('?', 1)[0] as string;
      // A mount may have shortened the address, and Vite reads it from the request.
      const { url: shortened } = request;
      request.url = url;
      if (source.serve(request, response, path)) return true;
      request.url = shortened;
      return false;
    },
    close: async () => source.close?.(),
  };
  noteLoaded(assets);
  return assets;
}
