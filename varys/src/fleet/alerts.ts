import { isChosenBy } from '../checks/target.ts';
import type { Alert } from '../config/schema.ts';
import { warn } from '../errors.ts';
import { isFailure, type Result } from '../result.ts';
import { stateKeys } from '../store/state.ts';
import type { Workspace } from '../workspace.ts';
import { retired } from './alert-rules.ts';
import { type AlertState, isKeyFor, keyOf, merged, nameIn, savedStates } from './alert-state.ts';
import { HEARTBEAT, type Look } from './heartbeats.ts';
import { identityOf, isSameReceiver } from './receivers/index.ts';
import { currentSilences } from './silences.ts';
import { Watch } from './watch.ts';

/** Before a host's name, where an instance's would stand. No instance has a colon in its name. */
const HOST = 'host:';

function hostName(host: string): string {
  return HOST + encodeURIComponent(host);
}

function hostIn(name: string): string | undefined {
  return name.startsWith(HOST) ? decodeURIComponent(name.slice(HOST.length)) : undefined;
}

/** Two alerts that choose one instance for one receiver say once what either would say. */
function combined(one: Alert, other: Alert): Alert {
  const repeats = [one.repeat, other.repeat].filter((repeat) => repeat !== undefined);
  const repeat = repeats.length ? Math.min(...repeats) : undefined;
  return { ...one, warnings: one.warnings || other.warnings, repeat };
}

/** Every alert's watch on every instance and host, and what earlier configurations left unfinished. */
export class Alerts {
  readonly #workspace: Workspace;
  readonly #byName = new Map<string, Watch[]>();
  readonly #all: Watch[] = [];

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    for (const instance of workspace.targets.all.filter(({ isInstance }) => isInstance))
      this.#watch(
        instance.name,
        workspace.alerts.filter(({ tags }) => isChosenBy(instance, tags)),
      );
  }

  /**
   * Takes up what earlier processes saved. `foreign` names the instances of this host's other
   * configuration files: until those are known, no alert is ended.
   */
  async resume(foreign?: ReadonlySet<string>): Promise<void> {
    const saved = await this.#saved();
    for (const name of [...saved.keys()].map(nameIn)) if (hostIn(name)) this.#watchHost(name);
    const current = new Set(this.#all.map(({ key }) => key));
    const fresh = new Set(this.#all.filter(({ key }) => !saved.has(key)));
    const unclaimed: [string, AlertState][] = [];
    for (const [key, state] of saved) {
      if (current.has(key) || foreign?.has(nameIn(key))) continue;
      // Another of this host's files may be the one that watches the hosts.
      if (foreign?.size && hostIn(nameIn(key)) && !this.#watchesOf(key).length) continue;
      const alert = this.#workspace.alerts.find((each) => isKeyFor(key.split('+')[0] ?? key, each));
      const heirs = this.#watchesOf(key).filter(
        (watch) => alert && identityOf(watch.alert) === identityOf(alert),
      );
      const heir = heirs.find((watch) => fresh.has(watch)) ?? heirs[0];
      if (heir) {
        fresh.delete(heir);
        await heir.change((own) => merged(own, state), key);
      } else if (alert) {
        if (!foreign) continue;
        const orphan = new Watch(alert, key, this.#workspace.local);
        this.#all.push(orphan);
        await this.#retire(orphan);
      } else unclaimed.push([key, state]);
    }
    for (const [key, state] of unclaimed) {
      const heir = this.#watchesOf(key).find((watch) => fresh.delete(watch));
      if (heir) await heir.change((own) => merged(own, { ...state, isInherited: true }), key);
      else if (state.isFiring || state.unsent.length)
        warn(`an alert for ${nameIn(key)} is open at a webhook that is no longer configured.`);
    }
    if (saved.size) for (const watch of this.#all) watch.send();
  }

  async observe(result: Result): Promise<void> {
    const watches = this.#byName.get(result.check) ?? [];
    const isTrouble = isFailure(result.status) || result.status === 'warning';
    const isSilenced = !!watches.length && isTrouble && (await this.#silenced())(result.check);
    await Promise.all(watches.map((watch) => watch.observe(result, isSilenced)));
  }

  async observeHosts({ hosts, verdicts }: Look): Promise<void> {
    const isSilenced = await this.#silenced();
    for (const verdict of verdicts) {
      const name = hostName(verdict.host);
      for (const watch of this.#watchHost(name)) await watch.observe(verdict, isSilenced(name));
    }
    for (const watch of await this.#troubled()) {
      const host = hostIn(nameIn(watch.key));
      if (!host || hosts.has(host)) continue;
      await this.#retire(watch);
      watch.send();
    }
  }

  /** Says what has come due since the last results, except where a newer one `isComing`. */
  async review(isComing: (name: string) => boolean): Promise<void> {
    let silenced: Promise<(name: string) => boolean> | undefined;
    for (const watch of await this.#troubled()) {
      const name = nameIn(watch.key);
      if (isComing(name)) continue;
      await watch.review(async () => {
        silenced ??= this.#silenced();
        // Only a look at the store can tell that a host is still silent.
        return !!hostIn(name) || (await silenced)(name);
      });
    }
  }

  /** How many notices are unsent, whichever process made them. */
  async waiting(): Promise<number> {
    const counts = new Map<string, number>();
    for (const [key, { unsent }] of await this.#saved()) counts.set(key, unsent.length);
    for (const { key, unsaved } of this.#all) if (unsaved !== undefined) counts.set(key, unsaved);
    return [...counts.values()].reduce((sum, count) => sum + count, 0);
  }

  async stop(): Promise<void> {
    await Promise.all(this.#all.map((watch) => watch.stop()));
  }

  #watch(name: string, alerts: readonly Alert[]): Watch[] {
    const watches: Watch[] = [];
    for (const alert of alerts) {
      const key = keyOf(name, alert);
      // Alerts that differ only in their headers or format are different receivers.
      const twins = watches.filter((watch) => watch.key.startsWith(key));
      if (twins.some((twin) => isSameReceiver(twin.alert, alert))) continue;
      const same = alerts.filter(
        (each) => keyOf(name, each) === key && isSameReceiver(each, alert),
      );
      const ownKey = twins.length ? `${key}+${twins.length}` : key;
      watches.push(new Watch(same.reduce(combined), ownKey, this.#workspace.local));
    }
    this.#byName.set(name, watches);
    this.#all.push(...watches);
    return watches;
  }

  /** A host's silence has already lasted, so `after` adds nothing to it. */
  #watchHost(name: string): Watch[] {
    const alerts = this.#workspace.alerts.filter((alert) => alert.silent_hosts);
    return (
      this.#byName.get(name) ??
      this.#watch(
        name,
        alerts.map((alert) => ({ ...alert, after: 1 })),
      )
    );
  }

  /** Whether each name is silenced now. A host is by its own silence of everything, or this one's. */
  async #silenced(): Promise<(name: string) => boolean> {
    const { runner, targets } = this.#workspace;
    const silenceOf = await currentSilences(this.#workspace);
    return (name) => {
      const host = hostIn(name);
      return !!(host
        ? (silenceOf(host) ?? silenceOf(runner.host))
        : silenceOf(runner.host, name, targets.find(name)?.tags));
    };
  }

  /** The watches that are not quiet, whichever process saw the trouble. */
  async #troubled(): Promise<Watch[]> {
    const { local } = this.#workspace;
    if (!this.#all.length) return [];
    const saved = new Set(await stateKeys(local, 'alert ').catch(() => []));
    return this.#all.filter(({ key, unsaved }) => saved.has(key) || unsaved !== undefined);
  }

  #watchesOf(key: string): Watch[] {
    return this.#byName.get(nameIn(key)) ?? [];
  }

  async #saved(): Promise<Map<string, AlertState>> {
    const { local } = this.#workspace;
    if ('exists' in local && !local.exists) return new Map();
    // A watch reports the file's trouble when it has something to save.
    return savedStates(local).catch(() => new Map());
  }

  /** No result will come to this alert, so it is ended now. */
  async #retire(watch: Watch): Promise<void> {
    const name = nameIn(watch.key);
    const host = hostIn(name);
    await watch.change((state) =>
      retired(state, host ?? this.#workspace.runner.host, host ? HEARTBEAT : name),
    );
  }
}
