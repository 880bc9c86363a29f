// Reads what `vite build` wrote: as a server starts, or as its bundle is built.
import { join, posix } from 'node:path';
import { fail } from '../core/errors.ts';
import { parseData } from '../files/data.ts';
import { listFolders, statOf } from '../files/scan.ts';
import { readText } from '../files/text.ts';
import type { Build } from './built.ts';
import { addressOf, type BuildRecord, type Entry, MANIFEST, RECORD } from './source.ts';
import type { PublicFiles } from './static-files.ts';

interface Chunk {
  readonly file: string;
  readonly name?: string;
  readonly isEntry?: boolean;
  readonly integrity?: string;
  readonly imports?: readonly string[];
  readonly css?: readonly string[];
  readonly assets?: readonly string[];
}

type Manifest = ReadonlyMap<string, Chunk>;

/** Under `cssCodeSplit: false`, all styles are in this one chunk, which no entry lists. */
const JOINED_STYLES = 'style.css';

function readManifest(outDir: string): Manifest {
  const file = join(outDir, MANIFEST);
  if (!statOf(file)) {
    fail(
      'UNREADABLE',
      `There is no manifest at ${file}. To deploy, run \`vite build\` with build.manifest set to true, and copy the hidden folder .vite with the rest. To develop, set NODE_ENV=development, or give loadAssets dev: true.`,
    );
  }
  const chunks = Object.entries<Chunk>(Object(parseData(readText(file))));
  if (!chunks.length || chunks.some(([, chunk]) => typeof chunk?.file !== 'string'))
    fail('UNREADABLE', `${file} is not a manifest of Vite's. Build the assets again.`);
  return new Map(chunks);
}

function entryOf(manifest: Manifest, entry: Chunk, base: string): Entry {
  const seen = new Set<Chunk>();
  // Imports come first, so that style sheets cascade as they do in development.
  const withImports = (chunk: Chunk | undefined): Chunk[] => {
    if (!chunk || seen.has(chunk)) return [];
    seen.add(chunk);
    return [...(chunk.imports ?? []).flatMap((name) => withImports(manifest.get(name))), chunk];
  };
  const chunks = withImports(entry);
  const joined = manifest.get(JOINED_STYLES);
  const isStyle = entry.file.endsWith('.css');
  const addresses = (files: string[]): string[] => files.map((file) => addressOf(base, file));
  return {
    styles: addresses(isStyle ? [entry.file] : []),
    importedStyles: addresses([
      ...(joined && !joined.isEntry ? [joined.file] : []),
      ...chunks.flatMap((chunk) => chunk.css ?? []),
    ]),
    scripts: addresses(isStyle ? [] : [entry.file]),
    preloads: addresses(chunks.slice(0, -1).map((chunk) => chunk.file)),
  };
}

function filesIn(manifest: Manifest): string[] {
  return [...manifest.values()].flatMap(({ file, css = [], assets = [] }) => [
    file,
    ...css,
    ...assets,
  ]);
}

/** A build without the plugin has none. What its manifest does not list may be the server's code or data. */
function readRecord(outDir: string, manifest: Manifest): BuildRecord {
  const file = join(outDir, RECORD);
  if (statOf(file)) return parseData(readText(file)) as BuildRecord;
  const known = new Set(filesIn(manifest));
  const present = listFolders([outDir]).flatMap(({ files }) => [...files.keys()]);
  const other = present.find((name) => !known.has(name));
  if (other === undefined) return { files: [], names: {} };
  return fail(
    'UNREADABLE',
    `Cannot tell whether ${join(outDir, other)} is public, since Vite's manifest does not list it. Build again, with caribou.vite() among Vite's plugins.`,
  );
}

/** A project may turn hashes off, and then `site-calendar.js` only looks as if it had one. */
function hashedFiles(manifest: Manifest): Set<string> {
  const stemOf = (path: string): string => posix.parse(path).name;
  const names = new Set([...manifest].map(([source, { name }]) => name ?? stemOf(source)));
  const isHashed = (file: string): boolean => {
    const [stem, name = '', hash] = /^(?:(.*)[-.])?([\w-]{8})$/.exec(stemOf(file)) ?? [];
    return !!stem && !names.has(stem) && (names.has(name) || /[A-Z\d]/.test(hash as string));
  };
  return new Set(filesIn(manifest).filter(isHashed));
}

/** `givenBase` is the option of `loadAssets`. */
export function readBuild(
  outDir: string,
  givenBase?: string,
): { build: Build; publicFiles: PublicFiles } {
  const manifest = readManifest(outDir);
  const record = readRecord(outDir, manifest);
  const base = givenBase ?? record.base ?? '/';
  if (base !== (record.base ?? base)) {
    fail(
      'INVALID_OPTION',
      `Vite built the assets for the base "${record.base}", and loadAssets was given "${base}". Set base in Vite's config alone, and build again.`,
    );
  }
  const named = new Map(manifest);
  for (const [name, own] of Object.entries(record.names)) {
    const chunk = manifest.get(own);
    if (chunk) named.set(name, chunk);
  }
  const chunks = [...named];
  const hashed = hashedFiles(manifest);
  const all = new Set([...filesIn(manifest), ...record.files]);
  return {
    build: {
      base,
      entries: chunks
        .filter(([, chunk]) => chunk.isEntry && /\.(?:css|[cm]?js)$/.test(chunk.file))
        .map(([name, chunk]) => [name, entryOf(manifest, chunk, base)]),
      files: chunks.map(([name, { file }]) => [name, file]),
      integrity: chunks.flatMap(([, { file, integrity }]) =>
        integrity ? [[addressOf(base, file), integrity] as const] : [],
      ),
    },
    publicFiles: [...all].map((file) => [file, hashed.has(file)]),
  };
}
