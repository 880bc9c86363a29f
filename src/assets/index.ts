import { isDevelopment } from '../core/development.ts';
import { failOption, requireKeys } from '../core/elements/options.ts';
import { fail } from '../core/errors.ts';
import { type Folder, folderPath, nameFrom } from '../files/scan.ts';
import { callerFiles } from '../loader/callers.ts';
import type { Assets, TagOptions } from './assets.ts';
import { builtAssets } from './built.ts';
import { assetsFrom } from './from-source.ts';
import { noteLoaded } from './preview.ts';
import { readBuild } from './read-build.ts';
import { fileServer } from './static-files.ts';

export type { Assets, TagOptions };

export interface AssetOptions {
  /** Whether assets come from Vite's server, and not from its build. Default: only if `NODE_ENV` is `development`. */
  readonly dev?: boolean | undefined;
  /** The folder that holds Vite's config. Default: the working folder. */
  readonly root?: Folder | undefined;
  /** Where Vite builds to, from `root`. Default: `dist`. */
  readonly outDir?: Folder | undefined;
  /** Where the assets are, if the `base` in Vite's config is relative: a path, or the address of a CDN. Default: that `base`. */
  readonly base?: string | undefined;
}

function assetsIn(outDir: string, base: string | undefined): Assets {
  const { build, publicFiles } = readBuild(outDir, base);
  const names = new Map(publicFiles);
  const own = callerFiles().find((file) => names.has(nameFrom(outDir, file)));
  if (own) {
    fail(
      'INVALID_OPTION',
      `${own} would be public, since it was written to outDir while Vite built there. Give the assets a folder of their own, such as dist/client.`,
    );
  }
  return builtAssets(build, fileServer(outDir, publicFiles, build.base));
}

/** Gives templates the scripts, style sheets and files that Vite serves in development and builds for production. */
export async function loadAssets(options: AssetOptions = {}): Promise<Assets> {
  requireKeys('loadAssets()', options, ['dev', 'root', 'outDir', 'base']);
  const dev = isDevelopment(options.dev);
  if (options.base !== undefined && !/^(?:\/|https?:\/\/)/.test(options.base))
    failOption('base', 'a path that starts with "/", or an address', options.base);
  const base = options.base?.replace(/\/?$/, '/');
  const root = folderPath(options.root ?? '.');
  const assets = dev
    ? assetsFrom(await (await import('./vite-server.ts')).viteAssets(root, base))
    : assetsIn(folderPath(options.outDir ?? 'dist', root), base);
  noteLoaded(assets);
  return assets;
}
