// Lists what Vite's build writes, which is all that `loadAssets` serves. The manifest leaves out
// public files, workers and what plugins add, and other tools may write to the same folder.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ResolvedConfig } from 'vite';
import { FILE_LIST, MANIFEST } from '../assets/source.ts';
import { nameFrom, statOf } from '../files/scan.ts';

/** When each file in a folder last changed. */
function changeTimes(folder: string): Map<string, number> {
  const names = statOf(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  return new Map(
    names.flatMap((name) => {
      const file = join(folder, name);
      const stats = statOf(file);
      return stats?.isFile() ? [[nameFrom(folder, file), stats.ctimeMs] as const] : [];
    }),
  );
}

/** Call it as a build starts, and what it gives when the build has ended. */
export function recordBuild({ root, build }: Pick<ResolvedConfig, 'root' | 'build'>): () => void {
  const outDir = resolve(root, build.outDir);
  const before = changeTimes(outDir);
  const list = join(outDir, FILE_LIST);
  // Without `emptyOutDir` an earlier build's files stay, for the pages that are still open.
  const earlier = new Set(statOf(list) ? JSON.parse(readFileSync(list, 'utf8')) : []);
  return () => {
    const built = [...changeTimes(outDir)]
      .filter(([name, time]) => before.get(name) !== time || earlier.has(name))
      .map(([name]) => name);
    if (built.includes(MANIFEST)) writeFileSync(list, JSON.stringify(built.sort(), null, 2));
  };
}
