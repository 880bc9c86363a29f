import { Hono } from 'hono';
import { openFields } from '../checks/target.ts';
import type { Lookups } from '../dashboard/host-card.ts';
import { icon } from '../dashboard/icon.ts';
import { checkPath, PATHS } from '../dashboard/links.ts';
import { Overview } from '../dashboard/overview.ts';
import { ProblemPage } from '../dashboard/page.ts';
import { STYLE_SHEET } from '../dashboard/styles/index.ts';
import { DAY } from '../dashboard/times.ts';
import { currentStandings } from '../fleet/configured.ts';
import { currentSilences, pastSilences } from '../fleet/silences.ts';
import { readUndelivered } from '../fleet/undelivered.ts';
import { summaryOf } from '../result.ts';
import type { Workspace } from '../workspace.ts';
import { checkRoute } from './check-route.ts';
import { type Context, type Env, Refusal, respond } from './http.ts';
import { listRoutes } from './list-routes.ts';
import { fleetQuery, respondHtml, respondPage } from './pages.ts';
import type { RemoteRuns } from './remote-runs.ts';

export function wantsPage(context: Context): boolean {
  return !!context.req.header('accept')?.includes('text/html');
}

export function problemPage({ status, message, headers }: Refusal): Response {
  return respondHtml(
    status,
    new ProblemPage({ message, isPassing: status === 503 }).block(),
    headers,
  );
}

export function dashboard(workspace: Workspace, runs: RemoteRuns): Hono<Env> {
  const { store, runner, staleAfter, reloadFailedAt } = workspace;
  // A button gives no input.
  const runnable = runs.served.filter(
    (target) => !openFields(target).some((field) => field.isRequired),
  );

  async function overview(context: Context): Promise<Response> {
    const query = fleetQuery(context, 'refresh');
    const latest = await store.latest();
    const tried = new Set(
      latest.filter(({ host }) => host === runner.host).map(({ check }) => check),
    );
    // Once instances say what matters here, the plain checks are not offered.
    const offered = runnable.some(({ isInstance }) => isInstance)
      ? runnable.filter(({ isInstance }) => isInstance)
      : runnable;
    const untried = offered.filter(({ name }) => !tried.has(name));
    const hosts = await currentStandings(workspace, latest);
    const now = Date.now();
    const day = { from: now - DAY, to: now };
    const results = hosts.flatMap(({ checks }) => checks.flatMap(({ result }) => result ?? []));
    const lookups: Lookups = {
      day,
      recent: await store.recent(results, day, staleAfter),
      hushesOf: await pastSilences(workspace, day),
      silenceOf: await currentSilences(workspace),
    };
    const undelivered = await readUndelivered(workspace);
    return respondPage(
      workspace,
      200,
      new Overview({
        hosts,
        query,
        lookups,
        undelivered,
        ownHost: runner.host,
        untried,
        reloadFailedAt,
      }),
    );
  }

  async function run(context: Context): Promise<Response> {
    const { result } = await runs.run(runs.find(context.req.param('check') ?? ''), {}, 'test');
    if (result.stored === false) {
      throw new Refusal(
        503,
        `${result.check}: ${result.status} (${summaryOf(result)}). The result was not kept. ${result.store_error}`,
      );
    }
    return context.redirect(checkPath(result.host, result.check), 303);
  }

  /** A run's 503 page reloads with GET, which must not run the check again. */
  function afterRun(context: Context): Response {
    return context.redirect(PATHS.overview, 303);
  }

  return new Hono<Env>()
    .get('/', (context, next) => (wantsPage(context) ? overview(context) : next()))
    .get(PATHS.overview, overview)
    .get(PATHS.check, (context) => checkRoute(workspace, runnable, context))
    .route('/', listRoutes(workspace))
    .post('/dashboard/run/:check', run)
    .get('/dashboard/run/:check', afterRun)
    .get('/dashboard/style.css', () => respond(200, 'text/css; charset=utf-8', STYLE_SHEET))
    .get('/dashboard/icon.svg', () => respond(200, 'image/svg+xml', icon()));
}
