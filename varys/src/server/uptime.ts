import { Hono } from 'hono';
import type { HistoryQuery } from '../store/store.ts';
import {
  INCIDENT_PARAMETERS,
  parseReportQuery,
  Report,
  UPTIME_PARAMETERS,
} from '../uptime/report.ts';
import { readTroubles } from '../uptime/troubles.ts';
import type { Workspace } from '../workspace.ts';
import { type Context, type Env, respondJson } from './http.ts';
import { queryOf } from './request-values.ts';

/** No check has a dot in its name, so these routes take none away. */
export function uptimeRoutes(workspace: Workspace): Hono<Env> {
  const queryIn = (context: Context, known: typeof UPTIME_PARAMETERS): HistoryQuery =>
    parseReportQuery(Object.fromEntries(queryOf(context.env.incoming)), known, 1000);
  return new Hono<Env>()
    .get('/uptime.json', async (context) => {
      const report = await Report.open(workspace, queryIn(context, UPTIME_PARAMETERS));
      return respondJson(200, { checks: await report.checks() });
    })
    .get('/incidents.json', async (context) =>
      respondJson(200, await readTroubles(workspace, queryIn(context, INCIDENT_PARAMETERS))),
    );
}
