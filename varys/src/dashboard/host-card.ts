import { a, article, details, div, h2, li, p, small, strong, summary, ul } from 'caribou/html';
import type { HushLookup } from '../fleet/silences.ts';
import type { CheckStanding, HostStanding } from '../fleet/standing.ts';
import type { Lately, Range } from '../uptime/types.ts';
import { isTroubled } from './fleet-filter.ts';
import { checkPath } from './links.ts';
import { clipped, lineOf, type Silenced, sign, silenceNote } from './parts.ts';
import { dayStrip } from './strips.ts';
import { ago, since } from './times.ts';

/** What the overview has read beforehand, so that a tile asks the store nothing. */
export interface Lookups {
  readonly day: Range;
  /** That day, by the id of each latest result. */
  readonly recent: ReadonlyMap<string, Lately>;
  readonly hushesOf: HushLookup;
  silenceOf(host: string, check?: string, tags?: readonly string[]): Silenced | undefined;
}

function tile(host: string, check: CheckStanding, lookups: Lookups): void {
  const { silenceOf, day, recent, hushesOf } = lookups;
  const { name, result, standing, problem, tags, cause } = check;
  const lately = result && recent.get(result.id);
  const start = result?.status === standing && lately?.downSince;
  const silence = !silenceOf(host) && silenceOf(host, name, tags);
  a({ class: 'tile', href: checkPath(host, name) }, () => {
    sign(standing);
    strong(name);
    if (problem || !result) small(clipped(problem ?? 'pending; not run yet'));
    else if (standing === 'stale' || standing === 'retired')
      small(`${standing}; last result: ${result.status}, `, () => ago(result.timestamp));
    else small(lineOf(result));
    if (standing === 'stale' && result && isTroubled(result.status)) small(lineOf(result));
    if (start) small({ class: 'down' }, 'Down since ', () => since(start));
    if (cause) small(`Alerts held while ${cause} fails`);
    if (silence) silenceNote(silence);
    if (lately && standing !== 'retired')
      dayStrip(lately.timeline, day, hushesOf(host, name, tags));
  });
}

/** A check whose cause is among them stands under it. */
function tiles(host: string, checks: readonly CheckStanding[], lookups: Lookups): void {
  const behind = new Map(checks.map(({ name }): [string, CheckStanding[]] => [name, []]));
  const heads = checks.filter((check) => !behind.get(check.cause ?? '')?.push(check));
  ul(() => {
    for (const check of heads) {
      const held = behind.get(check.name) ?? [];
      li(() => {
        tile(host, check, lookups);
        if (held.length) tiles(host, held, lookups);
      });
    }
  });
}

function tally(checks: readonly CheckStanding[]): string {
  const counts = new Map<string, number>();
  for (const { standing } of checks) counts.set(standing, (counts.get(standing) ?? 0) + 1);
  return [...counts].map(([standing, count]) => `${count} ${standing}`).join(', ');
}

/** The checks that no fold may hide. */
function inSight(
  { host, checks, isSilent }: HostStanding,
  { silenceOf }: Lookups,
): CheckStanding[] {
  return checks.filter(({ name, tags, standing, result }, index) => {
    if (standing === 'retired') return false;
    if (!silenceOf(host) && silenceOf(host, name, tags)) return true;
    // Those of a silent host all say the same, unless they were in trouble before.
    if (isSilent && standing === 'stale') return !index || (!!result && isTroubled(result.status));
    return isTroubled(standing) || standing === 'pending';
  });
}

export function hasNews(standing: HostStanding, lookups: Lookups): boolean {
  return !!(lookups.silenceOf(standing.host) || inSight(standing, lookups).length);
}

/** A host with its news in view, and the rest folded unless `showsAll`. */
export function hostCard(
  standing: HostStanding,
  lookups: Lookups,
  showsAll: boolean,
  isUnfolded: boolean,
): void {
  const { host, worst, lastSeen, checks, isSilent } = standing;
  const shown = new Set(showsAll ? checks : inSight(standing, lookups));
  const folded = checks.filter((check) => !shown.has(check));
  const silence = lookups.silenceOf(host);
  article({ class: ['card host', isSilent ? 'silent' : worst] }, () => {
    div({ class: 'title' }, () => {
      h2(host);
      if (lastSeen && !isSilent) small('seen ', () => ago(lastSeen));
    });
    if (isSilent) p({ class: 'down' }, 'Silent', lastSeen && [' since ', () => since(lastSeen)]);
    if (silence) silenceNote(silence);
    tiles(host, [...shown], lookups);
    if (!folded.length) return;
    details({ 'data-fold': host, open: isUnfolded && !isSilent }, () => {
      summary(tally(folded));
      tiles(host, folded, lookups);
    });
  });
}

/** A host with nothing wrong, as one line that unfolds. */
export function foldedHostCard({ host, worst, checks }: HostStanding, lookups: Lookups): void {
  article({ class: ['card host quiet', worst] }, () =>
    details({ 'data-fold': host }, () => {
      summary(() => [h2(host), small({ class: 'tally' }, tally(checks))]);
      tiles(host, checks, lookups);
    }),
  );
}
