import { Worker } from 'node:worker_threads';
import { messageOf } from '../../errors.ts';
import { withResolvers } from '../../promises.ts';
import { failedOutcome, type Outcome } from '../check.ts';
import { hideIn } from '../secrets.ts';
import {
  batching,
  type Loading,
  now,
  RETIRED,
  type Reply,
  type Request,
  type WorkerData,
} from './protocol.ts';

const LOAD_DEADLINE = 5000;
const STALL = 500;
const IDLE_LIFE = 5000;
const MOST_SECRETS = 1000;
// A small nursery keeps an idle server small, and a check that leaks ends only its own thread.
const HEAP_LIMITS = { maxYoungGenerationSizeMb: 3, maxOldGenerationSizeMb: 512 };

export interface Run {
  readonly request: Extract<Request, { id: number }>;
  readonly secrets: readonly string[];
  readonly settle: (outcome: Outcome) => void;
  thread?: Thread;
  begunAt?: number | undefined;
}

/** One worker thread, and the runs it was given. */
export class Thread {
  /** What each file gave, in order. It ends early, at a file that hangs or ends the thread. */
  readonly loaded: Promise<Loading[]>;
  /** It takes no more runs, and ends when those it began are over. */
  isRetired = false;
  hasEnded = false;
  #stoppedAt = Infinity;
  readonly files: readonly string[];
  /** The file of the run that it was given last. */
  lastFile: string | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  readonly #worker: Worker;
  readonly #taken = new Int32Array(new SharedArrayBuffer(4));
  readonly #takenAt = new Float64Array(new SharedArrayBuffer(8 * 1024));
  readonly #runs = new Map<number, Run>();
  /** Those of its latest runs, since a check may print or throw after its run. */
  readonly #secrets = new Set<string>();
  readonly #retry: (run: Run) => void;
  readonly #post: (request: Request) => void;
  /** Requests that were sent and, when last looked at, not taken up. */
  #sent: Request[] = [];
  #takenBefore = 0;
  #watchdog: NodeJS.Timeout | undefined;

  /** `retry` is given each run that this thread will never begin. */
  constructor(files: readonly string[], retry: (run: Run) => void) {
    const workerData: WorkerData = { files, taken: this.#taken, takenAt: this.#takenAt };
    // What a check prints must not mix with a result on standard output.
    this.#worker = new Worker(new URL('worker.js', import.meta.url), {
      workerData,
      stdout: true,
      stderr: true,
      resourceLimits: HEAP_LIMITS,
    });
    for (const stream of [this.#worker.stdout, this.#worker.stderr])
      stream
        .setEncoding('utf8')
        .on('data', (text) => process.stderr.write(hideIn(text, this.#secrets)));
    this.#worker.once('exit', () => {
      this.hasEnded = true;
    });
    this.files = files;
    this.#retry = retry;
    this.loaded = this.#listen(files);
    this.#post = batching((requests) => void this.loaded.then(() => this.#deliver(requests)));
  }

  start(run: Run): void {
    for (const secret of run.secrets) {
      this.#secrets.delete(secret);
      this.#secrets.add(secret);
    }
    for (const oldest of this.#secrets) {
      if (this.#secrets.size <= MOST_SECRETS) break;
      this.#secrets.delete(oldest);
    }
    run.thread = this;
    this.lastFile = run.request.file;
    this.#runs.set(run.request.id, run);
    this.#post(run.request);
  }

  /** Milliseconds since the worker took it up, or none while it waits. */
  ageOf(run: Run): number {
    this.#dropTaken();
    return now() - (run.begunAt ?? now());
  }

  abort({ request: { id } }: Run): void {
    if (this.#runs.delete(id) && !this.isRetired) this.#post({ abort: id });
    this.#endIfDone();
  }

  endWhenIdle(): this {
    this.#idleTimer = setTimeout(() => this.isBusy || this.stop(), IDLE_LIFE).unref();
    return this;
  }

  stop(): void {
    this.isRetired = true;
    this.#stoppedAt = Math.min(this.#stoppedAt, now());
    void this.#worker.terminate();
  }

  #listen(files: readonly string[]): Promise<Loading[]> {
    const { promise, resolve } = withResolvers<Loading[]>();
    const loadings: Loading[] = [];
    const giveUp = (problem: string): void => {
      const file = files[loadings.length];
      if (file) loadings.push({ file, problem });
      clearTimeout(timer);
      resolve(loadings);
      if (!file) this.#retire();
      for (const run of this.#runs.values())
        run.settle(failedOutcome(run.request.values, `The check's thread failed: ${problem}`));
      this.#runs.clear();
      this.stop();
    };
    const timer = setTimeout(giveUp, LOAD_DEADLINE, 'it took more than 5 s to load');
    this.#worker.on('error', (error) => giveUp(messageOf(error)));
    this.#worker.on('exit', (code) =>
      this.isRetired && !this.#runs.size ? undefined : giveUp(`it called process.exit(${code})`),
    );
    this.#worker.on('message', (replies: Reply[]) => {
      for (const reply of replies) {
        if ('id' in reply) {
          this.#runs.get(reply.id)?.settle(reply.outcome);
          this.#runs.delete(reply.id);
        } else if (loadings.push(reply) < files.length) {
          timer.refresh();
        } else {
          clearTimeout(timer);
          resolve(loadings);
        }
      }
      this.#endIfDone();
    });
    return promise;
  }

  #deliver(requests: readonly Request[]): void {
    if (this.isRetired) {
      this.#handBack(requests);
      return;
    }
    this.#sent.push(...requests);
    this.#worker.postMessage(requests);
    this.#watchdog ??= this.#watch();
  }

  /** A thread that takes up nothing for a while is stuck in some check's loop. */
  #watch(): NodeJS.Timeout {
    const before = this.#takenBefore;
    return setTimeout(() => {
      this.#dropTaken();
      this.#watchdog = undefined;
      if (!this.#sent.length) return;
      if (this.#takenBefore !== before) this.#watchdog = this.#watch();
      else this.#retire();
    }, STALL).unref();
  }

  #dropTaken(taken = Atomics.load(this.#taken, 0)): void {
    if (taken === RETIRED) return;
    const progress = (taken - this.#takenBefore) & 0x3fffffff;
    this.#sent.splice(0, progress).forEach((request, index) => {
      const run = 'id' in request && this.#runs.get(request.id);
      if (run) run.begunAt = this.#takenAt[(this.#takenBefore + index) % this.#takenAt.length];
    });
    this.#takenBefore = taken;
  }

  #retire(): void {
    if (this.isRetired) return;
    this.isRetired = true;
    clearTimeout(this.#watchdog);
    this.#dropTaken(Atomics.exchange(this.#taken, 0, RETIRED));
    this.#handBack(this.#sent.splice(0));
  }

  #handBack(requests: readonly Request[]): void {
    for (const request of requests) {
      const run = 'id' in request && this.#runs.get(request.id);
      if (!run) continue;
      this.#runs.delete(run.request.id);
      this.#retry(run);
    }
    this.#endIfDone();
  }

  #endIfDone(): void {
    if (this.isBusy) return;
    if (this.isRetired) this.stop();
    else this.#idleTimer?.refresh();
  }

  /** It was told to end and cannot, as in an `execSync` that hangs. */
  get isStuck(): boolean {
    return now() - this.#stoppedAt > STALL;
  }

  get isBusy(): boolean {
    return this.#runs.size > 0;
  }
}
