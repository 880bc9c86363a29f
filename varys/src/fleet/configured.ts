// What this host is configured to test, beside what the store knows.
import { hash } from 'node:crypto';
import { outranks, type Result } from '../result.ts';
import type { Roster } from '../store/roster.ts';
import type { Workspace } from '../workspace.ts';
import { type HostStanding, standingsOf } from './standing.ts';

/** Tells apart the configuration files of one host. */
export function sourceOf({ configFile }: Workspace): string {
  return hash('sha256', configFile ?? '');
}

/** Nothing without a configuration, which is no reason to retire anything. */
export function ownRoster(workspace: Workspace): Roster | undefined {
  const { targets, runner, configFile } = workspace;
  const listings = targets.all.flatMap(
    ({ name, isInstance, check, tags, dependsOn, job, storedDescription: description }) => {
      const { problem } = check;
      const listing = { name, problem, tags: tags.length ? tags : undefined, description };
      return isInstance || problem ? [{ ...listing, dependsOn, job: job?.id }] : [];
    },
  );
  if (!configFile && !listings.length) return undefined;
  return { host: runner.host, source: sourceOf(workspace), listings, newestId: '' };
}

/** How one host or all stand. With `stored` undefined, only what this process knows. */
export async function currentStandings(
  workspace: Workspace,
  stored: readonly Result[] | undefined,
  host?: string,
): Promise<HostStanding[]> {
  const { store, runner, staleAfter } = workspace;
  const latest = new Map(stored?.map((result) => [`${result.host}\n${result.check}`, result]));
  for (const result of runner.latest()) {
    const key = `${result.host}\n${result.check}`;
    const other = latest.get(key);
    // One that was kept and is gone from the store has been forgotten.
    if (other ? outranks(result, other) : !stored || result.stored === false)
      latest.set(key, result);
  }
  const rosters = stored ? await store.rosters().catch(() => []) : [];
  const own = ownRoster(workspace);
  const isWanted = (each: { host: string }): boolean => host === undefined || each.host === host;
  return standingsOf(
    [...latest.values()].filter(isWanted),
    staleAfter,
    [...rosters, ...(own ? [own] : [])].filter(isWanted),
  );
}
