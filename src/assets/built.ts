// Assets in production: what `vite build` wrote, found through its manifest.
import { join, posix } from 'node:path';
import { fail } from '../core/errors.ts';
import { suggestNames } from '../core/near-names.ts';
import { parseData } from '../files/data.ts';
import { listFolders, nameFrom, statOf } from '../files/scan.ts';
import { readText } from '../files/text.ts';
import { callerFiles } from '../loader/callers.ts';
import {
  addressOf,
  COMPONENT_STYLES,
  type Entry,
  FILE_LIST,
  MANIFEST,
  type Source,
} from './source.ts';
import { fileAt, sendFile } from './static-files.ts';

interface Chunk {
  readonly file: string;
  readonly name?: string;
  readonly isEntry?: boolean;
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
    styles: addresses([
      ...(joined && !joined.isEntry ? [joined.file] : []),
      ...chunks.flatMap((chunk) => chunk.css ?? []),
      ...(isStyle ? [entry.file] : []),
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

/** What the build wrote. Anything else in its folder may be the server's code or data. */
function builtFiles(outDir: string, manifest: Manifest): Set<string> {
  const list = join(outDir, FILE_LIST);
  const listed = statOf(list) && parseData(readText(list));
  const known = new Set([...filesIn(manifest), ...(Array.isArray(listed) ? listed : [])]);
  if (Array.isArray(listed)) return known;
  const present = listFolders([outDir]).flatMap(({ files }) => [...files.keys()]);
  const other = present.find((name) => !known.has(name));
  if (other === undefined) return known;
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

export function builtAssets(outDir: string, base: string): Source {
  const manifest = readManifest(outDir);
  const built = builtFiles(outDir, manifest);
  const own = callerFiles().find((file) => built.has(nameFrom(outDir, file)));
  if (own) {
    fail(
      'INVALID_OPTION',
      `${own} would be public, since it was written to outDir while Vite built there. Give the assets a folder of their own, such as dist/client.`,
    );
  }
  const hashed = hashedFiles(manifest);
  const entries = new Map(
    [...manifest]
      .filter(([, chunk]) => chunk.isEntry && /\.(?:css|[cm]?js)$/.test(chunk.file))
      .map(([name, chunk]) => [name, entryOf(manifest, chunk, base)]),
  );
  const componentStyles = entries.get(COMPONENT_STYLES)?.styles ?? [];
  entries.delete(COMPONENT_STYLES);
  return {
    componentStyles: () => componentStyles,
    entry: (name) =>
      entries.get(name) ??
      fail(
        'UNKNOWN_ASSET',
        `The build has no entry "${name}". ${suggestNames(name, entries.keys())} Entries are listed under input in Vite's config.`,
      ),
    url(name) {
      const chunk = manifest.get(name);
      if (chunk) return addressOf(base, chunk.file);
      const known = [...manifest.keys()].filter((each) => each[0] !== '_');
      return fail(
        'UNKNOWN_ASSET',
        `The build has no file "${name}". ${suggestNames(name, known)} To add a folder of files, use caribou.vite({ assets: folder }).`,
      );
    },
    serve(request, response, path) {
      const name = fileAt(outDir, path);
      if (!name || !built.has(name)) return false;
      sendFile(request, response, join(outDir, name), hashed.has(name));
      return true;
    },
  };
}
