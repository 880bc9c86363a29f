// Takes up what earlier processes saved, under this configuration or one before it.
import { warn } from '../errors.ts';
import type { Connection } from '../store/connection.ts';
import { putState } from '../store/state.ts';
import type { Workspace } from '../workspace.ts';
import {
  type AlertState,
  isSavedFor,
  keptState,
  merged,
  nameIn,
  savedStates,
} from './alert-state.ts';
import { identityOf } from './receivers/index.ts';
import { hostIn, instanceIn, isShared, type Watches } from './watches.ts';

/** A watch reports the file's trouble when it has something to save. */
export async function savedIn(connection: Connection): Promise<Map<string, AlertState>> {
  if ('exists' in connection && !connection.exists) return new Map();
  return savedStates(connection).catch(() => new Map());
}

/** A file that was the store until PostgreSQL took its place may hold open alerts for other hosts and for jobs. */
async function moveToShared(workspace: Workspace): Promise<void> {
  const { local, shared, runner } = workspace;
  for (const [key, state] of await savedIn(local)) {
    if (!isShared(nameIn(key))) continue;
    const kept = keptState(shared, key, { keeper: runner.host }, true);
    await kept.change((other) => merged(other, state));
    await local.use((db) => putState(db, key, undefined));
  }
}

async function everySaved(
  workspace: Workspace,
  isStoreUp: boolean,
): Promise<Map<string, AlertState>> {
  const { local, shared } = workspace;
  if (shared === local) return savedIn(local);
  if (isStoreUp) await moveToShared(workspace).catch(() => {});
  const own = [...(await savedIn(local))].filter(([key]) => !isShared(nameIn(key)));
  return new Map([...own, ...(isStoreUp ? await savedIn(shared) : [])]);
}

/** `foreign` names the instances of this host's other configuration files. Until those are known, no alert is ended. */
export async function resume(
  workspace: Workspace,
  watches: Watches,
  foreign?: ReadonlySet<string>,
): Promise<void> {
  const { host } = workspace.runner;
  const saved = await everySaved(workspace, !!foreign);
  for (const key of saved.keys()) watches.of(nameIn(key));
  const current = new Set(watches.all.map(({ key }) => key));
  const fresh = new Set(watches.all.filter(({ key }) => !saved.has(key)));
  const unclaimed: [string, AlertState][] = [];
  for (const [key, state] of saved) {
    const name = nameIn(key);
    if (current.has(key) || foreign?.has(instanceIn(name)) || hostIn(name) === host) continue;
    // Another host, or another of this host's files, may be the one that watches it.
    if (isShared(name) && state.keeper !== host) continue;
    if (hostIn(name) && foreign?.size && !watches.of(name).length) continue;
    const alert = workspace.alerts.find((each) => isSavedFor(each, key, state));
    const heirs = watches
      .of(name)
      .filter((watch) => alert && identityOf(watch.alert) === identityOf(alert));
    const heir = heirs.find((watch) => fresh.has(watch)) ?? heirs[0];
    if (heir) {
      fresh.delete(heir);
      await heir.change((own) => merged(own, state), key);
    } else if (!alert) unclaimed.push([key, state]);
    else if (foreign) await watches.retire(watches.add(alert, key));
  }
  for (const [key, state] of unclaimed) {
    const name = nameIn(key);
    const heir = watches.of(name).find((watch) => fresh.delete(watch));
    // An unsent notice will tell the new address of the trouble.
    const isInherited = !state.unsent.length;
    if (heir) await heir.change((own) => merged(own, { ...state, isInherited }), key);
    if (!state.isFiring && !state.unsent.length) continue;
    if (!heir)
      warn(`an alert for ${instanceIn(name)} is open at a webhook that is no longer configured.`);
    else if (state.format === 'pagerduty')
      warn(
        `the PagerDuty incident for ${instanceIn(name)} was opened with a routing_key or address that is no longer configured, so Varys cannot resolve it. Resolve it in PagerDuty.`,
      );
  }
  // Reading a watch puts what it has not sent in its queue.
  for (const watch of watches.all) if (saved.has(watch.key)) await watch.change();
}
