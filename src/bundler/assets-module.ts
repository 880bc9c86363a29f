// The module that stands in for `loadAssets` in a server's build, with the manifest as data.
import { dirname, normalize, resolve } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { readBuild } from '../assets/read-build.ts';
import { MANIFEST } from '../assets/source.ts';
import { fail } from '../core/errors.ts';
import { isWithin, nameFrom, statOf } from '../files/scan.ts';

const quote = JSON.stringify;

/** The way from a chunk to the built files, which is known only once there are chunks. */
const WAY = '__caribouAssetFolder';

const ORDER = "Build the browser's environment first, with build.manifest set to true";

/** What each server took in, by the folder of its assets. Each environment has a plugin of its own. */
const bundled = new Map<string, string>();

function clientFolder({ root, environments }: ResolvedConfig): string {
  return resolve(root, environments.client?.build.outDir ?? 'dist');
}

function assetsModule(config: ResolvedConfig): string {
  const folder = clientFolder(config);
  if (!statOf(resolve(folder, MANIFEST)))
    fail('UNREADABLE', `The server needs the assets, and ${folder} holds no manifest. ${ORDER}.`);
  const { outDir, emptyOutDir } = config.build;
  if (emptyOutDir !== false && isWithin(folder, resolve(config.root, outDir))) {
    fail(
      'INVALID_OPTION',
      `The server's build would delete the assets in ${folder}. Set its build.emptyOutDir to false.`,
    );
  }
  const { build, publicFiles } = readBuild(folder);
  bundled.set(folder, quote(build));
  // Elsewhere, as on Cloudflare Workers, the host serves the files.
  const hasFiles = config.resolve.conditions.includes('node');
  const serve = `fileServer(new URL(${WAY}, import.meta.url), ${quote(publicFiles)}, build.base)`;
  return `import { builtAssets } from 'caribou/internal/built-assets/5';
${hasFiles ? "import { fileServer } from 'caribou/internal/asset-files/5';" : ''}
const build = ${quote(build)};
export const assets = builtAssets(build, ${hasFiles ? serve : 'undefined'});
export default assets;
`;
}

export function assetsModulePlugin(replaced: string): Plugin {
  return {
    name: 'caribou:assets-module',
    enforce: 'pre',
    apply: 'build',
    applyToEnvironment: ({ config }) => config.consumer === 'server',
    // So that an image which the server imports has an address, as it does in development.
    config: ({ build }) => ({ build: { assetsInlineLimit: build?.assetsInlineLimit ?? 0 } }),
    load(id) {
      return normalize(id) === replaced ? assetsModule(this.environment.config) : undefined;
    },
    intro({ fileName, moduleIds }) {
      if (!moduleIds.some((id) => normalize(id) === replaced)) return '';
      const { config } = this.environment;
      const from = dirname(resolve(config.root, config.build.outDir, fileName));
      const way = nameFrom(from, clientFolder(config)).split('/').map(encodeURIComponent);
      return `const ${WAY} = ${quote(`./${way.join('/')}`)};`;
    },
    generateBundle: {
      // Before Vite drops what the server's build would emit.
      order: 'pre',
      handler(_, bundle) {
        const chunks = Object.values(bundle).filter((output) => output.type === 'chunk');
        const addressed = chunks.flatMap(({ viteMetadata }) => [
          ...(viteMetadata?.importedAssets ?? []),
        ]);
        if (!addressed.length) return;
        const served = new Map(readBuild(clientFolder(this.environment.config)).publicFiles);
        const lost = addressed.find((name) => !served.has(name));
        if (lost) {
          fail(
            'UNKNOWN_ASSET',
            `The server's code imports the address of ${lost}, which the browser's build did not write. Put the file in one of the plugin's folders of assets and use assets.url, or give both builds the same assetsDir.`,
          );
        }
      },
    },
    buildApp: {
      order: 'post',
      async handler({ config, environments }) {
        const folder = clientFolder(config);
        const taken = Object.values(environments).some(({ isBuilt }) => isBuilt)
          ? bundled.get(folder)
          : undefined;
        if (taken && taken !== quote(readBuild(folder).build))
          fail('INVALID_OPTION', `The server holds the assets of an earlier build. ${ORDER}.`);
      },
    },
  };
}
