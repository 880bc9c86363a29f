// What a build takes in, under the names that templates use. Development asks too, so the two agree.
import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ResolvedConfig } from 'vite';
import { entriesOf, nameFrom, statOf } from '../files/scan.ts';

export function inputsOf({ environments, root }: ResolvedConfig): string[] {
  const { input, build } = environments.client as (typeof environments)[string];
  const given = build.rollupOptions.input ?? input ?? [];
  const files = typeof given === 'string' ? [given] : Object.values(given);
  return files.map((file) =>
    nameFrom(root, resolve(statOf(resolve(root, file)) ? root : '.', file)),
  );
}

/** The path of each file in the plugin's folders, by its name. Links are followed wherever they lead. */
export function folderFiles(folders: readonly string[], root: string): Map<string, string> {
  const files = new Map<string, string>();
  function visit(path: string, above: readonly string[]): void {
    const stats = statOf(path);
    // macOS may hand back a decomposed name for one that was typed composed.
    if (stats?.isFile()) files.set(nameFrom(root, path).normalize(), path);
    const real = stats?.isDirectory() && realpathSync(path);
    if (!real || above.includes(real)) return;
    for (const { name } of entriesOf(path)) visit(join(path, name), [...above, real]);
  }
  for (const folder of folders) visit(folder, []);
  return files;
}
