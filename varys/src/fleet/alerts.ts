import { newsIn, newsOf } from '../checks/builtin/push.ts';
import type { Target } from '../checks/target.ts';
import { within } from '../promises.ts';
import { isTrouble, type Result } from '../result.ts';
import type { Workspace } from '../workspace.ts';
import { afterResult, afterUnsavedResult } from './alert-rules.ts';
import { nameIn } from './alert-state.ts';
import { isOvertaken, type Look } from './heartbeats.ts';
import { Queues } from './queue/queues.ts';
import { PATIENCE } from './receivers/index.ts';
import { resume, savedIn } from './resume.ts';
import { currentSilences } from './silences.ts';
import { hostIn, hostName, instanceIn, isShared, Watches, watchedName } from './watches.ts';

/** A server has another start to come, and a command may not for long. */
const [SERVER_PATIENCE, COMMAND_PATIENCE] = [2000, 60_000];

/** Turns results, and the passing of time, into notices for the receivers' queues. */
export class Alerts {
  readonly #workspace: Workspace;
  readonly #queues: Queues;
  readonly #watches: Watches;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#queues = new Queues(workspace);
    this.#watches = new Watches(workspace, this.#queues);
  }

  async resume(foreign?: ReadonlySet<string>): Promise<void> {
    await resume(this.#workspace, this.#watches, foreign);
  }

  /** A server can count in its memory while the store fails. */
  async observe(result: Result, isServer: boolean, isBehindCause: boolean): Promise<void> {
    const instance = this.#workspace.targets.find(result.check);
    const watches = instance ? this.#watches.of(watchedName(instance)) : [];
    if (!instance || !watches.length) return;
    const isSilenced =
      isTrouble(result.status) && (isBehindCause || (await this.#silenced())(result.check));
    if (!(await this.#stillHolds(result, instance))) return;
    await Promise.all(
      watches.map((watch) =>
        watch.change((state, isUnsaved = false) => {
          const next = isUnsaved && !isServer ? afterUnsavedResult : afterResult;
          return next(state, result, watch.alert, isSilenced);
        }),
      ),
    );
  }

  /** Whether an alert is open for it, or counts toward one. */
  isTroubled(instance: Target): boolean {
    return this.#watches.of(watchedName(instance)).some(({ state }) => state.troubles > 0);
  }

  async observeHosts({ hosts, verdicts }: Look): Promise<void> {
    const isSilenced = await this.#silenced();
    for (const host of hosts) this.#watches.of(hostName(host));
    for (const verdict of verdicts) {
      const name = hostName(verdict.host);
      for (const watch of this.#watches.of(name)) {
        await watch.change((state) =>
          isOvertaken(verdict, state.last)
            ? state
            : afterResult(state, verdict, watch.alert, isSilenced(name)),
        );
      }
    }
    for (const watch of await this.#watches.troubled('hosts')) {
      // Only a verdict can tell that a host is still silent, so the review is as under a silence.
      if (hosts.has(hostIn(nameIn(watch.key)) ?? '')) await watch.review(async () => true);
      else await this.#watches.retire(watch);
    }
  }

  /**
   * Says what has come due since the last results, except where a newer one `isComing`. An instance
   * that depends on others is not spoken for from an old result: it is returned, if it `isFree`, to be tested.
   */
  async review(
    kind: 'instances' | 'jobs',
    isComing: (name: string) => boolean,
    isFree: (instance: Target) => boolean,
  ): Promise<Set<Target>> {
    let silenced: Promise<(name: string) => boolean> | undefined;
    const due = new Set<Target>();
    for (const watch of await this.#watches.troubled(kind)) {
      const name = instanceIn(nameIn(watch.key));
      const instance = this.#workspace.targets.find(name);
      const isSilenced = async (): Promise<boolean> => {
        silenced ??= this.#silenced();
        return (await silenced)(name);
      };
      if (isComing(name)) await watch.change();
      else if (!instance?.dependsOn) await watch.review(isSilenced);
      else {
        await watch.review(async () => true);
        if (watch.isDue && isFree(instance) && !(await isSilenced())) due.add(instance);
      }
    }
    void this.#queues.publish();
    return due;
  }

  /** How many notices are unsent, whichever process made them. */
  async waiting(): Promise<number> {
    const counts = new Map<string, number>();
    for (const [key, { unsent }] of await savedIn(this.#workspace.local))
      counts.set(key, unsent.length);
    for (const { key, state, isUnsaved } of this.#watches.all)
      if (isUnsaved || isShared(nameIn(key))) counts.set(key, state.unsent.length);
    return [...counts.values()].reduce((sum, count) => sum + count, 0);
  }

  /** Sends what can be sent, waiting for the receivers' pace for up to `patience`. */
  async flush(patience = 0): Promise<void> {
    const until = performance.now() + patience;
    while (await this.#queues.flush(Math.max(0, until - performance.now()))) {
      // A process that found the turn taken has left its notices to this one.
      for (const watch of await this.#watches.troubled('instances')) await watch.change();
    }
  }

  async stop({ isServer }: { isServer: boolean }): Promise<void> {
    if (!isServer) return this.#finish(COMMAND_PATIENCE);
    this.#queues.endIn(SERVER_PATIENCE);
    // A mail may take minutes. It goes on through a reload, under its claim.
    await within(PATIENCE, this.#finish(SERVER_PATIENCE), () => {});
  }

  async #finish(patience: number): Promise<void> {
    await this.flush(patience);
    this.#queues.endIn(0);
    await this.flush();
  }

  /** Another host may have taken a report since. While the store fails, nothing is known of a job. */
  async #stillHolds(result: Result, { job }: Target): Promise<boolean> {
    if (!job) return true;
    const current = await this.#workspace.ledger.read(job).catch(() => undefined);
    return !!current && (!result.info || newsIn(result) === newsOf(current));
  }

  /** Whether each name is silenced now. A host is by its own silence of everything, or this one's. */
  async #silenced(): Promise<(name: string) => boolean> {
    const { runner, targets, store } = this.#workspace;
    const silenceOf = await currentSilences(this.#workspace);
    const rosters = targets.all.some(({ job }) => job) ? await store.rosters().catch(() => []) : [];
    // A job is silenced through any host that has it, unless that host only silenced itself.
    const isSilencedElsewhere = (id: string): boolean =>
      rosters.some(
        ({ host, listings }) =>
          !silenceOf(host) &&
          listings.some(({ name, tags, job }) => job === id && silenceOf(host, name, tags)),
      );
    return (name) => {
      const host = hostIn(name);
      if (host) return !!(silenceOf(host) ?? silenceOf(runner.host));
      const { tags, job } = targets.find(name) ?? {};
      return !!silenceOf(runner.host, name, tags) || (!!job && isSilencedElsewhere(job.id));
    };
  }
}
