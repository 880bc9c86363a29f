import { laterId } from '../ids.ts';
import type { Result } from '../result.ts';

interface Known {
  readonly mark: string | undefined;
  readonly stored: Promise<string>;
  /** The newest that this process has added. */
  added: string;
}

/** Each host's newest id, read again only when another process may have added one. */
export class NewestIds {
  readonly #read: (host: string) => Promise<string>;
  readonly #known = new Map<string, Known>();

  constructor(read: (host: string) => Promise<string>) {
    this.#read = read;
  }

  note({ host, id }: Result): void {
    const known = this.#known.get(host);
    if (known) known.added = laterId(known.added, id);
  }

  async of(host: string, mark: string | undefined): Promise<string> {
    const old = this.#known.get(host);
    const known = old && old.mark === mark ? old : this.#readAgain(host, mark);
    return laterId(await known.stored, known.added);
  }

  #readAgain(host: string, mark: string | undefined): Known {
    const drop = (): string => {
      if (this.#known.get(host) === known) this.#known.delete(host);
      return '';
    };
    const known: Known = { mark, stored: this.#read(host).catch(drop), added: '' };
    this.#known.set(host, known);
    // With no mark, only runs that start together share an answer.
    if (mark === undefined) void known.stored.then(() => setImmediate(drop));
    return known;
  }
}
