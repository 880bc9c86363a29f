// The dashboard's lists: results, incidents and uptime.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import { filterFleet } from '../dashboard/fleet-filter.ts';
import { HistoryPage } from '../dashboard/history-page.ts';
import { IncidentsPage } from '../dashboard/incidents-page.ts';
import { PATHS } from '../dashboard/links.ts';
import { UptimePage, type UptimeRow } from '../dashboard/uptime-page.ts';
import { failInput, InputError } from '../errors.ts';
import { currentStandings } from '../fleet/configured.ts';
import { WORST_FIRST } from '../fleet/standing.ts';
import { HISTORY_PARAMETERS, parseHistoryQuery, withStoredHost } from '../store/history-query.ts';
import { INCIDENT_PARAMETERS, parseReportQuery } from '../uptime/report.ts';
import { mingled, readTroubles } from '../uptime/troubles.ts';
import type { Workspace } from '../workspace.ts';
import type { Context, Env } from './http.ts';
import { fleetQuery, pageQuery, respondPage, zoneOf } from './pages.ts';

const MOST_ROWS = 1000;
// Each costs a reading of its last 30 days.
const UPTIMES_A_PAGE = 25;

/** A mistake in a filter is shown in its form, where it can be put right. */
function errorsIn(error: unknown): Record<string, string> {
  if (!(error instanceof InputError)) throw error;
  return Object.fromEntries(error.problems.map(({ field, message }) => [field, message]));
}

export function listRoutes(workspace: Workspace): Hono<Env> {
  const { store, staleAfter } = workspace;
  const zone = zoneOf(workspace);

  async function history(context: Context): Promise<Response> {
    const query = pageQuery(context, Object.keys(HISTORY_PARAMETERS));
    try {
      const { limit, ...filters } = await withStoredHost(
        store,
        parseHistoryQuery(query, 50, MOST_ROWS, zone),
      );
      const found = await store.history({ ...filters, limit: limit + 1 });
      const more = found.length > limit;
      return respondPage(
        workspace,
        200,
        new HistoryPage({ query, items: found.slice(0, limit), more, since: filters.since }),
      );
    } catch (error) {
      return respondPage(
        workspace,
        400,
        new HistoryPage({ query, items: [], errors: errorsIn(error) }),
      );
    }
  }

  async function incidents(context: Context): Promise<Response> {
    const query = pageQuery(context, Object.keys(INCIDENT_PARAMETERS));
    try {
      const wanted = parseReportQuery(query, INCIDENT_PARAMETERS, MOST_ROWS, zone);
      const { items, more } = mingled(await readTroubles(workspace, wanted), wanted.limit);
      return respondPage(
        workspace,
        200,
        new IncidentsPage({ query, items, more, since: wanted.since }),
      );
    } catch (error) {
      return respondPage(
        workspace,
        400,
        new IncidentsPage({ query, items: [], errors: errorsIn(error) }),
      );
    }
  }

  async function uptime(context: Context): Promise<Response> {
    const query = fleetQuery(context, 'page');
    if (!/^[1-9]\d*$/.test(query.page ?? '1')) failInput('page', 'expected a whole number from 1');
    const hosts = await currentStandings(workspace, await store.latest());
    const checks = filterFleet(hosts, query)
      .flatMap(({ host, checks }) => checks.map((check) => ({ ...check, host })))
      .sort(
        (one, other) => WORST_FIRST.indexOf(one.standing) - WORST_FIRST.indexOf(other.standing),
      );
    const pages = Math.ceil(checks.length / UPTIMES_A_PAGE) || 1;
    const number = Math.min(Number(query.page ?? 1), pages);
    const rows: UptimeRow[] = [];
    for (const each of checks.slice((number - 1) * UPTIMES_A_PAGE, number * UPTIMES_A_PAGE)) {
      const subject = { host: each.host, check: each.name, staleAfter };
      rows.push({ ...each, uptime: await store.uptime(subject) });
      await nextTurn();
    }
    return respondPage(workspace, 200, new UptimePage({ hosts, query, rows, number, pages }));
  }

  return new Hono<Env>()
    .get(PATHS.history, history)
    .get(PATHS.incidents, incidents)
    .get(PATHS.uptime, uptime);
}
