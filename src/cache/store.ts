/** Where `cached` keeps entries. A `Map` will do, and so will most in-memory caches. */
export interface CacheStore {
  get(key: string): unknown;
  set(key: string, entry: { readonly size: number }): unknown;
}

const MOST_BYTES = 16 * 2 ** 20;
/** Roughly what an entry costs beyond its bytes, which also bounds their number. */
const OVERHEAD = 512;

interface Kept {
  readonly key: string;
  readonly entry: { readonly size: number };
  lastUse: number;
}

/** Drops the entries that were used longest ago. */
export class BoundedStore implements CacheStore {
  readonly #byKey = new Map<string, Kept>();
  /** Oldest first. Deleting and setting one key again and again would take time in a map's size. */
  readonly #byUse = new Map<number, Kept>();
  #uses = 0;
  #size = 0;

  get(key: string): unknown {
    const kept = this.#byKey.get(key);
    if (kept) this.#use(kept);
    return kept?.entry;
  }

  set(key: string, entry: { readonly size: number }): void {
    this.#remove(this.#byKey.get(key));
    if (entry.size + 2 * key.length > MOST_BYTES / 4) return;
    const kept = { key, entry, lastUse: 0 };
    this.#byKey.set(key, kept);
    this.#use(kept);
    this.#size += weight(key, entry);
    while (this.#size > MOST_BYTES) this.#remove(this.#byUse.values().next().value);
  }

  #use(kept: Kept): void {
    this.#byUse.delete(kept.lastUse);
    kept.lastUse = ++this.#uses;
    this.#byUse.set(kept.lastUse, kept);
  }

  #remove(kept: Kept | undefined): void {
    if (!kept) return;
    this.#byKey.delete(kept.key);
    this.#byUse.delete(kept.lastUse);
    this.#size -= weight(kept.key, kept.entry);
  }
}

function weight(key: string, { size }: { readonly size: number }): number {
  // An allocator loses a little on each block.
  return size + (size >> 5) + 2 * key.length + OVERHEAD;
}
