import { type Content, renderBytes } from 'caribou';
import { Hono } from 'hono';
import { openFields } from '../checks/target.ts';
import { CheckPage } from '../dashboard/check-page.ts';
import { icon } from '../dashboard/icon.ts';
import { Overview } from '../dashboard/overview.ts';
import { ProblemPage } from '../dashboard/page.ts';
import { checkPath } from '../dashboard/parts.ts';
import styleSheet from '../dashboard/style.css';
import { currentStandings } from '../fleet/configured.ts';
import { summaryOf } from '../result.ts';
import type { Workspace } from '../workspace.ts';
import { type Context, type Env, Refusal, respond } from './http.ts';
import type { RemoteRuns } from './remote-runs.ts';

const POLICY =
  "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
const CHARTED_RUNS = 300;
const LISTED_FAILURES = 15;

function respondPage(
  status: number,
  page: Content,
  headers?: Readonly<Record<string, string>>,
): Response {
  const security = { 'content-security-policy': POLICY, 'referrer-policy': 'same-origin' };
  return respond(status, 'text/html; charset=utf-8', renderBytes(page), {
    ...security,
    ...headers,
  });
}

export function wantsPage(context: Context): boolean {
  return !!context.req.header('accept')?.includes('text/html');
}

export function problemPage({ status, message, headers }: Refusal): Response {
  return respondPage(status, new ProblemPage({ message }).block(), headers);
}

export function dashboard(workspace: Workspace, runs: RemoteRuns): Hono<Env> {
  const { store, runner } = workspace;
  // A button gives no input.
  const runnable = runs.served.filter(
    (target) => !openFields(target).some((field) => field.isRequired),
  );

  async function overview(): Promise<Response> {
    const latest = await store.latest();
    const tried = new Set(
      latest.filter(({ host }) => host === runner.host).map(({ check }) => check),
    );
    // Once instances say what matters here, the plain checks are not offered.
    const offered = runnable.some(({ isInstance }) => isInstance)
      ? runnable.filter(({ isInstance }) => isInstance)
      : runnable;
    const untried = offered.filter(({ name }) => !tried.has(name));
    return respondPage(
      200,
      new Overview({
        hosts: await currentStandings(workspace, latest),
        ownHost: runner.host,
        untried,
      }).block(),
    );
  }

  async function checkPage(context: Context): Promise<Response> {
    const { host = runner.host, check } = context.req.query();
    const [standing] = host.includes('\0')
      ? []
      : await currentStandings(workspace, await store.latest(host), host);
    const found = standing?.checks.find(({ name }) => name === check);
    if (!found) throw new Refusal(404, `There is no result of ${check} on ${host}.`);
    const recent = (await store.history({ host, check, limit: CHARTED_RUNS })).reverse();
    const failures = await store.history({ host, check, failed: true, limit: LISTED_FAILURES });
    const canRun = host === runner.host && runnable.some(({ name }) => name === check);
    return respondPage(200, new CheckPage({ ...found, host, recent, failures, canRun }).block());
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

  return new Hono<Env>()
    .get('/', (context, next) => (wantsPage(context) ? overview() : next()))
    .get('/dashboard', overview)
    .get('/dashboard/check', checkPage)
    .post('/dashboard/run/:check', run)
    .get('/dashboard/style.css', () => respond(200, 'text/css; charset=utf-8', styleSheet))
    .get('/dashboard/icon.svg', () => respond(200, 'image/svg+xml', icon()));
}
