// The application's side of loading: which files it can give, and as which instances.
import { fileURLToPath } from 'node:url';
import { fail } from '../core/errors.ts';
import { isBodyFile, isStyleSheet } from '../files/find.ts';
import { importsPart, partsBehind } from '../files/import-graph.ts';
import { isInstalled, needsTranslating } from '../files/resolve.ts';
import { statOf } from '../files/scan.ts';
import { allowStandIns, standInFor } from '../hooks/style-sheets.ts';
import { PART_LOADER } from '../views/template-file.ts';
import { StillLoading } from '../views/waiting.ts';
import { callerFiles } from './callers.ts';
import { compiledCopyOf } from './compiled-copy.ts';
import { type Attempt, askHost, type ImportModule, type Wanted } from './host.ts';
import { filesBehind, HostFiles } from './host-files.ts';
import type { Exports } from './namespace.ts';
import { refuseSplit } from './split-state.ts';

export interface ApplicationOptions {
  readonly importModule?: ImportModule | undefined;
  readonly autoReload?: boolean | undefined;
  /** True in the commands, where there is no application to share a module with. */
  readonly isAlone?: boolean | undefined;
}

const VITE = /[/\\]node_modules[/\\]vite(?:-node)?[/\\]/;

const nodeFiles = new HostFiles();

function failStale(file: string): never {
  return fail(
    'STALE_MODULE',
    `${file} was edited, but the application still runs the old version. Restart it. \`node --watch\` and \`tsx watch\` do that after each edit.`,
  );
}

export class Application {
  readonly #options: ApplicationOptions;
  readonly #callers = callerFiles();
  readonly #startedAt = Date.now() + 1;
  readonly #compiledCopies = new Set<string>();
  /** What Vite last gave for each file, and from which sources. It gives a new instance after an edit. */
  readonly #fromVite = new Map<string, { exports: unknown; files: HostFiles }>();
  readonly #isUnderVite: boolean;
  /** Whether Vite runs the application, and has been lent to the views. */
  readonly isVite: boolean;
  #environment: Attempt | undefined;

  constructor(options: ApplicationOptions) {
    const { importModule, isAlone } = options;
    this.#options = options;
    this.#isUnderVite =
      '__vitest_worker__' in globalThis || this.#callers.some((file) => VITE.test(file));
    this.isVite =
      !!importModule && (this.#isUnderVite || isAlone || `${importModule}`.includes('__vite_'));
    if (isAlone) allowStandIns();
  }

  /** The file that the application runs for a source file: itself, or what tsc made of it. */
  fileFor(source: string): string {
    const copy = compiledCopyOf(source, this.#callers);
    // tsc leaves template files behind.
    if (copy && importsPart(source)) return source;
    if (copy && needsTranslating(source)) this.#compiledCopies.add(copy);
    return copy ?? source;
  }

  /** Whether Caribou runs a file. A host that was not taught parts cannot, so there is no second copy. */
  leavesToCaribou({ file, asPackage }: Wanted): boolean {
    if (asPackage) return false;
    const isTaught = Reflect.get(globalThis, PART_LOADER) === (this.isVite ? 'vite' : 'node');
    return isBodyFile(file) || partsBehind(file).some((part) => !isTaught || !statOf(part));
  }

  /** `import.meta.env`, where Vite runs the application. It may throw `StillLoading`. */
  environment(): unknown {
    if (!this.isVite) return undefined;
    // Without the query, Vitest would leave a file of a package to Node.
    const file = `${fileURLToPath(new URL('vite-env.js', import.meta.url))}?inline`;
    this.#environment ??= askHost({ file }, this.#options.importModule);
    try {
      return this.#environment.get().default;
    } catch (error) {
      if (error instanceof StillLoading) throw error;
      // An importer that takes the query for part of the name is not Vite's.
      return undefined;
    }
  }

  /** Asks the host for a module. `files` are those of the project that it is made from. */
  load({ file, asPackage }: Wanted, files: readonly string[]): Attempt {
    const { importModule, autoReload, isAlone } = this.#options;
    if (!this.isVite && isStyleSheet(file)) {
      const exports = { default: standInFor(file) };
      return { get: () => exports };
    }
    if (asPackage) return askHost({ file, asPackage }, importModule);
    if (!isAlone) refuseSplit(files, this.#callers, this.#isUnderVite && !importModule);
    if (importModule && this.isVite) return this.#loadFromVite(file, files, importModule);
    files.filter(isStyleSheet).forEach(standInFor);
    const modules = files.filter((each) => !isStyleSheet(each));
    const [edited] = nodeFiles.note(modules, (each) => this.#wasEdited(each)).edited(modules);
    if (edited && autoReload && process.env.NODE_ENV !== 'production') failStale(edited);
    const isCompiled = this.#compiledCopies.has(file);
    const attempt = askHost({ file, isCompiled }, importModule, files);
    // What CommonJS requires is known only once it has run.
    nodeFiles.note(filesBehind(file).filter((each) => !isStyleSheet(each)));
    return attempt;
  }

  /** Vite hears of an edit a moment after Caribou may have seen it. */
  #loadFromVite(file: string, sources: readonly string[], lent: ImportModule): Attempt {
    const last = this.#fromVite.get(file);
    // Only a CSS module's edit changes what a module exports.
    const files = new HostFiles().note(
      sources.filter((each) => !isStyleSheet(each) || each.includes('.module.')),
    );
    const [edited] = last?.files.edited() ?? [];
    return askHost({ file }, async () => {
      let exports = await lent(file);
      for (let tries = 0; edited && exports === last?.exports; tries++) {
        if (tries === 50) failStale(edited);
        await new Promise((resolve) => setTimeout(resolve, 20));
        exports = await lent(file);
      }
      this.#fromVite.set(file, { exports, files });
      return exports as Exports;
    });
  }

  /** Whether the application imported a file at its start, and it has been edited since. */
  #wasEdited(file: string): boolean {
    const { birthtimeMs = 0, mtimeMs = 0 } = statOf(file) ?? {};
    const existedAtStart = birthtimeMs > 0 && birthtimeMs < performance.timeOrigin;
    const since = existedAtStart ? performance.timeOrigin : this.#startedAt;
    if (mtimeMs <= since || mtimeMs > Date.now() + 1) return false;
    const entries = [...this.#callers, process.argv[1] ?? ''].filter((each) => !isInstalled(each));
    return filesBehind(...entries).includes(file);
  }
}
