import type { Target } from '../checks/target.ts';
import { messageOf, warn } from '../errors.ts';
import { LISTEN_EVERY } from '../push/ledger.ts';
import type { Result } from '../result.ts';
import { endRetiredOutages } from '../uptime/retirement.ts';
import type { Workspace } from '../workspace.ts';
import { Alerts } from './alerts.ts';
import { ownRoster } from './configured.ts';
import { Heartbeats } from './heartbeats.ts';
import { Jobs, ROUTINE } from './jobs.ts';
import { applyRetention } from './retention.ts';
import { publishWindows } from './silences.ts';
import { Timetable } from './timetable.ts';
import { Trials } from './trials.ts';

const PRUNE_EVERY = 3_600_000;
const PUBLISH_EVERY = 5000;
const REVIEW_EVERY = 1000;
const LOOK_EVERY = 2000;
const COPY_SILENCES_EVERY = 60_000;
const CALLED_OFF = new Error('Its schedule ended while it waited for its turn');

function heartbeatsFor(workspace: Workspace): Heartbeats | undefined {
  return workspace.alerts.some((alert) => alert.silent_hosts)
    ? new Heartbeats(workspace)
    : undefined;
}

/** Tests instances as they are configured, and acts on the results: alerts and retention. */
export class Agent {
  #workspace: Workspace;
  alerts: Alerts;
  readonly jobs: Jobs;
  #heartbeats: Heartbeats | undefined;
  readonly #trials = new Trials({
    find: (name) => this.#workspace.targets.find(name),
    unattended: (instance) =>
      [...this.#workspace.targets.causesOf([instance])]
        .filter(({ schedule, job }) => !this.#isServer || !(schedule || job))
        .flatMap((cause) => (this.alerts.isTroubled(cause) ? cause.name : [])),
    run: (instance, onTurn) => this.#run(instance, onTurn),
    observe: (result, isBehindCause) => this.#observe(result, isBehindCause),
  });
  readonly #timetable = new Timetable((instance, onTurn) => this.#testUnasked(instance, onTurn));
  /** Set while the alerts are being replaced, and until they have heard the results of that time. */
  #handover: Promise<void> | undefined;
  #pruning: NodeJS.Timeout | undefined;
  #isServer = false;
  #isPublished = false;
  /** The work under way that uses the alerts. */
  readonly #running = new Set<Promise<unknown>>();
  readonly #stops: (() => void)[] = [];

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.alerts = new Alerts(workspace);
    this.jobs = new Jobs(workspace, this.#trials, (each) => this.#testUnasked(each));
    this.#heartbeats = heartbeatsFor(workspace);
  }

  /** Puts the configuration into effect, before any test. */
  async start({ isServer }: { isServer: boolean }): Promise<void> {
    this.#isServer = isServer;
    this.#workspace.ledger.isListening = isServer;
    if (isServer) await this.#heartbeats?.startAfresh();
    // A job may report meanwhile.
    await this.#inTurn(() => this.#begin());
  }

  /** Goes over to a new configuration on the same store, with no pause in the schedules. */
  reconfigure(workspace: Workspace): Promise<void> {
    this.#workspace = workspace;
    this.#schedule();
    return this.#inTurn(async () => {
      await Promise.allSettled(this.#running);
      // The new alerts take up what the old ones saved, so those must have stopped.
      await this.alerts.stop({ isServer: true });
      this.alerts = new Alerts(workspace);
      this.#heartbeats = heartbeatsFor(workspace);
      this.#isPublished = false;
      await this.#begin();
    });
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const turn = (this.#handover ?? Promise.resolve())
      .then(work)
      .catch((error) => warn(messageOf(error)))
      .then(() => {
        if (this.#handover === turn) this.#handover = undefined;
      });
    this.#handover = turn;
    return turn;
  }

  async #begin(): Promise<void> {
    for (const doubt of this.#workspace.doubts) warn(doubt);
    await this.#takeEffect();
    if (!this.#isPublished) await this.alerts.resume();
  }

  /** Tells every dashboard what this host tests, and ends the alerts that it no longer has. */
  async #takeEffect(): Promise<void> {
    const { store, runner } = this.#workspace;
    const own = !this.#isPublished && ownRoster(this.#workspace);
    if (!own) return;
    try {
      const rosters = (await store.rosters()).filter(({ host }) => host === own.host);
      const last = rosters.find(({ source }) => source === own.source);
      // Publishing retires the runs made by hand so far, which cron should not do each minute.
      if (this.#isServer || JSON.stringify(last?.listings) !== JSON.stringify(own.listings)) {
        await store.publish({ ...own, newestId: await store.newestId(runner.host) });
        await endRetiredOutages(this.#workspace, last);
      }
      await publishWindows(this.#workspace);
      this.#isPublished = true;
      const foreign = rosters.flatMap((roster) => (roster === last ? [] : roster.listings));
      await this.alerts.resume(new Set(foreign.map(({ name }) => name)));
    } catch {
      // The runs report a store that fails, and a server tries this again.
    }
  }

  test(instance: Target, onTurn?: () => void): Promise<Result> {
    return this.#trials.test(instance, onTurn);
  }

  async #run(instance: Target, onTurn?: () => void): Promise<Result> {
    // A job needs no schedule, so its results say for themselves when the next is overdue.
    const promise = this.#isServer && instance.job ? 2 * ROUTINE + instance.deadline : undefined;
    const target = { ...instance, staleAfter: instance.staleAfter ?? promise };
    return (await this.#workspace.runner.run(target, instance.fixed, 'test', onTurn)).result;
  }

  async #observe(result: Result, isBehindCause: boolean): Promise<void> {
    const observe = (): Promise<void> => this.alerts.observe(result, this.#isServer, isBehindCause);
    if (this.#handover) void this.#inTurn(observe);
    else await this.#track(observe());
  }

  /** Sends what time alone brings about, and tests what no cause holds back any more. Says whether it began a test. */
  async review(kind: 'instances' | 'jobs'): Promise<boolean> {
    const trials = this.#trials;
    // A command leaves alone an instance whose causes it was not asked to test.
    const isFree = ({ dependsOn = [] }: Target): boolean =>
      !dependsOn.some((name) => trials.isFailing(name)) &&
      (this.#isServer || dependsOn.some((name) => trials.lastOf(name)));
    const due = await this.alerts.review(kind, (name) => trials.isUnderWay(name), isFree);
    for (const instance of due) void this.#testUnasked(instance);
    return due.size > 0;
  }

  /** Does at once what a server's reviews do in turn. Each round may free one more link of a chain. */
  async reviewAll(): Promise<void> {
    for (let left = this.#workspace.targets.all.length; left > 0; left--) {
      await this.#trials.settled();
      if (![await this.review('instances'), await this.review('jobs')].includes(true)) return;
    }
  }

  async listenForJobs(): Promise<void> {
    await this.jobs.listen(this.#workspace.targets.all);
    this.jobs.testWhereDue(this.#workspace.targets.all);
  }

  async lookForSilentHosts(): Promise<void> {
    const look = await this.#heartbeats?.look(this.#isServer);
    if (look) await this.alerts.observeHosts(look);
  }

  prune(): Promise<void> {
    return applyRetention(this.#workspace);
  }

  startSchedules(): void {
    this.#schedule();
    this.#stops.push(() => clearInterval(this.#pruning));
    this.#every(PUBLISH_EVERY, () => this.#takeEffect());
    this.#every(REVIEW_EVERY, () => this.review('instances'));
    // Apart, since it may have to wait for PostgreSQL.
    this.#every(REVIEW_EVERY, () => this.review('jobs'));
    // Reports are taken during a reload too, so that is no outage.
    this.#every(LISTEN_EVERY, () => this.listenForJobs(), true);
    void this.#track(this.listenForJobs());
    this.#every(LOOK_EVERY, () => this.lookForSilentHosts());
    // Those that other hosts make for this one must be known before the store goes down.
    this.#every(COPY_SILENCES_EVERY, async () => {
      if (this.#workspace.alerts.length) await this.#workspace.silences.all();
    });
  }

  get isOnSchedule(): boolean {
    return !!this.#pruning && this.#timetable.isOnTime;
  }

  #schedule(): void {
    const { targets, retention = Infinity } = this.#workspace;
    this.#timetable.set(targets.all);
    clearInterval(this.#pruning);
    // Often enough that the wait is not taken for a leap of the clock.
    this.#pruning = setInterval(
      () => this.prune(),
      Math.min(PRUNE_EVERY, Math.max(1000, retention / 4)),
    );
    void this.prune();
  }

  /** Waits for runs and alerts that are under way. */
  async stop(): Promise<void> {
    for (const stop of this.#stops) stop();
    await this.#timetable.stop();
    await Promise.all(this.#running);
    await this.#trials.settled();
    await this.#handover;
    await this.alerts.stop({ isServer: this.#isServer });
    await this.#workspace.silences.close();
  }

  /** A turn that is due while the last is unfinished is skipped. */
  #every(interval: number, work: () => Promise<unknown>, duringReload = false): void {
    let isBusy = false;
    const timer = setInterval(async () => {
      if (isBusy || (this.#handover && !duringReload)) return;
      isBusy = true;
      await this.#track(work().catch((error) => warn(messageOf(error))));
      isBusy = false;
    }, interval);
    this.#stops.push(() => clearInterval(timer));
  }

  async #testUnasked(instance: Target, onTurn = () => true): Promise<void> {
    const problem = await this.test(instance, () => {
      if (!onTurn()) throw CALLED_OFF;
    }).then(
      ({ store_error }) => store_error,
      (error) => error !== CALLED_OFF && messageOf(error),
    );
    if (problem) warn(`a result of ${instance.name} was not kept. ${problem}`);
  }

  async #track(work: Promise<unknown>): Promise<void> {
    this.#running.add(work);
    await work.finally(() => this.#running.delete(work));
  }
}
