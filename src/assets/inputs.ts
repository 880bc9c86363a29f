// What a build takes in, under the names that templates use. Development asks too, so the two agree.
import { realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { ResolvedConfig } from 'vite';
import { entriesOf, isWithin, nameFrom, statOf } from '../files/scan.ts';

export function inputsOf({ environments, root }: ResolvedConfig): string[] {
  const { input, build } = environments.client as (typeof environments)[string];
  const given = build.rollupOptions.input ?? input ?? [];
  const files = typeof given === 'string' ? [given] : Object.values(given);
  return files.map((file) =>
    nameFrom(root, resolve(statOf(resolve(root, file)) ? root : '.', file)),
  );
}

/**
 * The path of each file in the plugin's folders, by its name. A link may lead out of them to code or
 * to secrets, so out there only what Vite takes for an asset counts.
 */
export function folderFiles(
  folders: readonly string[],
  { root, assetsInclude }: Pick<ResolvedConfig, 'root' | 'assetsInclude'>,
): Map<string, string> {
  const files = new Map<string, string>();
  const listed = folders.filter(statOf).map((folder) => realpathSync(folder));
  function visit(path: string, above: readonly string[]): void {
    const stats = statOf(path);
    if (!stats) return;
    const real = realpathSync(path);
    if (stats.isDirectory()) {
      // A link upwards would loop, and take in all that lies beside the folder.
      if (above.some((folder) => isWithin(folder, real))) return;
      for (const { name } of entriesOf(path)) visit(join(path, name), [...above, real]);
    } else if (stats.isFile() && !basename(real).startsWith('.')) {
      const isPublic = listed.some((folder) => isWithin(real, folder)) || assetsInclude(real);
      // macOS may hand back a decomposed name for one that was typed composed.
      if (isPublic) files.set(nameFrom(root, path).normalize(), path);
    }
  }
  for (const folder of folders) visit(folder, []);
  return files;
}
