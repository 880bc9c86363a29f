/** Opaque to a store, but for its size. */
export interface CacheEntry {
  readonly size: number;
  readonly expires: number;
  /** The bytes before, between and after each nonce. */
  readonly pieces: readonly Uint8Array[];
}

/** Where `cached` keeps entries. A `Map` will do, and so will most in-memory caches. */
export interface CacheStore {
  get(key: string): unknown;
  set(key: string, entry: { readonly size: number }): unknown;
}

const MOST_BYTES = 16 * 2 ** 20;
/** Roughly what an entry costs beyond its bytes, which also bounds their number. */
const OVERHEAD = 512;

/** Drops the entries that were used longest ago. */
export class BoundedStore implements CacheStore {
  readonly #entries = new Map<string, { readonly size: number }>();
  #size = 0;

  get(key: string): unknown {
    const entry = this.#entries.get(key);
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry;
  }

  set(key: string, entry: { readonly size: number }): void {
    this.#remove(key);
    if (weight(key, entry) > MOST_BYTES / 4) return;
    this.#entries.set(key, entry);
    this.#size += weight(key, entry);
    if (this.#size <= MOST_BYTES) return;
    // Many at once, since each new iterator of a Map steps over the entries that were deleted.
    for (const oldest of this.#entries.keys()) {
      if (this.#size <= MOST_BYTES * 0.95) break;
      this.#remove(oldest);
    }
  }

  #remove(key: string): void {
    const entry = this.#entries.get(key);
    if (entry) this.#size -= weight(key, entry);
    this.#entries.delete(key);
  }
}

function weight(key: string, { size }: { readonly size: number }): number {
  return size + 2 * key.length + OVERHEAD;
}
