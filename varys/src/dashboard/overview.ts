import { a, article, div, h2, p, small } from 'caribou/html';
import type { Target } from '../checks/target.ts';
import { type HostStanding, WORST_FIRST } from '../fleet/standing.ts';
import type { Undelivered } from '../fleet/undelivered.ts';
import { filterFleet, fleetFilterForm, isFiltered, isTroubled } from './fleet-filter.ts';
import { foldedHostCard, hasNews, hostCard, type Lookups } from './host-card.ts';
import { linkTo, PATHS, type Query } from './links.ts';
import { Page } from './page.ts';
import { runButton } from './parts.ts';
import { legend } from './strips.ts';
import { ago } from './times.ts';
import { undeliveredCard } from './undelivered.ts';

/** A fleet of so few checks has room for all of them. */
const MOST_UNFOLDED = 20;

interface Props {
  readonly hosts: readonly HostStanding[];
  readonly query: Query;
  readonly lookups: Lookups;
  readonly undelivered: readonly Undelivered[];
  readonly ownHost: string;
  readonly reloadFailedAt?: string | undefined;
  /** What this host could run, and has no result of. */
  readonly untried: readonly Target[];
}

function verdictOn({ hosts, undelivered, reloadFailedAt }: Props): string {
  const troubled = hosts.filter(({ worst }) => isTroubled(worst)).length;
  if (!hosts.length) return 'No results yet';
  if (troubled)
    return `${troubled} of ${hosts.length} ${hosts.length === 1 ? 'host' : 'hosts'} ${troubled === 1 ? 'needs' : 'need'} attention`;
  if (undelivered.some(({ waiting }) => waiting)) return 'Alerts are not being delivered';
  if (reloadFailedAt) return 'The last reload failed';
  const pending = hosts.flatMap(({ checks }) =>
    checks.filter(({ standing }) => standing === 'pending'),
  ).length;
  if (pending) return `${pending} ${pending === 1 ? 'check has' : 'checks have'} not run yet`;
  return hosts.some(({ worst }) => worst === 'passed') ? 'All is well' : 'Nothing tested yet';
}

/** A host that cron runs promises no next run, and is silent once all that it said is stale. */
function markIfSilent(host: HostStanding): HostStanding {
  const watched = host.checks.filter(({ standing }) => standing !== 'retired');
  const isAllStale = !!watched.length && watched.every(({ standing }) => standing === 'stale');
  return isAllStale && host.lastSeen ? { ...host, isSilent: true } : host;
}

export class Overview extends Page<Props> {
  override path(): string {
    return PATHS.overview;
  }

  inner(): void {
    const { hosts, query, untried, ownHost, undelivered } = this.props;
    this.keepFresh(query);
    div({ class: 'title' }, () => {
      this.heading(verdictOn(this.props));
      this.counts();
    });
    this.reloadCard();
    for (const each of undelivered) undeliveredCard(each);
    if (hosts.length) fleetFilterForm(this.path(), hosts, query);
    this.cards();
    if (!untried.length || isFiltered(query)) return;
    h2(`Not yet run on ${ownHost}`);
    div({ class: 'buttons' }, () => untried.map(({ name }) => runButton(name, `Run ${name}`)));
  }

  /** Without the reason, which may quote a secret from the file. */
  reloadCard(): void {
    const { reloadFailedAt, ownHost } = this.props;
    if (!reloadFailedAt) return;
    article({ class: 'card host silent undelivered' }, () => {
      h2(`${ownHost} could not reload`);
      p(
        'It tried ',
        () => ago(reloadFailedAt),
        ', and goes on with its old settings. Its log says why.',
      );
    });
  }

  counts(): void {
    const { hosts, query } = this.props;
    const standings = hosts.flatMap(({ checks }) => checks.map(({ standing }) => standing));
    p({ class: 'badges' }, () => {
      for (const state of WORST_FIRST) {
        const count = standings.filter((each) => each === state).length;
        const href = linkTo(this.path(), { state, refresh: query.refresh });
        if (count) a({ class: ['badge', state], href }, `${count} ${state}`);
      }
    });
  }

  cards(): void {
    const { hosts, query, lookups } = this.props;
    const showsAll = isFiltered(query);
    const found = filterFleet(hosts.map(markIfSilent), query).sort(
      (left, right) => Number(right.isSilent) - Number(left.isSilent),
    );
    const isSmall =
      hosts.length === 1 || hosts.flatMap(({ checks }) => checks).length <= MOST_UNFOLDED;
    const open = found.filter((host) => showsAll || isSmall || hasNews(host, lookups));
    const quiet = found.filter((host) => !open.includes(host));
    if (showsAll && !found.length) p({ class: 'empty' }, 'No check matches.');
    if (open.length)
      div({ class: 'grid' }, () => {
        for (const host of open) hostCard(host, lookups, showsAll, isSmall);
      });
    if (quiet.length)
      div({ class: 'grid narrow' }, () => {
        for (const host of quiet) foldedHostCard(host, lookups);
      });
    if (found.length)
      div({ class: 'key' }, () => {
        small('Each strip is the last 24 hours.');
        legend();
      });
  }
}
