// Whether the other hosts still store results. Only time in which this host could have heard from
// them counts, and it is measured by this host's clock.
import { formatDuration } from '../duration.ts';
import { horizon, type Result } from '../result.ts';
import { loadState, putState } from '../store/state.ts';
import type { Workspace } from '../workspace.ts';
import { resultWithoutRun } from './receivers/index.ts';
import { standingsOf } from './standing.ts';

/** The check that a silent host's notices name. No other may start with `varys_`. */
export const HEARTBEAT = 'varys_heartbeat';
/** A longer gap between looks, if it is also twice the last, is a break in the watch. */
const USUAL_GAP = 30_000;

interface Heard {
  readonly host: string;
  readonly newestId: string;
  /** Since when this host has listened and heard nothing newer. */
  readonly since: number;
}

interface Memory {
  /** The last look, unless the watch has been broken since. */
  readonly at?: number | undefined;
  readonly gap?: number | undefined;
  readonly hosts: readonly Heard[];
}

export interface Look {
  /** Every host that is expected to report. */
  readonly hosts: ReadonlySet<string>;
  /** A pass for each that has stored something new, and a failure for each that is silent. */
  readonly verdicts: readonly Result[];
}

/** Whether a host owes a result, after it has been listened to in vain for `waited`. */
function isSilent(results: readonly Result[], waited: number, staleAfter: number): boolean {
  const promises = results.filter(({ stale_at }) => stale_at);
  if (!promises.length) return waited > staleAfter;
  return promises.some(({ timestamp, stale_at = '' }) => {
    const due = Date.parse(stale_at);
    return waited > due - Date.parse(timestamp) && (due < Date.now() || timestamp > horizon());
  });
}

function verdict({ host, id }: Result, status: 'passed' | 'failed', summary: string): Result {
  return {
    ...resultWithoutRun({ host, check: HEARTBEAT, status }, summary),
    info: { newest_id: id },
  };
}

/** Whether a verdict adds nothing to `last`, which another watcher may have given on a later look. */
export function isOvertaken(given: Result, last: Result | undefined): boolean {
  const newestIn = (result?: Result): string => Object(result?.info).newest_id ?? '';
  return given.status === 'passed' && newestIn(given) <= newestIn(last);
}

export class Heartbeats {
  readonly #workspace: Workspace;
  readonly #key: string;
  #memory: Memory | undefined;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#key = `heartbeats ${workspace.runner.host}`;
  }

  /** Gives every host its whole time again, as after a power cut that they may have shared. */
  async startAfresh(): Promise<void> {
    await this.#keep({ hosts: (await this.#recall()).hosts });
  }

  /** Nothing while the store is down, which says nothing of the hosts. */
  async look(isServer: boolean): Promise<Look | undefined> {
    const { staleAfter, local, shared } = this.#workspace;
    const reporting = await this.#reporting().catch(() => this.startAfresh());
    if (!reporting) return undefined;
    const memory = await this.#recall();
    const now = Date.now();
    // A run that cannot note how long it has listened goes by the results' age, if others can store theirs.
    const isByAge = !isServer && shared !== local && !(await this.#keep({ ...memory, at: now }));
    const gap = memory.at === undefined ? undefined : now - memory.at;
    const isUnbroken =
      gap !== undefined && gap >= 0 && gap <= Math.max(USUAL_GAP, 2 * (memory.gap ?? gap));
    const known = new Map(memory.hosts.map((heard) => [heard.host, heard]));
    const verdicts: Result[] = [];
    const hosts = [...reporting].map(([host, results]): Heard => {
      const newest = results.reduce((one, other) => (other.id > one.id ? other : one));
      const last = known.get(host);
      const isNews = !!last && newest.id > last.newestId;
      const since = last && !isNews && isUnbroken ? last.since : now;
      const age = Math.max(now - since, now - Date.parse(newest.timestamp));
      const absence = `no result for ${formatDuration(age)}, since ${newest.timestamp}`;
      if (isSilent(results, isByAge ? age : now - since, staleAfter))
        verdicts.push(verdict(newest, 'failed', absence));
      else if (isNews || isByAge)
        verdicts.push(verdict(newest, 'passed', 'it stores results again'));
      return { host, newestId: newest.id, since };
    });
    await this.#keep({ at: now, gap: gap && Math.abs(gap), hosts });
    return { hosts: new Set(reporting.keys()), verdicts };
  }

  /** The last results of each other host that has instances. A laptop's runs by hand are none. */
  async #reporting(): Promise<Map<string, Result[]>> {
    const { store, runner, staleAfter } = this.#workspace;
    const [latest, rosters] = [await store.latest(), await store.rosters()];
    const listed = new Set(rosters.flatMap(({ host, listings }) => (listings.length ? host : [])));
    const reporting = new Map<string, Result[]>();
    for (const { host, checks } of standingsOf(latest, staleAfter, rosters)) {
      const results = checks.flatMap(({ result, standing }) =>
        result && standing !== 'retired' ? [result] : [],
      );
      const isExpected = listed.has(host) || results.some(({ stale_at }) => stale_at);
      if (host !== runner.host && results.length && isExpected) reporting.set(host, results);
    }
    return reporting;
  }

  async #recall(): Promise<Memory> {
    this.#memory ??= await loadState<Memory>(this.#workspace.local, this.#key).catch(
      () => undefined,
    );
    return Array.isArray(this.#memory?.hosts) ? this.#memory : { hosts: [] };
  }

  /** Says whether it is in the file too, for the next `varys run`. A watch reports that file's trouble. */
  #keep(memory: Memory): Promise<boolean> {
    this.#memory = memory;
    return this.#workspace.local
      .use((db) => putState(db, this.#key, memory))
      .then(
        () => true,
        () => false,
      );
  }
}
