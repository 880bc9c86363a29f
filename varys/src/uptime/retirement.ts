// The end of an outage whose check is no longer configured. It is a row among the results, so that
// it stays where it is if the check comes back.
import { currentStandings } from '../fleet/configured.ts';
import { idAfter } from '../ids.ts';
import { bareResult, isFailure } from '../result.ts';
import type { Roster } from '../store/roster.ts';
import type { Workspace } from '../workspace.ts';

/** For when this host has published a roster in place of `last`. */
export async function endRetiredOutages(workspace: Workspace, last?: Roster): Promise<void> {
  const { store, staleAfter } = workspace;
  const { host } = workspace.runner;
  const [own] = await currentStandings(workspace, await store.latest(host), host);
  for (const { name: check, standing, result } of own?.checks ?? []) {
    if (standing !== 'retired' || !result || !isFailure(result.status)) continue;
    const now = Date.now();
    // Any other's outage is over already if it has gone stale, or an earlier start has ended it.
    const wasListed = last?.listings.some(({ name }) => name === check);
    const instant = { host, check, staleAfter, from: now, to: now + 1 };
    if (!wasListed && !(await store.timeline(instant)).length) continue;
    const [id, timestamp] = [idAfter(await store.newestId(host), now), new Date(now).toISOString()];
    const summary = 'Retired: it is not in the configuration';
    const entry = {
      ...bareResult({ id, timestamp, host, check, status: 'collected' }, summary),
      stale_at: timestamp,
    };
    await store.add({ result: entry, json: JSON.stringify(entry) });
  }
}
