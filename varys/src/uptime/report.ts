// Uptime and incidents of many checks, for the command and the routes.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { failInput } from '../errors.ts';
import { currentStandings } from '../fleet/configured.ts';
import type { HostStanding } from '../fleet/standing.ts';
import type { Result } from '../result.ts';
import { HISTORY_PARAMETERS, parseHistoryQuery, withStoredHost } from '../store/history-query.ts';
import type { HistoryQuery, Store } from '../store/store.ts';
import type { Workspace } from '../workspace.ts';
import type { Incident, Subject, Uptime } from './types.ts';

type Parameters = Readonly<Record<string, string | undefined>>;

export const UPTIME_PARAMETERS: Parameters = {
  check: HISTORY_PARAMETERS.check,
  host: HISTORY_PARAMETERS.host,
};

export const INCIDENT_PARAMETERS: Parameters = {
  ...UPTIME_PARAMETERS,
  since: 'Only those that are open, or ended this recently (7d) or since this time; 30d by default',
  limit: 'Most incidents to give; 50 by default',
  before: 'Only incidents older than the one with this id',
};

export interface CheckUptime {
  readonly host: string;
  readonly check: string;
  /** When its open incident began. */
  readonly down_since: string | null;
  readonly uptime: Uptime;
}

interface IncidentPage {
  /** Newest first. */
  readonly incidents: Incident[];
  /** Whether the limit left any out. */
  readonly more: boolean;
}

export function newestFirst(left: { id: string }, right: { id: string }): number {
  return left.id < right.id ? 1 : -1;
}

export function parseReportQuery(
  given: Parameters,
  known: Parameters,
  most: number,
  zone?: string,
): HistoryQuery {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined)
    failInput(unknown, `unknown; it takes ${Object.keys(known).join(', ')}`);
  return parseHistoryQuery({ ...given, since: given.since || '30d' }, 50, most, zone);
}

const PAGE = 100;
/** Reading this many checks costs more than a page of failures. */
const CHECKS_A_PAGE = 2;

const keyOf = ({ host, check }: Result): string => `${host}\n${check}`;

export class Report {
  readonly #store: Store;
  readonly #staleAfter: number;
  readonly #query: HistoryQuery;
  readonly #stored: readonly Result[];
  readonly #retired: ReadonlySet<string>;
  /** Those that were asked for. */
  readonly hosts: readonly HostStanding[];

  static async open(workspace: Workspace, given: HistoryQuery): Promise<Report> {
    const query = await withStoredHost(workspace.store, given);
    const stored = await workspace.store.latest(query.host);
    const hosts = await currentStandings(workspace, stored, query.host);
    return new Report(workspace, query, stored, hosts);
  }

  constructor(
    { store, staleAfter }: Workspace,
    query: HistoryQuery,
    stored: readonly Result[],
    hosts: readonly HostStanding[],
  ) {
    this.#store = store;
    this.#staleAfter = staleAfter;
    this.#query = query;
    this.#stored = stored;
    this.hosts = hosts;
    this.#retired = new Set(
      hosts
        .flatMap(({ checks }) => checks)
        .flatMap(({ result, standing }) => (result && standing === 'retired' ? keyOf(result) : [])),
    );
  }

  /** The last verdict of each check that was asked for. */
  #latest(): Result[] {
    const { check } = this.#query;
    return this.#stored.filter(
      (result) =>
        result.status !== 'collected' &&
        (!check || result.check.toLowerCase() === check.toLowerCase()),
    );
  }

  #subjectOf({ host, check }: Result): Subject {
    return { host, check, staleAfter: this.#staleAfter };
  }

  async checks(): Promise<CheckUptime[]> {
    const latest = this.#latest();
    const watched = latest.filter((result) => !this.#retired.has(keyOf(result)));
    const starts = await this.#store.downSince(watched, this.#staleAfter);
    const checks: CheckUptime[] = [];
    for (const result of latest) {
      const { id, host, check } = result;
      const uptime = await this.#store.uptime(this.#subjectOf(result));
      checks.push({ host, check, down_since: starts.get(id) ?? null, uptime });
      await nextTurn();
    }
    return checks;
  }

  async incidents(): Promise<IncidentPage> {
    const { check, host, before } = this.#query;
    const latest = this.#latest();
    const keys = new Set(latest.map(keyOf));
    // The newest failures tell which checks to read and how far back, unless reading all is quicker.
    const failing = new Map<string, Result>();
    let oldest = before;
    for (let pages = 1, left = host ? 0 : keys.size; left >= CHECKS_A_PAGE; pages *= 4) {
      const query = { check, failed: true, before: oldest, limit: pages * PAGE };
      const page = await this.#store.history(query);
      for (const each of page)
        if (keys.has(keyOf(each)) && !failing.has(keyOf(each))) failing.set(keyOf(each), each);
      oldest = page[query.limit - 1]?.id;
      const found = await this.#incidentsOf(failing.values(), oldest);
      if (found.more || !oldest) return found;
      left -= pages * CHECKS_A_PAGE + failing.size;
    }
    return this.#incidentsOf(latest);
  }

  /** With `oldest`, each check is given by its newest failure. */
  async #incidentsOf(checks: Iterable<Result>, oldest?: string): Promise<IncidentPage> {
    const { since, before, limit } = this.#query;
    let found: Incident[] = [];
    for (const result of checks) {
      // Once the page is full, only newer ones can get onto it.
      const floor = found[limit]?.id ?? oldest;
      if (oldest && floor && result.id < floor) continue;
      const query = { ...this.#subjectOf(result), since, before, oldest: floor, limit: limit + 1 };
      found = found
        .concat(
          await this.#store.incidents({ ...query, isRetired: this.#retired.has(keyOf(result)) }),
        )
        .sort(newestFirst)
        .slice(0, limit + 1);
      await nextTurn();
    }
    return { incidents: found.slice(0, limit), more: found.length > limit };
  }
}
