import { isChosenBy, type Target } from '../checks/target.ts';
import { messageOf, warn } from '../errors.ts';
import type { Result } from '../result.ts';
import type { Workspace } from '../workspace.ts';
import { Watch } from './watch.ts';

const PRUNE_EVERY = 3_600_000;

/** Tests instances as they are configured, and acts on the results: alerts and retention. */
export class Agent {
  readonly #workspace: Workspace;
  readonly #watches = new Map<Target, Watch[]>();
  readonly #running = new Set<Promise<unknown>>();
  readonly #stops: (() => void)[] = [];

  constructor(workspace: Workspace, instances: readonly Target[]) {
    this.#workspace = workspace;
    for (const instance of instances) {
      const alerts = workspace.alerts.filter(({ tags }) => isChosenBy(instance, tags));
      const watches = alerts.map((alert) => new Watch(alert, instance.name, workspace.local));
      this.#watches.set(instance, watches);
      // Whatever an earlier process could not send.
      for (const watch of watches) void watch.send();
    }
  }

  async test(instance: Target): Promise<Result> {
    const { result } = await this.#workspace.runner.run(instance, instance.fixed, 'test');
    for (const watch of this.#watches.get(instance) ?? []) await watch.observe(result);
    return result;
  }

  /** Only this host's results: another agent may keep its own for longer. */
  async prune(): Promise<void> {
    const { retention, runner, store } = this.#workspace;
    if (retention)
      await store
        .prune(runner.host, new Date(Date.now() - retention))
        .catch((error) => warn(messageOf(error)));
  }

  startSchedules(): void {
    for (const instance of this.#watches.keys()) {
      const stop = instance.schedule?.start(() => this.#track(this.#testOnSchedule(instance)));
      if (stop) this.#stops.push(stop);
    }
    const timer = setInterval(
      () => this.prune(),
      Math.min(PRUNE_EVERY, Math.max(1000, this.#workspace.retention ?? PRUNE_EVERY)),
    );
    this.#stops.push(() => clearInterval(timer));
    void this.prune();
  }

  /** Waits for runs and alerts that are under way. */
  async stop(): Promise<void> {
    for (const stop of this.#stops) stop();
    await Promise.all(this.#running);
    await Promise.all([...this.#watches.values()].flat().map((watch) => watch.stop()));
  }

  async #testOnSchedule(instance: Target): Promise<void> {
    const problem = await this.test(instance).then(({ store_error }) => store_error, messageOf);
    if (problem) warn(`a result of ${instance.name} was not kept. ${problem}`);
  }

  async #track(work: Promise<void>): Promise<void> {
    this.#running.add(work);
    await work;
    this.#running.delete(work);
  }
}
