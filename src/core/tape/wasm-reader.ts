// Reads the tape through assembly/merge.ts. It joins the values, and copies them over in one call.
import { ATTRIBUTE, REPLACEMENTS, VERBATIM } from './escape.ts';
import { MERGE } from './generated/merge.ts';
import { LOOSE, type Site } from './site.ts';
import { checkSize, type Entries, type Run } from './tape.ts';

type Layout =
  | 'STOPS'
  | 'ENTITIES'
  | 'ENTRIES'
  | 'MOST_ENTRIES'
  | 'DATA'
  | 'MOST_CHARACTERS'
  | 'SITES'
  | 'SITES_END'
  | 'LARGEST_SITE'
  | 'OUTPUT'
  | 'OUTPUT_FULL'
  | 'MEMORY_END'
  | 'INTEGER'
  | 'THOUSANDTHS';

interface Exports extends Record<Layout, { readonly value: number }> {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  rewind(): void;
  merge(end: number, output: number): number;
}

declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Exports };
};

/** Node's Buffer has this method, which its types leave out. */
interface Memory extends Buffer<ArrayBuffer> {
  ucs2Write(text: string, offset: number, length: number): number;
}

/** Makes something of merged bytes, which are gone once it returns. */
export type Take<T> = (memory: ArrayBuffer, start: number, size: number) => T;

/** Gives what `take` makes of each megabyte or so. */
export type Merge = <T>(runs: readonly Run[], maxBytes: number, take: Take<T>) => T[];

const PAGE_SIZE = 65_536;
/** A value of this length is copied by itself, since joining it would copy it twice. */
const LONG_VALUE = 400;
const KIND_BITS = 7;

/** Throws on a host that refuses WebAssembly. */
export function wasmReader(NativeBuffer: typeof Buffer): Merge {
  const wasm = new WebAssembly.Instance(new WebAssembly.Module(NativeBuffer.from(MERGE, 'base64')))
    .exports;
  wasm.memory.grow(Math.ceil(wasm.MEMORY_END.value / PAGE_SIZE));
  const { rewind, merge } = wasm;
  const { buffer } = wasm.memory;
  const memory = NativeBuffer.from(buffer) as Memory;
  const words = new Int32Array(buffer);
  const firstWord = wasm.ENTRIES.value >> 2;
  const lastWord = firstWord + 2 * wasm.MOST_ENTRIES.value;
  const [DATA, MOST_CHARACTERS] = [wasm.DATA.value, wasm.MOST_CHARACTERS.value];
  const [OUTPUT, OUTPUT_FULL] = [wasm.OUTPUT.value, wasm.OUTPUT_FULL.value];
  const [INTEGER, THOUSANDTHS] = [wasm.INTEGER.value, wasm.THOUSANDTHS.value];
  writeRules(memory, wasm);
  const sites = new SiteTable(memory, wasm);

  let nextWord = firstWord;
  let dataLength = 0;
  /** The last of the data, which is not copied over yet. */
  let unwritten = '';
  let output = OUTPUT;
  let taken: unknown[] = [];
  let takenSize = 0;
  let limit = 0;
  let take: Take<unknown>;

  function takeOutput(): void {
    takenSize += output - OUTPUT;
    checkSize(takenSize, limit);
    taken.push(take(buffer, OUTPUT, output - OUTPUT));
    output = OUTPUT;
  }

  /** Copies `text` over, as the last of the `length` characters so far. */
  function writeData(text: string, length: number): void {
    if (text !== '') memory.ucs2Write(text, DATA + 2 * (length - text.length), 2 * text.length);
  }

  function mergeNoted(): void {
    writeData(unwritten, dataLength);
    unwritten = '';
    rewind();
    for (;;) {
      output = merge(4 * nextWord, output);
      if (output < OUTPUT_FULL) break;
      takeOutput();
    }
    nextWord = firstWord;
    dataLength = 0;
  }

  function mergeInPieces(text: string, rule: number): void {
    const site = LOOSE[rule] as Site;
    if (site.word < 0) sites.add(site);
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = Math.min(start + MOST_CHARACTERS, text.length);
      if (end < text.length && (text.charCodeAt(end - 1) & 0xfc00) === 0xd800) end--;
      noteEntries([site, text.slice(start, end)], 0, 2);
      mergeNoted();
    }
  }

  /** Notes entries while they are ordinary and fit. Gives the offset of the first that is left. */
  function noteEntries(entries: Entries, start: number, end: number): number {
    let at = start;
    let word = nextWord;
    let length = dataLength;
    let joined = unwritten;
    for (; at < end && word < lastWord; at += 2, word += 2) {
      const address = (entries[at] as Site).word;
      const value = entries[at + 1] as string | number;
      if (address < 0) break;
      if (typeof value === 'string') {
        const size = value.length;
        if (length + size > MOST_CHARACTERS) break;
        words[word] = address;
        words[word + 1] = size;
        if (size > LONG_VALUE) {
          writeData(joined, length);
          writeData(value, length + size);
          joined = '';
        } else if (size > 0) {
          joined += value;
        }
        length += size;
      } else if ((value | 0) === value) {
        words[word] = (address & ~KIND_BITS) | INTEGER;
        words[word + 1] = value;
      } else if (isThousandths(value)) {
        words[word] = (address & ~KIND_BITS) | THOUSANDTHS;
        words[word + 1] = Math.round(value * 1000);
      } else {
        const text = `${value}`;
        if (length + text.length > MOST_CHARACTERS) break;
        words[word] = address;
        words[word + 1] = text.length;
        joined += text;
        length += text.length;
      }
    }
    unwritten = joined;
    nextWord = word;
    dataLength = length;
    return at;
  }

  function mergeRun({ entries, start, end }: Run): void {
    for (let at = noteEntries(entries, start, end); at < end; at = noteEntries(entries, at, end)) {
      const site = entries[at] as Site;
      const text = `${entries[at + 1]}`;
      mergeNoted();
      if (text.length <= MOST_CHARACTERS && (site.word >= 0 || sites.add(site))) continue;
      mergeInPieces(site.before, VERBATIM);
      mergeInPieces(text, site.rule);
      mergeInPieces(site.after, VERBATIM);
      at += 2;
    }
  }

  return <T>(runs: readonly Run[], maxBytes: number, given: Take<T>): T[] => {
    const pieces: T[] = [];
    nextWord = firstWord;
    dataLength = 0;
    output = OUTPUT;
    taken = pieces;
    takenSize = 0;
    limit = maxBytes;
    take = given;
    try {
      for (const run of runs) mergeRun(run);
      mergeNoted();
      takeOutput();
    } finally {
      taken = NOTHING;
      unwritten = '';
    }
    return pieces;
  };
}

const NOTHING: unknown[] = [];

/** Prices and shares. No two decimals this short are the same double, so this one is the shortest. */
function isThousandths(value: number): boolean {
  return Math.abs(value) < 1e6 && Math.round(value * 1000) / 1000 === value;
}

function writeRules(memory: Memory, { STOPS, ENTITIES }: Exports): void {
  for (let rule = VERBATIM; rule <= ATTRIBUTE; rule++) {
    for (const [code, replacement] of (REPLACEMENTS[rule] as string[]).entries()) {
      if (!replacement) continue;
      const entity = ENTITIES.value + 8 * code;
      memory[STOPS.value + 16 * rule + (code & 15)] = code;
      memory[entity + 7] = memory.write(replacement, entity);
    }
  }
}

/** The sites that are encoded in memory. It starts afresh when it is full, so none piles up. */
class SiteTable {
  readonly #memory: Memory;
  readonly #layout: Exports;
  /** Weak, since a compiled site leads to all of its module, which may have been reloaded. */
  #sites: WeakRef<Site>[] = [];
  #next: number;

  constructor(memory: Memory, layout: Exports) {
    this.#memory = memory;
    this.#layout = layout;
    this.#next = layout.SITES.value;
  }

  /** False for one that is too large. No entry may be waiting, since this may drop the others. */
  add(site: Site): boolean {
    const { SITES, SITES_END, LARGEST_SITE } = this.#layout;
    const memory = this.#memory;
    const most = 8 + 3 * site.size;
    if (most > LARGEST_SITE.value) return false;
    if (this.#next + most > SITES_END.value || this.#sites.length === MOST_SITES) {
      for (const each of this.#sites.splice(0)) {
        const known = each.deref();
        if (known) known.word = -1;
      }
      this.#next = SITES.value;
    }
    const start = this.#next;
    const before = memory.write(site.before, start + 8);
    const after = memory.write(site.after, start + 8 + before);
    memory.writeUInt32LE(before, start);
    memory.writeUInt32LE(after, start + 4);
    site.word = start | site.rule;
    this.#next = (start + 8 + before + after + KIND_BITS) & ~KIND_BITS;
    this.#sites.push(new WeakRef(site));
    return true;
  }
}

const MOST_SITES = 8192;
