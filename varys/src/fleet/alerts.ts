import { isChosenBy } from '../checks/target.ts';
import { warn } from '../errors.ts';
import type { Result } from '../result.ts';
import type { Workspace } from '../workspace.ts';
import {
  type AlertState,
  ended,
  isKeyFor,
  keyOf,
  merged,
  nameIn,
  savedStates,
} from './alert-state.ts';
import { Watch } from './watch.ts';
import { retirementNotice } from './webhook.ts';

/** Every alert's watch on every instance, and what earlier configurations left unfinished. */
export class Alerts {
  readonly #workspace: Workspace;
  readonly #byName = new Map<string, Watch[]>();
  readonly #all: Watch[] = [];

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    for (const instance of workspace.targets.all.filter(({ isInstance }) => isInstance)) {
      const watches: Watch[] = [];
      for (const alert of workspace.alerts.filter(({ tags }) => isChosenBy(instance, tags))) {
        const key = keyOf(instance.name, alert);
        // Alerts that differ only in their headers are different receivers.
        const twins = watches.filter((watch) => watch.key.startsWith(key));
        if (
          twins.some((twin) => JSON.stringify(twin.alert.headers) === JSON.stringify(alert.headers))
        )
          continue;
        watches.push(
          new Watch(alert, twins.length ? `${key}+${twins.length}` : key, workspace.local),
        );
      }
      this.#byName.set(instance.name, watches);
      this.#all.push(...watches);
    }
  }

  /**
   * Takes up what earlier processes saved. `foreign` names the instances of this host's other
   * configuration files: until those are known, no alert is ended.
   */
  async resume(foreign?: ReadonlySet<string>): Promise<void> {
    const saved = await this.#saved();
    const current = new Set(this.#all.map(({ key }) => key));
    const fresh = new Set(this.#all.filter(({ key }) => !saved.has(key)));
    const unclaimed: [string, AlertState][] = [];
    for (const [key, state] of saved) {
      if (current.has(key) || foreign?.has(nameIn(key))) continue;
      const alert = this.#workspace.alerts.find((each) => isKeyFor(key.split('+')[0] ?? key, each));
      const heirs = this.#watchesOf(key).filter((watch) => watch.alert.webhook === alert?.webhook);
      const heir = heirs.find((watch) => fresh.has(watch)) ?? heirs[0];
      if (heir) {
        fresh.delete(heir);
        await heir.change((own) => merged(own, state), key);
      } else if (alert) {
        if (foreign) await this.#retire(new Watch(alert, key, this.#workspace.local));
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
    await Promise.all((this.#byName.get(result.check) ?? []).map((watch) => watch.observe(result)));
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
    const { host } = this.#workspace.runner;
    this.#all.push(watch);
    await watch.change((state) =>
      ended(state, retirementNotice(host, nameIn(watch.key), state.failures)),
    );
  }
}
