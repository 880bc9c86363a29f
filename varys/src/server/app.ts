import { Hono } from 'hono';
import { openFields } from '../checks/target.ts';
import { InputError, messageOf, VarysError, warn } from '../errors.ts';
import type { Agent } from '../fleet/agent.ts';
import { isFailure } from '../result.ts';
import { parseHistoryQuery, withStoredHost } from '../store/history-query.ts';
import type { Workspace } from '../workspace.ts';
import { dashboard, problemPage, wantsPage } from './dashboard.ts';
import type { Gate } from './gate.ts';
import { healthPaths } from './health.ts';
import { type Context, type Env, Refusal, respond, respondJson } from './http.ts';
import { metrics } from './metrics.ts';
import { openApiDocument } from './openapi.ts';
import { pushRoute } from './push-route.ts';
import { RemoteRuns } from './remote-runs.ts';
import { queryOf, requestValues } from './request-values.ts';
import { uptimeRoutes } from './uptime.ts';
import type { UsersFile } from './users.ts';

function refusalFor(error: Error): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof VarysError)
    return new Refusal(error instanceof InputError ? 400 : 503, error.message);
  warn(error.stack ?? messageOf(error));
  return new Refusal(500, "Varys failed; the server's log has the cause");
}

function answerError(error: Error, context: Context): Response {
  const refusal = refusalFor(error);
  if (wantsPage(context)) return problemPage(refusal);
  const field = error instanceof InputError ? error.problems[0]?.field : undefined;
  return respondJson(refusal.status, { error: refusal.message, field }, refusal.headers);
}

/** What outlasts a reload, which makes the routes afresh. */
export interface Service {
  readonly agent: Agent;
  readonly users: UsersFile;
  readonly gate: Gate;
  readonly isStoreWorking: () => Promise<boolean>;
}

export function createApp(
  workspace: Workspace,
  { agent, users, gate, isStoreWorking }: Service,
): Hono<Env> {
  const { targets, runner, store } = workspace;
  gate.noteAddress(workspace.dashboard.url);
  const runs = new RemoteRuns(targets, runner);

  function listChecks(): Response {
    const checks = runs.served.map((target) => ({
      name: target.name,
      description: target.description,
      path: `/${target.name}`,
      tags: target.tags,
      input: Object.fromEntries(openFields(target).map(({ name, schema }) => [name, schema])),
    }));
    return respondJson(200, { host: runner.host, checks });
  }

  async function historyPage(context: Context): Promise<Response> {
    const given = Object.fromEntries(queryOf(context.env.incoming));
    const query = await withStoredHost(store, parseHistoryQuery(given, 50, 1000));
    const found = await store.history({ ...query, limit: query.limit + 1 });
    const results = found.slice(0, query.limit);
    const before = found.length > query.limit && results.at(-1)?.id;
    return respondJson(200, {
      results,
      next: before ? `/history?${new URLSearchParams({ ...given, before })}` : null,
    });
  }

  async function runCheck(context: Context): Promise<Response> {
    const { incoming } = context.env;
    const target = runs.find(context.req.param('check') ?? '');
    if (!/^(?:GET|HEAD|POST)$/.test(incoming.method ?? '')) {
      throw new Refusal(405, 'GET collects and POST tests', { allow: 'GET, HEAD, POST' });
    }
    const mode = incoming.method === 'POST' ? 'test' : 'collect';
    const { result, json } = await runs.run(target, await requestValues(incoming), mode);
    return respond(isFailure(result.status) ? 500 : 200, 'application/json', `${json}\n`);
  }

  async function health(): Promise<Response> {
    const parts = { schedules: agent.isOnSchedule, store: await isStoreWorking() };
    return respondJson(parts.schedules && parts.store ? 200 : 503, parts);
  }

  return new Hono<Env>({ strict: false })
    .on('GET', healthPaths(targets), health)
    .all('/push/:token/:signal?', pushRoute(targets, agent))
    .use((context, next) => gate.admit(context.env.incoming).then(next))
    .route('/', dashboard(workspace, runs))
    .get('/', listChecks)
    .get('/metrics', async () =>
      respond(
        200,
        'text/plain; version=0.0.4; charset=utf-8',
        await metrics(workspace, agent.alerts),
      ),
    )
    .get('/history', historyPage)
    .route('/', uptimeRoutes(workspace))
    .get('/openapi.json', () =>
      respondJson(200, openApiDocument(runs.served, users.read().size > 0, healthPaths(targets))),
    )
    .all('/:check', runCheck)
    .notFound((context) =>
      wantsPage(context) || context.req.path.startsWith('/dashboard/')
        ? problemPage(new Refusal(404, 'There is no such page.'))
        : respondJson(404, { error: 'There is no such route. GET / lists the checks' }),
    )
    .onError(answerError);
}
