import { Hono } from 'hono';
import { openFields } from '../checks/target.ts';
import { InputError, messageOf, VarysError, warn } from '../errors.ts';
import { isFailure } from '../result.ts';
import { parseHistoryQuery } from '../store/history-query.ts';
import type { Workspace } from '../workspace.ts';
import { gate } from './gate.ts';
import { type Context, type Env, Refusal, respond, respondJson } from './http.ts';
import { openApiDocument } from './openapi.ts';
import { RemoteRuns } from './remote-runs.ts';
import { queryOf, requestValues } from './request-values.ts';
import type { UsersFile } from './users.ts';

function answerError(error: Error): Response {
  if (error instanceof Refusal)
    return respondJson(error.status, { error: error.message }, error.headers);
  if (error instanceof InputError)
    return respondJson(400, { error: error.message, field: error.problems[0]?.field });
  if (error instanceof VarysError) return respondJson(503, { error: error.message });
  warn(error.stack ?? messageOf(error));
  return respondJson(500, { error: "Varys failed; the server's log has the cause" });
}

export function createApp(
  { targets, runner, store }: Workspace,
  users: UsersFile,
  isPublic: boolean,
): Hono<Env> {
  const runs = new RemoteRuns(targets, runner);

  function listChecks(): Response {
    const checks = runs.served.map((target) => ({
      name: target.name,
      description: target.description,
      path: `/${target.name}`,
      tags: target.tags,
      input: Object.fromEntries(
        openFields(target, 'remote').map(({ name, schema }) => [name, schema]),
      ),
    }));
    return respondJson(200, { host: runner.host, checks });
  }

  async function historyPage(context: Context): Promise<Response> {
    const given = Object.fromEntries(queryOf(context.env.incoming));
    const query = parseHistoryQuery(given, 50, 1000);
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

  return new Hono<Env>({ strict: false })
    .use(gate(users, isPublic))
    .get('/', listChecks)
    .get('/history', historyPage)
    .get('/openapi.json', () =>
      respondJson(200, openApiDocument(runs.served, users.read().size > 0)),
    )
    .all('/:check', runCheck)
    .notFound(() => respondJson(404, { error: 'There is no such route. GET / lists the checks' }))
    .onError(answerError);
}
