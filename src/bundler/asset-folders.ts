// Vite builds only the files that a script or a style sheet imports. Templates name others.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Plugin } from 'vite';
import { type Folder, folderPath, listFolders, nameFrom, statOf } from '../files/scan.ts';
import { recordBuild } from './built-files.ts';

export function assetFolders(given: Folder | readonly Folder[] = []): Partial<Plugin> {
  const folders = (root: string): string[] => [given].flat().map((each) => folderPath(each, root));
  const endings = new WeakMap<object, () => void>();
  return {
    // `loadAssets` asks, to refuse a file that no build would hold.
    api: { assetFolders: folders },
    buildStart() {
      const config = this.environment?.config;
      if (config?.command !== 'build' || config.consumer !== 'client') return;
      if (config.build.manifest) endings.set(this.environment, recordBuild(config));
      // Git keeps no empty folder.
      for (const { files } of listFolders(folders(config.root).filter(statOf))) {
        for (const file of files.values()) {
          const originalFileName = nameFrom(config.root, file);
          const source = readFileSync(file);
          this.emitFile({ type: 'asset', name: basename(file), originalFileName, source });
        }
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
