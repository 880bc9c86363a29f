// Uptime and incidents of many checks, for the command and the routes.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { failInput } from '../errors.ts';
import type { Result } from '../result.ts';
import { HISTORY_PARAMETERS, parseHistoryQuery } from '../store/history-query.ts';
import type { HistoryQuery, Store } from '../store/store.ts';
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

export function parseReportQuery(given: Parameters, known: Parameters, most: number): HistoryQuery {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined)
    failInput(unknown, `unknown; it takes ${Object.keys(known).join(', ')}`);
  return parseHistoryQuery({ ...given, since: given.since || '30d' }, 50, most);
}

const PAGE = 100;
/** Reading this many checks costs more than a page of failures. */
const CHECKS_A_PAGE = 2;

const keyOf = ({ host, check }: Result): string => `${host}\n${check}`;

export class Report {
  readonly #store: Store;
  readonly #staleAfter: number;
  readonly #query: HistoryQuery;

  constructor(store: Store, staleAfter: number, query: HistoryQuery) {
    this.#store = store;
    this.#staleAfter = staleAfter;
    this.#query = query;
  }

  /** The last verdict of each check that was asked for. */
  async #latest(): Promise<Result[]> {
    const { host, check } = this.#query;
    return (await this.#store.latest(host || undefined)).filter(
      (result) =>
        result.status !== 'collected' &&
        (!check || result.check.toLowerCase() === check.toLowerCase()),
    );
  }

  #subjectOf({ host, check }: Result): Subject {
    return { host, check, staleAfter: this.#staleAfter };
  }

  async checks(): Promise<CheckUptime[]> {
    const latest = await this.#latest();
    const starts = await this.#store.downSince(latest, this.#staleAfter);
    const checks: CheckUptime[] = [];
    for (const result of latest) {
      const { id, host, check } = result;
      const uptime = await this.#store.uptime(this.#subjectOf(result));
      checks.push({ host, check, down_since: starts.get(id) ?? null, uptime });
      await nextTurn();
    }
    return checks;
  }

  /** Newest first. `more` tells whether the limit left any out. */
  async incidents(): Promise<{ incidents: Incident[]; more: boolean }> {
    const { check, host, since, before, limit } = this.#query;
    const unread = new Map((await this.#latest()).map((result) => [keyOf(result), result]));
    const found: Incident[] = [];
    const read = async (result: Result): Promise<void> => {
      if (!unread.delete(keyOf(result))) return;
      const query = { ...this.#subjectOf(result), since, before, limit: limit + 1 };
      for (const incident of await this.#store.incidents(query)) found.push(incident);
      await nextTurn();
    };
    // The newest failures tell which checks to read, unless reading them all would be quicker.
    let [cursor, isSettled] = [before, false];
    for (
      let left = host ? 0 : unread.size;
      left >= CHECKS_A_PAGE && !isSettled;
      left -= CHECKS_A_PAGE
    ) {
      const page = await this.#store.history({ check, failed: true, before: cursor, limit: PAGE });
      for (const failure of page) await read(failure);
      const oldest = page[PAGE - 1]?.id;
      isSettled = !oldest || found.filter(({ id }) => id >= oldest).length > limit;
      cursor = oldest;
      await nextTurn();
    }
    if (!isSettled) for (const result of unread.values()) await read(result);
    found.sort((left, right) => (left.id < right.id ? 1 : -1));
    return { incidents: found.slice(0, limit), more: found.length > limit };
  }
}
