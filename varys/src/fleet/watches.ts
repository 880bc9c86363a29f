// Every alert's watch on every instance and host.
import { isChosenBy, type Target } from '../checks/target.ts';
import { stateKeys } from '../store/state.ts';
import type { Workspace } from '../workspace.ts';
import { type Rules, retired } from './alert-rules.ts';
import { keyOf, nameIn } from './alert-state.ts';
import { HEARTBEAT } from './heartbeats.ts';
import type { Queues } from './queue/queues.ts';
import { isSameReceiver } from './receivers/index.ts';
import { Watch } from './watch.ts';

/** Before a host's name, where an instance's would stand. No instance has a colon in its name. */
const HOST = 'host:';

export function hostName(host: string): string {
  return HOST + encodeURIComponent(host);
}

export function hostIn(name: string): string | undefined {
  return name.startsWith(HOST) ? decodeURIComponent(name.slice(HOST.length)) : undefined;
}

/** Hosts that have one job share its watches, so the name of those says which job it is. */
export function watchedName({ name, job }: Target): string {
  return job ? `job:${job.id}:${name}` : name;
}

export function instanceIn(name: string): string {
  return name.replace(/^job:\w+:/, '');
}

type Kind = 'instances' | 'jobs' | 'hosts';

function kindOf(name: string): Kind {
  if (hostIn(name)) return 'hosts';
  return name === instanceIn(name) ? 'instances' : 'jobs';
}

/** Whether its state is in the store that hosts share, so that of several watchers only one tells. */
export function isShared(name: string): boolean {
  return kindOf(name) !== 'instances';
}

/** Two alerts that choose one instance for one receiver say once what either would say. */
function combined(one: Rules, other: Rules): Rules {
  const repeats = [one.repeat, other.repeat].filter((repeat) => repeat !== undefined);
  const repeat = repeats.length ? Math.min(...repeats) : undefined;
  const recover_after = Math.min(one.recover_after, other.recover_after);
  return { ...one, warnings: one.warnings || other.warnings, repeat, recover_after };
}

/** A cause holds back its dependents' alerts, so whoever would hear those hears of its failure. */
function rulesByInstance({ targets, alerts }: Workspace): [Target, Rules[]][] {
  const instances = targets.all.filter(({ isInstance }) => isInstance);
  const causes = alerts.map(({ tags }) =>
    targets.causesOf(instances.filter((each) => isChosenBy(each, tags))),
  );
  return instances.map((instance) => {
    const chosen = alerts.filter(({ tags }) => isChosenBy(instance, tags));
    const behind = alerts.filter(
      (alert, index) =>
        causes[index]?.has(instance) && !chosen.some((each) => isSameReceiver(each, alert)),
    );
    // A job's next report may be days away, and its dependents are held from the first bad one.
    const isUrgent = instance.job && causes.some((each) => each.has(instance));
    const own = {
      instanceTags: instance.tags,
      isOfJob: !!instance.job,
      ...(isUrgent && { after: 1 }),
    };
    const all = [...chosen, ...behind.map((alert) => ({ ...alert, warnings: false }))];
    return [instance, all.map((alert) => ({ ...alert, ...own }))];
  });
}

export class Watches {
  readonly all: Watch[] = [];
  readonly #workspace: Workspace;
  readonly #queues: Queues;
  readonly #byName = new Map<string, Watch[]>();

  constructor(workspace: Workspace, queues: Queues) {
    this.#workspace = workspace;
    this.#queues = queues;
    for (const [instance, rules] of rulesByInstance(workspace))
      this.#watch(watchedName(instance), rules);
  }

  /** A host's are made when they are first asked for. Its silence has already lasted, so no count adds to it. */
  of(name: string): Watch[] {
    const known = this.#byName.get(name);
    const host = hostIn(name);
    if (known || !host || host === this.#workspace.runner.host) return known ?? [];
    const alerts = this.#workspace.alerts.filter((alert) => alert.silent_hosts);
    return this.#watch(
      name,
      alerts.map((alert) => ({ ...alert, after: 1, recover_after: 1 })),
    );
  }

  add(alert: Rules, key: string): Watch {
    const { local, shared, runner } = this.#workspace;
    const isOfAll = isShared(nameIn(key));
    const queue = this.#queues.for(alert, isOfAll);
    const watch = new Watch(alert, key, {
      connection: isOfAll ? shared : local,
      host: runner.host,
      onUnsent: (unsent) => queue.add(unsent),
    });
    this.all.push(watch);
    return watch;
  }

  /** Those of a kind that are not quiet, whichever process saw the trouble. */
  async troubled(kind: Kind): Promise<Watch[]> {
    const { local, shared } = this.#workspace;
    const chosen = this.all.filter(({ key }) => kindOf(nameIn(key)) === kind);
    if (!chosen.length) return [];
    const connection = kind === 'instances' ? local : shared;
    const saved = new Set(await stateKeys(connection, 'alert ').catch(() => []));
    return chosen.filter(({ key, isUnsaved }) => isUnsaved || saved.has(key));
  }

  /** No result will come to this watch, so its alert is ended now. */
  async retire(watch: Watch): Promise<void> {
    const name = nameIn(watch.key);
    const host = hostIn(name);
    await watch.change((state) =>
      retired(state, host ?? this.#workspace.runner.host, host ? HEARTBEAT : instanceIn(name)),
    );
  }

  #watch(name: string, alerts: readonly Rules[]): Watch[] {
    const watches: Watch[] = [];
    for (const alert of alerts) {
      const key = keyOf(name, alert);
      // Alerts that differ only in their headers or format are different receivers.
      const twins = watches.filter((watch) => watch.key.startsWith(key));
      if (twins.some((twin) => isSameReceiver(twin.alert, alert))) continue;
      const same = alerts.filter(
        (each) => keyOf(name, each) === key && isSameReceiver(each, alert),
      );
      watches.push(this.add(same.reduce(combined), twins.length ? `${key}+${twins.length}` : key));
    }
    this.#byName.set(name, watches);
    return watches;
  }
}
