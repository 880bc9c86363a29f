// The application's side of loading: which files it can give, and as which instances.
import { statOf } from '../files/scan.ts';
import { type Attempt, Host, type ImportModule, type Wanted } from './host.ts';
import { HostFiles } from './host-files.ts';

export interface ApplicationOptions {
  readonly importModule?: ImportModule | undefined;
  readonly autoReload?: boolean | undefined;
}

const nativeHost = new Host();
const nativeFiles = new HostFiles();

export class Application {
  readonly #host: Host;
  readonly #files: HostFiles;
  readonly #wasEdited: (file: string) => boolean;

  constructor({ importModule, autoReload }: ApplicationOptions) {
    this.#host = importModule ? new Host(importModule) : nativeHost;
    this.#files = importModule ? new HostFiles() : nativeFiles;
    const viewsLoaded = Date.now() + 1;
    // A lent importer may be newer than the process.
    const started = importModule ? viewsLoaded : performance.timeOrigin;
    this.#wasEdited = (file) => {
      const stats = autoReload ? statOf(file) : undefined;
      if (!stats) return false;
      const existedAtStart = stats.birthtimeMs > 0 && stats.birthtimeMs < started;
      return stats.mtimeMs > (existedAtStart ? started : viewsLoaded);
    };
  }

  /** False if the host cannot load such a file, or would give an old version of it. */
  canLoad(file: string): boolean {
    if (this.#host.refuses(file)) return false;
    return !this.#files.isEdited(file, this.#wasEdited) || this.#files.isCommonJs(file);
  }

  /** Whether an error means that Caribou should run the file in the host's place. */
  isRefusal(error: unknown, file: string): boolean {
    return !this.#files.isCommonJs(file) && this.#host.isRefusal(error);
  }

  load(file: string): Attempt {
    const isCommonJs = this.#files.isCommonJs(file);
    if (isCommonJs) {
      this.#files.forgetEdited(file);
      if (this.#files.isEdited(file, this.#wasEdited)) return this.#host.requireAgain(file);
    }
    const isWrittenAsModule = !isCommonJs && !file.endsWith('.json');
    return this.#host.load({ file, isCommonJs, isWrittenAsModule });
  }

  loadPackage(wanted: Wanted): Attempt {
    return this.#host.load(wanted);
  }

  /** An entry of this copy of Caribou, which a lent importer might run a second time. */
  loadCaribou(file: string): Attempt {
    return nativeHost.load({ file });
  }

  /** Gives the files to watch for it. */
  noteLoaded(file: string): Map<string, Buffer | undefined> {
    return this.#files.noteLoaded(file);
  }
}
