// How each check stands now, which depends on its last result, that result's age, and the rosters.
import { horizon, isFailure, isTrouble, type Result, type Status } from '../result.ts';
import type { Roster } from '../store/roster.ts';

export type Standing = Status | 'stale' | 'pending' | 'retired';

export interface CheckStanding {
  readonly name: string;
  readonly description?: string | undefined;
  /** None before its first run. */
  readonly result: Result | undefined;
  readonly standing: Standing;
  /** Why it cannot run. */
  readonly problem?: string | undefined;
  readonly tags: readonly string[];
  readonly dependsOn?: readonly string[] | undefined;
  /** The failing instance at the head of the chain that its trouble is behind. */
  readonly cause?: string | undefined;
}

export interface HostStanding {
  readonly host: string;
  readonly lastSeen: string | undefined;
  readonly checks: readonly CheckStanding[];
  readonly worst: Standing;
  /** It missed a scheduled run and has stored nothing since. */
  readonly isSilent: boolean;
}

export const WORST_FIRST: readonly Standing[] = [
  'failed',
  'error',
  'stale',
  'warning',
  'pending',
  'passed',
  'collected',
  'retired',
];

function bySeverity(left: Standing, right: Standing): number {
  return WORST_FIRST.indexOf(left) - WORST_FIRST.indexOf(right);
}

function isOfInstance({ check, input, stale_at }: Result): boolean {
  return !!stale_at || (input?.check_name ?? check) !== check;
}

function withCauses(checks: readonly CheckStanding[]): CheckStanding[] {
  const failing = new Map(
    checks.flatMap((check) => (isFailure(check.standing as Status) ? [[check.name, check]] : [])),
  );
  // Two configuration files of one host could make a circle between them.
  const headOf = (check: CheckStanding, trail: Set<string>): string | undefined => {
    const name = check.dependsOn?.find((each) => failing.has(each));
    if (!name) return check.name;
    return trail.has(name) ? undefined : headOf(failing.get(name) ?? check, trail.add(name));
  };
  return checks.map((check) => {
    const cause =
      isTrouble(check.standing as Status) && check.dependsOn && headOf(check, new Set());
    return cause && cause !== check.name ? { ...check, cause } : check;
  });
}

function hostStanding(
  host: string,
  results: readonly Result[],
  rosters: readonly Roster[],
  staleAfter: number,
): HostStanding {
  const now = Date.now();
  const [nowText, limit] = [new Date(now).toISOString(), horizon(now)];
  const listed = new Map(
    rosters.flatMap(({ listings }) => listings.map((each) => [each.name, each])),
  );
  const lastSeen = results
    .map(({ timestamp }) => timestamp)
    .filter((timestamp) => timestamp <= limit)
    .sort()
    .at(-1);
  const isOverdue = ({ stale_at, timestamp }: Result): boolean =>
    timestamp > limit ||
    (stale_at ? stale_at < nowText : !(Date.parse(timestamp) + staleAfter >= now));
  // A host with no instances is watched through its plain checks, so those are never retired.
  const isRetired = (result: Result): boolean =>
    !listed.has(result.check) &&
    rosters.some(
      ({ listings, newestId }) =>
        (listings.length || isOfInstance(result)) && (result.id <= newestId || isOverdue(result)),
    );
  // It missed a promised run and has said nothing since, so even its daily checks are in doubt.
  const isSilent = results.some(
    (result) =>
      result.stale_at &&
      result.stale_at < nowText &&
      (lastSeen ?? '') < result.stale_at &&
      !isRetired(result),
  );
  const standingOf = (result: Result | undefined): Standing => {
    if (!result) return 'pending';
    if (isRetired(result)) return 'retired';
    return isSilent || isOverdue(result) ? 'stale' : result.status;
  };
  const byName = new Map(results.map((result) => [result.check, result]));
  const checks = [...new Set([...byName.keys(), ...listed.keys()])]
    .map((name): CheckStanding => {
      const result = byName.get(name);
      const { description, problem, tags = [], dependsOn } = listed.get(name) ?? {};
      const standing = problem ? 'error' : standingOf(result);
      return { name, description, result, problem, tags, dependsOn, standing };
    })
    .sort((left, right) => bySeverity(left.standing, right.standing));
  return {
    host,
    lastSeen,
    checks: withCauses(checks),
    isSilent,
    worst: checks[0]?.standing ?? 'stale',
  };
}

function byHost<T extends { host: string }>(items: readonly T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.get(item.host)?.push(item) ?? groups.set(item.host, [item]);
  return groups;
}

/** Hosts and their checks, the worst first. */
export function standingsOf(
  latest: readonly Result[],
  staleAfter: number,
  rosters: readonly Roster[] = [],
): HostStanding[] {
  const [results, configured] = [byHost(latest), byHost(rosters)];
  return [...new Set([...results.keys(), ...configured.keys()])]
    .map((host) =>
      hostStanding(host, results.get(host) ?? [], configured.get(host) ?? [], staleAfter),
    )
    .filter(({ checks }) => checks.length)
    .sort((left, right) => bySeverity(left.worst, right.worst));
}
