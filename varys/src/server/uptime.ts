import { Hono } from 'hono';
import {
  INCIDENT_PARAMETERS,
  parseReportQuery,
  Report,
  UPTIME_PARAMETERS,
} from '../uptime/report.ts';
import type { Workspace } from '../workspace.ts';
import { type Context, type Env, respondJson } from './http.ts';
import { queryOf } from './request-values.ts';

/** No check has a dot in its name, so these routes take none away. */
export function uptimeRoutes({ store, staleAfter }: Workspace): Hono<Env> {
  const reportFor = (context: Context, known: typeof UPTIME_PARAMETERS): Report => {
    const given = Object.fromEntries(queryOf(context.env.incoming));
    return new Report(store, staleAfter, parseReportQuery(given, known, 1000));
  };
  return new Hono<Env>()
    .get('/uptime.json', async (context) =>
      respondJson(200, { checks: await reportFor(context, UPTIME_PARAMETERS).checks() }),
    )
    .get('/incidents.json', async (context) =>
      respondJson(200, await reportFor(context, INCIDENT_PARAMETERS).incidents()),
    );
}
