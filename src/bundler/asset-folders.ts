// Vite builds only the files that a script or a style sheet imports. Templates name or import others.
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Plugin, ViteDevServer } from 'vite';
import { folderFiles } from '../assets/inputs.ts';
import { AS_IS } from '../assets/source.ts';
import { sendFile } from '../assets/static-files.ts';
import { type Folder, folderPath, nameFrom } from '../files/scan.ts';
import { requireAssetNames } from './asset-names.ts';
import { recordBuild } from './built-files.ts';
import type { ServerFiles } from './server-files.ts';

function serveAsIs({ config, middlewares }: ViteDevServer, folders: readonly string[]): void {
  middlewares.use((request, response, next) => {
    const [path = '', query] = request.url?.split('?') ?? [];
    if (query !== AS_IS || !path.startsWith(config.base)) return next();
    const name = decodeURIComponent(path.slice(config.base.length)).replace(/^@fs\//, '/');
    const wanted = nameFrom(config.root, resolve(config.root, name)).normalize();
    const file = folderFiles(folders, config).get(wanted);
    return file ? sendFile(request, response, file) : next();
  });
}

export function assetFolders(given: Folder | readonly Folder[], serverFiles: ServerFiles): Plugin {
  const folders = (root: string): string[] => [given].flat().map((each) => folderPath(each, root));
  const endings = new WeakMap<object, () => void>();
  return {
    name: 'caribou:assets',
    // `loadAssets` asks, to refuse a file that no build would hold.
    api: { assetFolders: folders },
    // A build would turn a small file into a data: address, which a policy may refuse.
    configEnvironment: (name, { build }) =>
      name === 'client' && build?.manifest
        ? { build: { assetsInlineLimit: build.assetsInlineLimit ?? 0 } }
        : undefined,
    configureServer(server) {
      serveAsIs(server, folders(server.config.root));
    },
    buildStart() {
      const config = this.environment?.config;
      if (config?.command !== 'build' || config.consumer !== 'client') return;
      const files = folderFiles(folders(config.root), config);
      if (config.build.manifest) {
        const reached = serverFiles(config);
        // The server's build gives an imported image the address that it has here.
        for (const file of reached.filter(config.assetsInclude))
          files.set(nameFrom(config.root, file), file);
        const end = recordBuild(config);
        const outDir = resolve(config.root, config.build.outDir);
        endings.set(this.environment, () => end() && requireAssetNames(reached, outDir));
      }
      for (const [originalFileName, file] of files) {
        const source = readFileSync(file);
        this.emitFile({ type: 'asset', name: basename(file), originalFileName, source });
      }
    },
    closeBundle: {
      // Other plugins write files here, such as a service worker.
      order: 'post',
      sequential: true,
      handler() {
        endings.get(this.environment)?.();
      },
    },
  };
}
