// The application's side of loading: which files it can give, and as which instances.

import { fileURLToPath } from 'node:url';
import { readFrame } from '../core/stack.ts';
import { isBodyFile, markerAbove } from '../files/find.ts';
import { importsPart, partsBehind } from '../files/import-graph.ts';
import { needsTranslating } from '../files/resolve.ts';
import { statOf } from '../files/scan.ts';
import { PART_LOADER } from '../views/template-file.ts';
import { mayWait, StillLoading } from '../views/waiting.ts';
import { callerFiles, pathOfFrame } from './callers.ts';
import { compiledCopyOf, outDirHolding } from './compiled-copy.ts';
import { type Attempt, Host, type ImportModule, type Wanted } from './host.ts';
import { HostFiles } from './host-files.ts';
import type { Exports } from './namespace.ts';
import { type Split, warnOfSplit } from './split-state.ts';

export interface ApplicationOptions {
  readonly importModule?: ImportModule | undefined;
  readonly autoReload?: boolean | undefined;
  /** True in the commands, where there is no application to share a module with. */
  readonly isAlone?: boolean | undefined;
}

const VITE = /[/\\]node_modules[/\\]vite(?:-node)?[/\\]/;

/** The host gave the same instance of a module as before its edit. */
class NotRenewed extends Error {}

/** A SyntaxError that the code of one of `files` threw, and not a host that was loading its imports. */
function wasThrownBy({ name, stack = '' }: Error, files: readonly string[]): boolean {
  if (name !== 'SyntaxError') return false;
  for (const line of stack.split('\n')) {
    const file = readFrame(line)?.place.file;
    if (!file) continue;
    if (files.includes(pathOfFrame(file))) return true;
    if (/^ +at [\w.]*require/i.test(line) || /[/\\]vite(?:st)?[/\\]/.test(file)) return false;
  }
  return false;
}

const nativeHost = new Host();
const nativeFiles = new HostFiles();

export class Application {
  readonly #host: Host;
  readonly #files: HostFiles;
  readonly #callers = callerFiles();
  readonly #compiledCopies = new Set<string>();
  /** What a lent importer last gave for each file. Vite's gives a new instance after an edit. */
  readonly #lentModules: Map<string, Exports> | undefined;
  readonly #isAlone: boolean;
  readonly #isBehindRunner: boolean;
  readonly #isVite: boolean;
  #environment: Attempt | undefined;
  readonly #wasEdited: (file: string) => boolean;

  constructor({ importModule, autoReload, isAlone = false }: ApplicationOptions) {
    this.#isAlone = isAlone;
    const isUnderVite =
      '__vitest_worker__' in globalThis || this.#callers.some((file) => VITE.test(file));
    this.#isBehindRunner = isUnderVite && !importModule;
    this.#isVite = isUnderVite && !!importModule;
    this.#host = importModule ? new Host(importModule) : nativeHost;
    this.#files = importModule ? new HostFiles() : nativeFiles;
    this.#lentModules = importModule && new Map();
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

  /** The file that the application runs for a source file: itself, or what tsc made of it. */
  fileFor(source: string): string {
    const copy = compiledCopyOf(source, this.#callers);
    // tsc leaves template files behind.
    if (copy && importsPart(source)) return source;
    if (copy && needsTranslating(source)) this.#compiledCopies.add(copy);
    return copy ?? source;
  }

  /** Who runs a file. This reads files, and runs none. */
  runnerOf({ file, asPackage }: Wanted): 'host' | 'caribou' {
    if (asPackage) return 'host';
    if (isBodyFile(file) || this.#host.refuses(file) || this.#hasPartsForCaribou(file))
      return 'caribou';
    if (this.#lentModules?.has(file) && mayWait()) return 'host';
    // The host would give the old version, unless it is `require`, which can be made to forget.
    const isOutdated = this.#files.isEdited(file, this.#wasEdited) && !this.#files.isCommonJs(file);
    return isOutdated ? 'caribou' : 'host';
  }

  /**
   * Hosts fail on a template file each in their own way, unless they were taught to load one. Even
   * then, a view's own template shares its view's state and names only if Caribou runs it.
   */
  #hasPartsForCaribou(file: string): boolean {
    const isTaught = Reflect.get(globalThis, PART_LOADER) === (this.#isVite ? 'vite' : 'node');
    return partsBehind(file).some((part) => !isTaught || !statOf(part) || markerAbove(part));
  }

  /** `import.meta.env`, where Vite runs the application. It may throw `StillLoading`. */
  environment(): unknown {
    if (!this.isLent) return undefined;
    // Without the query, Vitest would leave a file of a package to Node.
    const file = `${fileURLToPath(new URL('vite-env.js', import.meta.url))}?inline`;
    this.#environment ??= this.#host.load({ file });
    try {
      return this.#environment.get().default;
    } catch (error) {
      if (error instanceof StillLoading) throw error;
      // An importer that takes the query for part of the name is not Vite's.
      return undefined;
    }
  }

  /** Whether the application lent its importer, as it does under Vite. */
  get isLent(): boolean {
    return !!this.#lentModules;
  }

  /** Whether the host turned a file down before it ran any of it, so that Caribou can run it. */
  isRefusal(error: unknown, file: string): boolean {
    if (error instanceof NotRenewed) return true;
    if (this.#files.isCommonJs(file) || !this.#host.isRefusal(error)) return false;
    return !wasThrownBy(error as Error, this.#files.reachedFrom(file, this.#wasEdited));
  }

  load(file: string): Attempt {
    const isCommonJs = this.#files.isCommonJs(file);
    const isWrittenAsModule = isCommonJs ? this.#compiledCopies.has(file) : !file.endsWith('.json');
    const wanted = { file, isCommonJs, isWrittenAsModule };
    if (!isCommonJs) return this.#loadCurrent(wanted);
    for (const each of this.#files.forgetEdited(file)) this.#warn(each, 'edited');
    const isEdited = this.#files.isEdited(file, this.#wasEdited);
    return isEdited ? this.#host.requireAgain(wanted) : this.#host.load(wanted);
  }

  #loadCurrent(wanted: Wanted): Attempt {
    const { file } = wanted;
    const attempt = this.#host.load(wanted);
    const given = this.#lentModules;
    if (!given) return attempt;
    const outdated = this.#files.isEdited(file, this.#wasEdited) && given.get(file);
    const get = (): Exports => {
      const exports = attempt.get();
      if (exports === outdated) throw new NotRenewed();
      if (outdated) this.#files.noteRenewed(file);
      given.set(file, exports);
      return exports;
    };
    return { get };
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
    const watched = this.#files.noteLoaded(file);
    for (const each of watched.keys()) this.#checkOrigin(each);
    return watched;
  }

  /** Notes that Caribou runs a module in the host's place. */
  noteRunInstead(file: string): void {
    if (this.#files.mayBeLoaded(file)) this.#warn(file, 'edited');
    else this.#checkOrigin(file);
  }

  #checkOrigin(file: string): void {
    const outDir = needsTranslating(file) && outDirHolding(this.#callers, file);
    if (this.#isBehindRunner) this.#warn(file, 'runner');
    else if (outDir) this.#warn(file, 'bundled');
  }

  #warn(file: string, why: Split): void {
    if (!this.#isAlone) warnOfSplit(file, why);
  }
}
