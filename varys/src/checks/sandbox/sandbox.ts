import { withResolvers } from '../../promises.ts';
import {
  type Check,
  type Execution,
  failedOutcome,
  type Mode,
  type Outcome,
  type Terms,
  type Values,
} from '../check.ts';
import { endDescendants } from './descendants.ts';
import type { Loading } from './protocol.ts';
import { type Run, Thread } from './thread.ts';

const MOST_THREADS = 16;
const MOST_BLOCKED_EACH = 2;
const RETRY_AFTER = 50;

export type Loaded =
  { readonly file: string; readonly check: Check } | Extract<Loading, { problem: string }>;

/**
 * Runs users' checks off the main thread, so that one which loops, exits or throws from a timer
 * cannot stop the server. One thread serves them all in turn, and a check that would overlap
 * another gets a thread of its own for a while.
 */
export class Sandbox {
  #files: readonly string[] = [];
  #threads: Thread[] = [];
  #lastId = 0;
  #isClosed = false;

  async load(files: readonly string[]): Promise<Loaded[]> {
    const loadings = new Map<string, Loading>();
    const isBroken = (file: string): boolean => 'problem' in (loadings.get(file) ?? {});
    this.#files = files;
    while (this.#files.length) {
      const thread = this.#spawn(this.#files);
      for (const loading of await thread.loaded) loadings.set(loading.file, loading);
      this.#files = this.#files.filter((file) => !isBroken(file));
      if (!thread.isRetired) break;
    }
    return [...loadings.values()].map((loading) => {
      if ('problem' in loading) return loading;
      const { file, check } = loading;
      return {
        file,
        check: { ...check, start: (...args) => this.#start(file, ...args) },
      };
    });
  }

  /** Ends each thread once it has nothing to run. A run that comes late is still served. */
  close(): void {
    this.#isClosed = true;
    for (const thread of this.#threads) {
      if (thread.isBusy) thread.endWhenIdle();
      else thread.stop();
    }
  }

  #spawn(files: readonly string[]): Thread {
    const thread = new Thread(files, (run) => this.#assign(run));
    this.#threads.push(thread);
    return this.#isClosed ? thread.endWhenIdle() : thread;
  }

  /** A thread to run it, or else the threads that are in its way. */
  #threadFor(file: string): Thread | Thread[] {
    const able = this.#threads.filter((thread) => !thread.isRetired && thread.files.includes(file));
    const ready =
      able.find((thread) => thread.lastFile === file) ?? able.find((thread) => !thread.isBusy);
    if (ready) return ready;
    this.#threads = this.#threads.filter((thread) => !thread.hasEnded);
    const blocked = this.#threads.filter((thread) => thread.isRetired && thread.lastFile === file);
    if (blocked.length >= MOST_BLOCKED_EACH) return blocked;
    if (this.#threads.length >= MOST_THREADS) return able[0] ?? this.#threads;
    if (!able.length) return this.#spawn(this.#files);
    return this.#spawn([file]).endWhenIdle();
  }

  #assign(run: Run): void {
    const found = this.#threadFor(run.request.file);
    if (found instanceof Thread) found.start(run);
    else if (found.some((thread) => thread.isRetired && !thread.isStuck))
      setTimeout(() => this.#assign(run), RETRY_AFTER);
    else
      run.settle(
        failedOutcome(run.request.values, 'Not run: earlier runs are still blocking their threads'),
      );
  }

  #start(file: string, values: Values, mode: Mode, { deadline, secrets }: Terms): Execution {
    const { promise, resolve } = withResolvers<Outcome>();
    const run: Run = {
      request: { id: ++this.#lastId, file, values, mode, deadline },
      secrets,
      settle: resolve,
    };
    this.#assign(run);
    const abort = (): void => {
      run.thread?.abort(run);
      process.off('exit', endDescendants).on('exit', endDescendants);
    };
    return { outcome: promise, abort, age: () => run.thread?.ageOf(run) ?? 0 };
  }
}
