// How each check stands now, which depends on how old its last result is.
import type { Result, Status } from '../result.ts';

export type Standing = Status | 'stale';

export interface CheckStanding {
  readonly result: Result;
  readonly standing: Standing;
}

export interface HostStanding {
  readonly host: string;
  readonly lastSeen: string;
  readonly checks: readonly CheckStanding[];
  readonly worst: Standing;
}

export const WORST_FIRST: readonly Standing[] = [
  'failed',
  'error',
  'stale',
  'warning',
  'passed',
  'collected',
];

function bySeverity(left: Standing, right: Standing): number {
  return WORST_FIRST.indexOf(left) - WORST_FIRST.indexOf(right);
}

function hostStanding(
  host: string,
  results: readonly Result[],
  staleAfter: number,
  now: number,
): HostStanding {
  const lastSeen =
    results
      .map(({ timestamp }) => timestamp)
      .sort()
      .at(-1) ?? '';
  const nowText = new Date(now).toISOString();
  // It missed a promised run and has said nothing since, so even its daily checks are in doubt.
  const isSilent = results.some(
    ({ stale_at }) => stale_at && stale_at < nowText && lastSeen < stale_at,
  );
  const isOverdue = ({ stale_at, timestamp }: Result): boolean =>
    stale_at ? stale_at < nowText : Date.parse(timestamp) + staleAfter < now;
  const checks = results
    .map(
      (result): CheckStanding => ({
        result,
        standing: isSilent || isOverdue(result) ? 'stale' : result.status,
      }),
    )
    .sort((left, right) => bySeverity(left.standing, right.standing));
  return { host, lastSeen, checks, worst: checks[0]?.standing ?? 'stale' };
}

/** Hosts and their checks, the worst first. */
export function standingsOf(
  latest: readonly Result[],
  staleAfter: number,
  now = Date.now(),
): HostStanding[] {
  const byHost = new Map<string, Result[]>();
  for (const result of latest)
    byHost.get(result.host)?.push(result) ?? byHost.set(result.host, [result]);
  return [...byHost]
    .map(([host, results]) => hostStanding(host, results, staleAfter, now))
    .sort((left, right) => bySeverity(left.worst, right.worst));
}
