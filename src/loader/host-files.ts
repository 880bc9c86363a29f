// The host keeps a module, as a rule for good, so this remembers each file as the host was given it.
import { type GraphNode, isSame, nodeOf, reach } from '../files/import-graph.ts';
import { requiredBy } from './require-cache.ts';

/** A file, and the project's files that it imports or required, however deeply. */
export function filesBehind(...files: string[]): string[] {
  return reach(files, (each) => {
    const { imports, isCommonJs } = nodeOf(each);
    return isCommonJs ? requiredBy(each) : imports;
  });
}

export class HostFiles {
  readonly #versions = new Map<string, GraphNode | undefined>();

  /** `wasEdited` tells a file that the host may have loaded in a version that Caribou never saw. */
  note(files: readonly string[], wasEdited?: (file: string) => boolean): this {
    for (const file of files)
      if (!this.#versions.has(file))
        this.#versions.set(file, wasEdited?.(file) ? undefined : nodeOf(file));
    return this;
  }

  /** Those of `files` that have changed. The host also remembers that it could not find an import. */
  edited(files: Iterable<string> = this.#versions.keys()): string[] {
    return [...files].filter((file) => {
      const [given, now] = [this.#versions.get(file), nodeOf(file)];
      return !isSame(given?.bytes, now.bytes) || given?.missing.length !== now.missing.length;
    });
  }
}
