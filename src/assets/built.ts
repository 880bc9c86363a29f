// Assets in production. A server's bundle takes this in with its build as data, so it needs no Node.
import { fail } from '../core/errors.ts';
import { suggestNames } from '../core/near-names.ts';
import type { Assets } from './assets.ts';
import { assetsFrom } from './from-source.ts';
import { addressOf, COMPONENT_STYLES, type Entry, pathOfBase, type Source } from './source.ts';

type Pairs<T> = readonly (readonly [string, T])[];

/** What pages need to know of `vite build`, as JSON. */
export interface Build {
  readonly base: string;
  readonly entries: Pairs<Entry>;
  /** The built file of each name. */
  readonly files: Pairs<string>;
  /** By address. */
  readonly integrity: Pairs<string>;
}

/** Without `serve`, something else has to serve the files. */
export function builtAssets(build: Build, serve: Source['serve'] = () => false): Assets {
  const entries = new Map(build.entries);
  const files = new Map(build.files);
  const integrity = new Map(build.integrity);
  const componentStyles = entries.get(COMPONENT_STYLES)?.importedStyles ?? [];
  entries.delete(COMPONENT_STYLES);
  return assetsFrom({
    basePath: pathOfBase(build.base),
    componentStyles: () => componentStyles,
    integrity: (address) => integrity.get(address),
    entry: (name) =>
      entries.get(name) ??
      fail(
        'UNKNOWN_ASSET',
        `The build has no entry "${name}". ${suggestNames(name, entries.keys())} Entries are listed under input in Vite's config.`,
      ),
    url(name) {
      const file = files.get(name);
      if (file) return addressOf(build.base, file);
      const known = [...files.keys()].filter((each) => each[0] !== '_');
      return fail(
        'UNKNOWN_ASSET',
        `The build has no file "${name}". ${suggestNames(name, known)} To add a folder of files, use caribou.vite({ assets: folder }).`,
      );
    },
    serve,
  });
}
