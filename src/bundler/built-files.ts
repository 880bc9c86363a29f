// Lists what Vite's build writes, which is all that `loadAssets` serves. The manifest leaves out
// public files, workers and what plugins add, and other tools may write to the same folder.
import { readdirSync, writeFileSync } from 'node:fs';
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
  return () => {
    const written = [...changeTimes(outDir)]
      .filter(([name, time]) => before.get(name) !== time)
      .map(([name]) => name);
    if (written.includes(MANIFEST))
      writeFileSync(join(outDir, FILE_LIST), JSON.stringify(written.sort(), null, 2));
  };
}
