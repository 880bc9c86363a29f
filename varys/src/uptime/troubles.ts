// A page of incidents, with the silent hosts of the same stretch, and what was silenced of each.
import { pastSilences } from '../fleet/silences.ts';
import type { HostStanding } from '../fleet/standing.ts';
import { timeOfId } from '../ids.ts';
import type { HistoryQuery } from '../store/store.ts';
import type { Workspace } from '../workspace.ts';
import { newestFirst, Report } from './report.ts';
import { overlap } from './timeline.ts';
import type { Absence, Incident, Reporter } from './types.ts';
import { patienceWith } from './verdicts.ts';

interface Marks {
  /** How much of it was in a silence or a maintenance window. */
  readonly silenced_ms: number;
  readonly silenced_by: readonly { readonly recurring: boolean; readonly reason: string | null }[];
}

export type Trouble = (Incident | Absence) & Marks;

export interface Troubles {
  readonly incidents: readonly (Incident & Marks)[];
  /** Whether there are older incidents. */
  readonly more: boolean;
  readonly silent_hosts: readonly (Absence & Marks)[];
  /** The `before` that gives the next silent hosts. Null if there can be none. */
  readonly silent_hosts_before: string | null;
}

/** One more than the limit, if there are as many. */
function absencesOf(
  { store, staleAfter }: Workspace,
  standings: readonly HostStanding[],
  { check, since, before, limit }: HistoryQuery,
  oldest = '',
): Promise<Absence[]> {
  const [now, floor] = [Date.now(), timeOfId(oldest) || 0];
  const hosts = standings.flatMap(({ host, checks }): Reporter[] => {
    const during = checks.find(({ name }) => name.toLowerCase() === check?.toLowerCase())?.result;
    if (check && !during) return [];
    const latest = checks.flatMap(({ result }) =>
      result && result.status !== 'collected' ? result : [],
    );
    // One that began on this page has not had the time to show.
    if (now - floor <= patienceWith(latest, staleAfter)) return [];
    const retired = new Set(
      checks.flatMap(({ result, standing }) => (result && standing === 'retired' ? result.id : [])),
    );
    return [{ host, latest, retired, during }];
  });
  const from = Math.max(floor, since?.getTime() ?? 0);
  return store.absences({ hosts, staleAfter, from, before, oldest, limit: limit + 1 });
}

export async function readTroubles(workspace: Workspace, query: HistoryQuery): Promise<Troubles> {
  const report = await Report.open(workspace, query);
  const { incidents, more } = await report.incidents();
  const { hosts } = report;
  const oldest = more ? incidents.at(-1)?.id : undefined;
  const found = await absencesOf(workspace, hosts, query, oldest);
  const absences = found.slice(0, query.limit);
  const next = found.length > query.limit ? absences.at(-1)?.id : oldest;
  const to = Date.now();
  const from = [...incidents, ...absences].reduce(
    (least, { start }) => Math.min(least, Date.parse(start)),
    to,
  );
  const hushesOf = await pastSilences(workspace, { from, to });
  const marked = <Item extends Absence & { check?: string }>(item: Item): Item & Marks => {
    const { host, check } = item;
    const checks = hosts.find((each) => each.host === host)?.checks;
    const start = Date.parse(item.start);
    const range = { from: start, to: start + item.duration_ms };
    const hushes = hushesOf(host, check, checks?.find(({ name }) => name === check)?.tags).filter(
      (hush) => hush.from < range.to && hush.to > range.from,
    );
    // A window that was changed meanwhile is still one reason.
    const reasons = new Map(
      hushes.map(({ silence: { id, window, reason = null } }) => [
        `${window ? reason : id}`,
        { recurring: !!window, reason },
      ]),
    );
    return {
      ...item,
      silenced_ms: overlap(range, hushes),
      silenced_by: [...reasons.values()],
    };
  };
  return {
    incidents: incidents.map(marked),
    more,
    silent_hosts: absences.map(marked),
    silent_hosts_before: next ?? null,
  };
}

/** Both kinds in one list, newest first. */
export function mingled(
  { incidents, silent_hosts, silent_hosts_before }: Troubles,
  limit: number,
): { items: Trouble[]; more: boolean } {
  const all = [...incidents, ...silent_hosts].sort(newestFirst);
  return { items: all.slice(0, limit), more: silent_hosts_before !== null || all.length > limit };
}
