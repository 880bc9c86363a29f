// What jobs have reported, and when some server was there to hear them. Hosts share it.
import { horizon } from '../result.ts';
import type { Connection } from '../store/connection.ts';
import type { Database } from '../store/schema.ts';
import { lockingState, putState, selectState, selectStates } from '../store/state.ts';
import { afterListening, afterOutage, type Job, type Terms } from './job.ts';

export const LISTEN_EVERY = 1000;
/** For longer than this, nobody has listened. */
export const LONGEST_GAP = 5000;
const LISTENERS = 'listeners';
const PREFIX = 'job ';

/** By the job's id: who listened for it last. */
type Listeners = Record<string, { readonly host: string; readonly at: number }>;

export class Ledger {
  /** Whether this process takes reports. */
  isListening = false;
  readonly #connection: Connection;
  readonly #host: string;
  readonly #lastSeen = new Map<string, Job>();
  readonly #listenedFor = new WeakSet<Terms>();
  #hasListened = false;

  constructor(connection: Connection, host: string) {
    this.#connection = connection;
    this.#host = host;
  }

  /** As this process last saw it. */
  recall({ id }: Terms): Job | undefined {
    return this.#lastSeen.get(id);
  }

  async read(terms: Terms): Promise<Job> {
    const job = await this.#connection.use((db) => selectState<Job>(db, PREFIX + terms.id));
    return job ? this.#seen(terms, job) : this.change(terms, (same) => same);
  }

  async change(terms: Terms, next: (job: Job) => Job): Promise<Job> {
    const key = PREFIX + terms.id;
    const changed = await this.#locked(async (db) => {
      const job = next((await selectState(db, key)) ?? { reports: 0, since: Date.now() });
      await putState(db, key, job);
      return job;
    });
    return this.#seen(terms, changed);
  }

  /** Notes that this server is there for these jobs. Only this finds a job late, so an outage is always allowed for first. */
  async listen(all: readonly Terms[]): Promise<void> {
    const jobs = await this.#locked(async (db) => {
      const saved = await selectStates<Job>(db, PREFIX);
      const listeners = (await selectState<Listeners>(db, LISTENERS)) ?? {};
      const now = Date.now();
      const latest = Date.parse(horizon(now));
      const found = new Map<Terms, Job>();
      for (const terms of all) {
        const before = saved.get(PREFIX + terms.id);
        let job = before ?? { reports: 0, since: now };
        if (job.since > latest) job = { ...job, since: now };
        const { host, at } = listeners[terms.id] ?? { at: job.since };
        const isRestart = host === this.#host && !this.#hasListened;
        if (isRestart || now - at > LONGEST_GAP) job = afterOutage(job, terms, at, now);
        job = afterListening(job, terms, now, !this.#listenedFor.has(terms));
        if (job !== before) await putState(db, PREFIX + terms.id, job);
        // The host whose clock is ahead must not take the other's notes for old ones.
        if (at <= now || at > latest) listeners[terms.id] = { host: this.#host, at: now };
        found.set(terms, job);
      }
      await putState(db, LISTENERS, listeners);
      return found;
    });
    this.#hasListened = true;
    for (const [terms, job] of jobs) {
      this.#listenedFor.add(terms);
      this.#seen(terms, job);
    }
  }

  #seen({ id }: Terms, job: Job): Job {
    this.#lastSeen.set(id, job);
    return job;
  }

  #locked<T>(work: (db: Database) => Promise<T>): Promise<T> {
    return lockingState(this.#connection, LISTENERS, work);
  }
}
