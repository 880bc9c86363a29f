// The application in Vite's module runner. After an edit, the module and all that import it run again.
import type { RequestListener } from 'node:http';
import type { DevEnvironment } from 'vite';
import type { ModuleRunner } from 'vite/module-runner';
import { outdateCache } from '../cache/scope.ts';
import { fail } from '../core/errors.ts';
import { reach } from '../files/import-graph.ts';
import { statOf } from '../files/scan.ts';
import { Intervals } from './intervals.ts';

/** One run of the application's module: what it gave, or why it failed. */
export interface Run {
  readonly listener?: RequestListener;
  readonly close?: () => Promise<unknown>;
  readonly error?: unknown;
}

/** What tells the frameworks apart. */
interface App {
  readonly routing?: RequestListener;
  readonly callback?: () => RequestListener;
  readonly fetch?: unknown;
  ready(): Promise<unknown>;
  close(): Promise<unknown>;
}

function stampOf(file: string): string {
  const stats = statOf(file);
  return `${stats?.ctimeMs} ${stats?.mtimeMs} ${stats?.size}`;
}

export class RunningApp {
  readonly #entry: string;
  readonly #environment: DevEnvironment;
  readonly #runner: ModuleRunner;
  readonly #stamps = new Map<string, string>();
  readonly #intervals = new Intervals();
  #runs = 0;
  /** The latest run. A request waits for it, and so meets no mix of old and new modules. */
  current: Promise<Run> = Promise.resolve({});

  constructor(entry: string, environment: DevEnvironment, runner: ModuleRunner) {
    this.#entry = entry;
    this.#environment = environment;
    this.#runner = runner;
    this.#intervals.noteIn(runner.evaluator);
    const fetchModule = environment.fetchModule.bind(environment);
    environment.fetchModule = async (url, importer, options) => {
      const before = this.#runs;
      const fetched = await fetchModule(url, importer, options);
      // It may have been read before the edit that began the new run.
      if (before !== this.#runs)
        return environment.fetchModule(url, importer, { ...options, cached: false });
      // Vite would run an edited module again for whoever imports it next, and for no one else.
      return { ...fetched, invalidate: false };
    };
  }

  /** Call it before Vite reads a file. */
  noteRead(file: string): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file));
  }

  hasRead(file: string): boolean {
    return this.#stamps.has(file);
  }

  /** The files that changed since they were read. Each change is given once. */
  takeEdited(): string[] {
    const edited = [...this.#stamps].filter(([file, stamp]) => stamp !== stampOf(file));
    for (const [file] of edited) this.#stamps.set(file, stampOf(file));
    return edited.map(([file]) => file);
  }

  /** The modules that threw, or whose imports did. */
  async failedFiles(): Promise<string[]> {
    const modules = [...this.#runner.evaluatedModules.idToModuleMap.values()];
    const failed = modules.map(({ promise, file }) =>
      Promise.race([promise, undefined]).then(
        () => [],
        () => [file],
      ),
    );
    return (await Promise.all(failed)).flat();
  }

  run(edited: readonly string[]): void {
    this.current = this.current.then(async ({ close }) => {
      try {
        // The old run's trouble in closing is no reason to keep its modules.
        await close?.().catch(console.error);
        this.#forget([this.#entry, ...edited, ...(await this.failedFiles())]);
        return await this.#start();
      } catch (error) {
        console.error(error);
        return { error };
      }
    });
  }

  #forget(files: readonly string[]): void {
    this.#runs++;
    outdateCache();
    const { moduleGraph } = this.#environment;
    const { evaluatedModules } = this.#runner;
    const evaluated = (file: string) => [...(evaluatedModules.getModulesByFile(file) ?? [])];
    // Only the runner knows what the views imported, and only the graph what a style sheet did.
    const importersOf = (file: string): string[] =>
      [
        ...evaluated(file).flatMap(({ importers }) =>
          [...importers].map((id) => evaluatedModules.getModuleById(id)),
        ),
        ...[...(moduleGraph.getModulesByFile(file) ?? [])].flatMap(({ importers }) => [
          ...importers,
        ]),
      ].flatMap((importer) => importer?.file ?? []);
    for (const file of files) moduleGraph.onFileChange(file);
    for (const module of reach(files, importersOf).flatMap(evaluated)) {
      this.#intervals.stop(module.id);
      evaluatedModules.invalidateModule(module);
    }
  }

  async #start(): Promise<Run> {
    const { app } = await this.#runner.import<{ app?: App }>(this.#entry);
    if (typeof app === 'function') return { listener: app };
    if (app?.callback) return { listener: app.callback() };
    if (app?.routing) {
      await app.ready();
      return { listener: app.routing, close: () => app.close() };
    }
    if (app?.fetch) {
      const { getRequestListener } = await this.#runner.import('@hono/node-server');
      return { listener: getRequestListener(app.fetch) };
    }
    return fail(
      'INVALID_OPTION',
      `${this.#entry} must export \`app\`: an application of Express, Fastify, Hono or Koa.`,
    );
  }

  async close(): Promise<void> {
    await (await this.current).close?.();
    for (const id of this.#runner.evaluatedModules.idToModuleMap.keys()) this.#intervals.stop(id);
    await this.#runner.close();
  }
}
