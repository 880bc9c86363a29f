import { withResolvers } from '../../promises.ts';
import {
  type Check,
  type Execution,
  failedOutcome,
  type Mode,
  type Outcome,
  type Values,
} from '../check.ts';
import type { Loading } from './protocol.ts';
import { type Run, Thread } from './thread.ts';

const MOST_THREADS = 8;

export type Loaded =
  { readonly file: string; readonly check: Check } | Extract<Loading, { problem: string }>;

/**
 * Runs users' checks off the main thread, so that one which loops, exits or throws from a timer
 * cannot stop the server. They share one thread until it stalls; then a fresh one takes over.
 */
export class Sandbox {
  #files: readonly string[] = [];
  #threads: Thread[] = [];
  #lastId = 0;

  async load(files: readonly string[]): Promise<Loaded[]> {
    const loadings = new Map<string, Loading>();
    const isBroken = (file: string): boolean => 'problem' in (loadings.get(file) ?? {});
    this.#files = files;
    while (this.#files.length) {
      const thread = this.#spawn();
      for (const loading of await thread.loaded) loadings.set(loading.file, loading);
      this.#files = this.#files.filter((file) => !isBroken(file));
      if (!thread.isRetired) break;
    }
    return [...loadings.values()].map((loading) => {
      if ('problem' in loading) return loading;
      const { file, check } = loading;
      return {
        file,
        check: { ...check, start: (values, mode) => this.#start(file, values, mode) },
      };
    });
  }

  #spawn(): Thread {
    const thread = new Thread(this.#files, (run) => this.#assign(run));
    this.#threads.push(thread);
    return thread;
  }

  #assign(run: Run): void {
    const current = this.#threads.at(-1);
    if (current && !current.isRetired) {
      current.start(run);
      return;
    }
    this.#threads = this.#threads.filter((thread) => thread.isBusy);
    if (this.#threads.length < MOST_THREADS) this.#spawn().start(run);
    else
      run.settle(
        failedOutcome(
          run.request.values,
          `Not run: ${MOST_THREADS} threads are stuck in other runs`,
        ),
      );
  }

  #start(file: string, values: Values, mode: Mode): Execution {
    const { promise, resolve } = withResolvers<Outcome>();
    const run: Run = { request: { id: ++this.#lastId, file, values, mode }, settle: resolve };
    this.#assign(run);
    return { outcome: promise, abort: () => run.thread?.abort(run) };
  }
}
