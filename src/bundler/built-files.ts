// Records what Vite's build writes, which is all that `loadAssets` serves. The manifest leaves out
// public files, workers and what plugins add, and other tools may write to the same folder.
import { readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { ResolvedConfig } from 'vite';
import { inputsOf } from '../assets/inputs.ts';
import { type BuildRecord, MANIFEST, RECORD } from '../assets/source.ts';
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

/** Vite names an entry by its real path. */
function manifestNames(config: ResolvedConfig): Record<string, string> {
  const { root } = config;
  const files = inputsOf(config).filter((name) => statOf(resolve(root, name)));
  return Object.fromEntries(
    files.map((name) => [name, nameFrom(root, realpathSync(resolve(root, name)))]),
  );
}

/** Call it as a build starts, and what it gives when the build has ended. That says whether it wrote a manifest. */
export function recordBuild(config: ResolvedConfig): () => boolean {
  const outDir = resolve(config.root, config.build.outDir);
  const before = changeTimes(outDir);
  const file = join(outDir, RECORD);
  // Without `emptyOutDir` an earlier build's files stay, for the pages that are still open.
  const earlier = new Set(statOf(file) ? JSON.parse(readFileSync(file, 'utf8')).files : []);
  const isFree = config.base.startsWith('.') || config.experimental.renderBuiltUrl;
  return () => {
    const files = [...changeTimes(outDir)]
      .filter(([name, time]) => before.get(name) !== time || earlier.has(name))
      .map(([name]) => name)
      .sort();
    const base = isFree ? undefined : config.base.replace(/\/?$/, '/');
    const record: BuildRecord = { base, files, names: manifestNames(config) };
    if (!files.includes(MANIFEST)) return false;
    writeFileSync(file, JSON.stringify(record, null, 2));
    return true;
  };
}
