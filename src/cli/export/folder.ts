// The output folder. An export grows in a hidden folder inside it, and moves up once it is whole.
import { createHash, hash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fail } from '../../core/errors.ts';
import { Refusal, readable } from './site.ts';

/** Lists what an export wrote. It is published too, so it holds hashes and no names. */
const MARKER = '.caribou-export';
const WORK = `${MARKER}-`;
const LITTER = /(?:^|\/)(?:\.DS_Store|Thumbs\.db|desktop\.ini)$/;

/** Names that differ only in case or in Unicode form are one name on many disks. */
const folded = (path: string): string => path.normalize().toLowerCase();
const markOf = (path: string): string => hash('sha256', folded(path), 'base64url').slice(0, 16);

interface Entry {
  readonly path: string;
  readonly address: string;
  /** A folder has none. */
  readonly digest: string | undefined;
}

export class Folder {
  readonly counts = { pages: 0, others: 0 };
  readonly #name: string;
  readonly #root: string;
  /** The outermost folder that had to be made. */
  readonly #made: string | undefined;
  readonly #work: string;
  readonly #entries = new Map<string, Entry>();
  #downloads = 0;

  constructor(name: string) {
    this.#name = name;
    this.#root = resolve(name);
    if (!name || fs.statSync(name, { throwIfNoEntry: false })?.isDirectory() === false)
      fail('INVALID_OPTION', `-o ${name} is not a folder. Name a new one, such as out.`);
    this.#made = fs.mkdirSync(this.#root, { recursive: true });
    this.#earlierExport();
    this.#work = fs.mkdtempSync(join(this.#root, WORK));
    for (const part of ['new', 'old']) fs.mkdirSync(join(this.#work, part));
  }

  write(file: string, address: string, content: string | Uint8Array): void {
    if (this.#claim(file, address, hash('sha256', content, 'base64')))
      fs.writeFileSync(this.#staged(file), content, { flag: 'wx' });
  }

  async download(file: string, address: string, body: AsyncIterable<Uint8Array>): Promise<void> {
    const partial = join(this.#work, String(this.#downloads++));
    const digest = createHash('sha256');
    // Opened at once, or the file could appear while a failed export is being removed.
    const stream = fs.createWriteStream(partial, { fd: fs.openSync(partial, 'w') });
    await pipeline(async function* () {
      for await (const chunk of body) {
        digest.update(chunk);
        yield chunk;
      }
    }, stream);
    if (this.#claim(file, address, digest.digest('base64')))
      fs.renameSync(partial, this.#staged(file));
  }

  copy(from: string, file: string, address: string): void {
    if (this.#claim(file, address, this.#entries.get(folded(from))?.digest))
      fs.copyFileSync(this.#staged(from), this.#staged(file));
  }

  /** Puts the new export in place of the earlier one, or else leaves that as it was. */
  publish(): void {
    fs.writeFileSync(this.#staged(MARKER), Array.from(this.#entries.keys(), markOf).join('\n'));
    const moves: [from: string, to: string][] = [];
    const earlier = this.#earlierExport();
    for (const name of earlier) moves.push([join(this.#root, name), join(this.#work, 'old', name)]);
    const replaced = new Set(earlier.map(folded));
    for (const name of fs.readdirSync(this.#staged(''))) {
      const target = join(this.#root, name);
      if (!replaced.has(folded(name)) && fs.lstatSync(target, { throwIfNoEntry: false }))
        this.#refuseToDelete(name);
      moves.push([this.#staged(name), target]);
    }
    const done: typeof moves = [];
    try {
      for (const move of moves) {
        fs.renameSync(...move);
        done.push(move);
      }
    } catch (error) {
      for (const [from, to] of done.reverse()) fs.renameSync(to, from);
      throw error;
    }
  }

  close(): void {
    fs.rmSync(this.#work, { recursive: true, force: true });
    let folder = this.#root;
    while (this.#made && folder.startsWith(this.#made) && !fs.readdirSync(folder).length) {
      fs.rmdirSync(folder);
      folder = dirname(folder);
    }
  }

  #staged(path: string): string {
    return join(this.#work, 'new', path);
  }

  /** Makes the file's folders, and says whether it is still to be written. */
  #claim(file: string, address: string, digest: string | undefined): boolean {
    if (folded(file).startsWith(MARKER)) throw new Refusal('has a name that the export keeps');
    let path = '';
    for (const name of file.split('/')) {
      path += path ? `/${name}` : name;
      const entry = { path, address, digest: path === file ? digest : undefined };
      const other = this.#entries.get(folded(path));
      if (other) {
        refuseClash(entry, other);
        if (path === file) return false;
      } else {
        this.#entries.set(folded(path), entry);
        if (path !== file) fs.mkdirSync(this.#staged(path));
      }
    }
    this.counts[/\.html?$/i.test(file) ? 'pages' : 'others']++;
    return true;
  }

  /** The names in the folder that earlier exports left, also one that was killed. */
  #earlierExport(): string[] {
    const names = fs.readdirSync(this.#root).filter((name) => !LITTER.test(name));
    const isExport = names.includes(MARKER);
    const marks = new Set(
      isExport ? fs.readFileSync(join(this.#root, MARKER), 'utf8').split(/\s+/) : [],
    );
    return names.filter((name) => {
      const path = join(this.#root, name);
      if (name === MARKER || name.startsWith(WORK)) return path !== this.#work;
      if (!isExport && name !== '.git') {
        fail(
          'INVALID_OPTION',
          `${this.#name} holds ${name}, and is not an earlier export. Name a new or empty folder.`,
        );
      }
      if (!marks.has(markOf(name))) return false;
      const isFolder = fs.lstatSync(path).isDirectory();
      for (const inner of isFolder ? fs.readdirSync(path, { recursive: true }) : []) {
        const file = `${name}/${String(inner).replaceAll(sep, '/')}`;
        if (!marks.has(markOf(file)) && !LITTER.test(file)) this.#refuseToDelete(file);
      }
      return true;
    });
  }

  #refuseToDelete(file: string): never {
    return fail(
      'INVALID_OPTION',
      `The export would delete ${join(this.#name, file)}, which no export wrote. Move it away.`,
    );
  }
}

function refuseClash(entry: Entry, other: Entry): void {
  const both = `and ${readable(other.address)}`;
  if (entry.path !== other.path)
    throw new Refusal(`${both} have names that many disks take for one. Spell them the same`);
  if (!entry.digest !== !other.digest)
    throw new Refusal(`${both} need ${entry.path} as both a file and a folder. Rename one`);
  if (entry.digest === other.digest) return;
  const fix = `${entry.address}${other.address}`.includes('?')
    ? 'A static host ignores the query, so move it into the path'
    : 'Redirect one to the other';
  throw new Refusal(`${both} differ, but would both be the file ${entry.path}. ${fix}`);
}
