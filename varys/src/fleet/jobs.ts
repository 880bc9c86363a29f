// Has a server test each instance of Push when there is news of its job, from any host.
import { newsIn, newsOf } from '../checks/builtin/push.ts';
import type { Target } from '../checks/target.ts';
import { within } from '../promises.ts';
import { afterReport, afterSpooled, type Job, type Report, type Terms } from '../push/job.ts';
import type { Ledger } from '../push/ledger.ts';
import type { Connection } from '../store/connection.ts';
import { putState, selectStates } from '../store/state.ts';
import type { Workspace } from '../workspace.ts';
import type { Trials } from './trials.ts';

/** With no news, there is still a result this often, for the uptime. */
export const ROUTINE = 60_000;
/** A job is not kept waiting while the causes of its failure are tested. */
const PATIENCE = 2000;
const SPOOLED = 'report ';

export class Jobs {
  readonly #ledger: Ledger;
  /** Where reports wait while PostgreSQL is down. */
  readonly #spool: Connection | undefined;
  readonly #trials: Trials;
  readonly #test: (instance: Target) => Promise<void>;
  readonly #taking = new Map<string, Promise<unknown>>();

  /** `test` never rejects. */
  constructor(
    { ledger, local, shared }: Workspace,
    trials: Trials,
    test: (instance: Target) => Promise<void>,
  ) {
    this.#ledger = ledger;
    this.#spool = local === shared ? undefined : local;
    this.#trials = trials;
    this.#test = test;
  }

  /** Resolves once the report would survive a restart. */
  async report(instance: Target, report: Report): Promise<void> {
    await this.#take(instance, (job) => afterReport(job, report)).catch((error) => {
      if (!this.#spool) throw error;
      const key = `${SPOOLED}${instance.job?.id} ${report.at}`;
      return this.#spool.use((db) => putState(db, key, report));
    });
  }

  /** A job's reports take turns, so that each has its result. */
  #take(instance: Target, next: (job: Job) => Job): Promise<void> {
    const taken = (this.#taking.get(instance.name) ?? Promise.resolve()).then(async () => {
      await this.#ledger.change(instance.job as Terms, next);
      await within(PATIENCE, this.#test(instance), () => {});
    });
    this.#taking.set(
      instance.name,
      taken.catch(() => {}),
    );
    return taken;
  }

  async listen(targets: readonly Target[]): Promise<void> {
    const all = targets.flatMap(({ job }) => job ?? []);
    if (!all.length) return;
    try {
      await this.#ledger.listen(all);
      await this.#emptySpool(targets);
    } catch {
      // The time in which the store fails becomes an outage, and the runs report it.
    }
  }

  async #emptySpool(targets: readonly Target[]): Promise<void> {
    const spooled = (await this.#spool?.use((db) => selectStates<Report>(db, SPOOLED))) ?? [];
    for (const [key, report] of spooled) {
      const instance = targets.find(({ job }) => job && key.includes(job.id));
      if (!instance || !report) continue;
      await this.#take(instance, (job) => afterSpooled(job, report));
      await this.#spool?.use((db) => putState(db, key, undefined));
    }
  }

  testWhereDue(targets: readonly Target[]): void {
    for (const instance of targets) {
      const job = instance.job && this.#ledger.recall(instance.job);
      if (!job || this.#trials.isUnderWay(instance.name)) continue;
      const last = this.#trials.lastOf(instance.name);
      const isRecent = last && Math.abs(Date.now() - Date.parse(last.timestamp)) < ROUTINE;
      if (!isRecent || newsIn(last) !== newsOf(job)) void this.#test(instance);
    }
  }
}
