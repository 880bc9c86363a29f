import { CheckPage } from '../dashboard/check-page.ts';
import { DAY, HOUR, MINUTE } from '../dashboard/times.ts';
import { parseDuration } from '../duration.ts';
import { failInput } from '../errors.ts';
import { currentStandings } from '../fleet/configured.ts';
import { currentSilences, pastSilences } from '../fleet/silences.ts';
import { horizon, type Result } from '../result.ts';
import { withStoredHost } from '../store/history-query.ts';
import { LONGEST_WINDOW, uptimeOf } from '../uptime/timeline.ts';
import { mingled, readTroubles } from '../uptime/troubles.ts';
import type { Workspace } from '../workspace.ts';
import { type Context, Refusal } from './http.ts';
import { pageQuery, respondPage } from './pages.ts';

const CHARTED_POINTS = 300;
const LISTED_INCIDENTS = 15;

/** A day would show little of a check that runs rarely, or last ran long ago. */
function usualRange(result: Result | undefined, now: number): string {
  const made = Date.parse(result?.timestamp ?? '');
  if ((result?.timestamp ?? '') > horizon(now)) return '30d';
  return now - made > DAY || Date.parse(result?.stale_at ?? '') - made > 12 * HOUR ? '30d' : '24h';
}

function lengthOf(range: string): number {
  const length = parseDuration(range) ?? 0;
  if (length >= MINUTE && length <= 366 * DAY) return length;
  return failInput('range', 'expected a duration from 1m to 366d, such as 6h or 7d');
}

export async function checkRoute(
  workspace: Workspace,
  runnable: readonly { name: string }[],
  context: Context,
): Promise<Response> {
  const { store, runner, staleAfter } = workspace;
  const query = pageQuery(context, ['host', 'check', 'range', 'refresh']);
  const { host = runner.host, check: typed = '' } = await withStoredHost(store, query);
  const [standing] = host.includes('\0')
    ? []
    : await currentStandings(workspace, await store.latest(host), host);
  const alike = standing?.checks.filter(({ name }) => name.toLowerCase() === typed.toLowerCase());
  const found = alike?.find(({ name }) => name === typed) ?? alike?.[0];
  if (!found) throw new Refusal(404, `There is no result of ${typed || 'that check'} on ${host}.`);
  const check = found.name;

  const now = Date.now();
  const name = query.range ?? usualRange(found.result, now);
  const range = { name, from: now - lengthOf(name), to: now };
  const subject = { host, check, staleAfter };
  const monthAgo = now - LONGEST_WINDOW;
  const timeline = await store.timeline({
    ...subject,
    from: Math.min(range.from, monthAgo),
    to: now,
  });
  const limit = LISTED_INCIDENTS;
  const troubles = await readTroubles(workspace, { host, check, since: new Date(monthAgo), limit });
  const own = host === runner.host ? workspace.targets.find(check) : undefined;
  const page = new CheckPage({
    ...found,
    description: found.description ?? own?.description,
    host,
    query,
    range,
    timeline,
    hushes: (await pastSilences(workspace, range))(host, check, found.tags),
    uptime: uptimeOf(timeline, now),
    series: await store.series({ ...subject, ...range, points: CHARTED_POINTS }),
    incidents: mingled(troubles, limit).items,
    silence: (await currentSilences(workspace))(host, check, found.tags),
    canRun: host === runner.host && runnable.some((target) => target.name === check),
  });
  return respondPage(workspace, 200, page);
}
