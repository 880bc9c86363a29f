import { listFolders, statOf } from './scan.ts';

/** Whole microseconds, which go on rising from one process to the next. */
export function moment(): number {
  return Math.floor((performance.timeOrigin + performance.now()) * 1000);
}

export function filesIn(folder: string): string[] {
  try {
    return [...(listFolders([folder])[0]?.files.values() ?? [])];
  } catch {
    // It is a file, or cannot be listed just now.
    return [folder];
  }
}

/** Notices changes by looking, and dates them by this process's clock, since a mount's may differ. */
export class Changes {
  readonly #folders: readonly string[];
  readonly #files: Iterable<string>;
  readonly #stamps = new Map<string, string>();
  #listing: string | undefined;
  #changedAt = 0;

  /** `files` may grow, which is no change. */
  constructor(folders: readonly string[], files: Iterable<string>) {
    this.#folders = folders;
    this.#files = files;
  }

  /** When a change was last noticed. Files that `matters` turns down count only by name. */
  look(matters?: (file: string) => boolean): number {
    const listed = this.#folders.flatMap(filesIn);
    const listing = listed.join('\0');
    const files = [...new Set([...listed, ...this.#files])].filter((file) => {
      if (matters && !matters(file)) return false;
      const stats = statOf(file);
      const stamp = `${stats?.ctimeMs} ${stats?.mtimeMs} ${stats?.size}`;
      const known = this.#stamps.get(file) ?? stamp;
      this.#stamps.set(file, stamp);
      return known !== stamp;
    });
    if (files.length || (this.#listing ?? listing) !== listing) this.#changedAt = moment();
    this.#listing = listing;
    return this.#changedAt;
  }
}
