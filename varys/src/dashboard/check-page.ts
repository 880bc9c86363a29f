import { a, code, details, div, h2, nav, p, pre, small, span, summary } from 'caribou/html';
import type { CheckStanding } from '../fleet/standing.ts';
import { summaryOf } from '../result.ts';
import type { Trouble } from '../uptime/troubles.ts';
import type { Range, Series, Span, Uptime } from '../uptime/types.ts';
import { uptimeCards } from './availability.ts';
import { chart } from './chart.ts';
import { incidentTable } from './incidents-page.ts';
import { checkPath, linkTo, PATHS, type Query } from './links.ts';
import { Page } from './page.ts';
import { badge, clipped, runButton, type Silenced, silenceNote } from './parts.ts';
import { statusStrip } from './strips.ts';
import { ago, moment, since } from './times.ts';
import { watchedBy } from './watched.ts';

const MOST_CHARTS = 24;
const RANGES = ['1h', '6h', '24h', '7d', '30d'];

interface Props extends CheckStanding {
  readonly host: string;
  readonly query: Query;
  /** With its length as it was written. */
  readonly range: Range & { readonly name: string };
  readonly uptime: Uptime;
  readonly timeline: readonly Span[];
  readonly hushes: readonly Range[];
  readonly series: readonly Series[];
  /** The newest few, newest first. */
  readonly incidents: readonly Trouble[];
  readonly silence: Silenced | undefined;
  readonly canRun: boolean;
}

export class CheckPage extends Page<Props> {
  override path(): string {
    return PATHS.check;
  }

  inner(): void {
    const { name, host, query, result, uptime, canRun } = this.props;
    this.keepFresh(query);
    div({ class: 'title' }, () => {
      this.heading(`${name} on ${host}`);
      // The button reads a job's reports, and does not run the job.
      if (canRun) runButton(name, result?.input?.check_name === 'Push' ? 'Read now' : 'Run now');
      else small(`It runs only on ${host}, as configured there.`);
    });
    this.about();
    this.state();
    this.job();
    this.dependencies();
    if (!result) return;
    uptimeCards(uptime);
    this.charts();
    this.incidents();
    details({ class: 'whole', 'data-fold': 'result' }, () => {
      summary('The whole result');
      pre({ class: 'card' }, JSON.stringify(result, null, 2));
    });
  }

  about(): void {
    const { description, result } = this.props;
    if (description) p({ class: 'about' }, description);
    const watched = result ? watchedBy(result) : [];
    if (watched.length)
      p({ class: 'about watched' }, () =>
        watched.map(([name, value]) => span(`${name} `, () => code(clipped(value)), ' ')),
      );
  }

  state(): void {
    const { host, result, standing, problem, tags, incidents, silence } = this.props;
    p(() => badge(standing), ' ', problem ?? (result ? summaryOf(result) : 'It has not run yet.'), [
      ' ',
      result && (() => small(() => ago(result.timestamp))),
    ]);
    const newest = incidents.find((each) => 'check' in each);
    if (newest && !newest.end && (standing === 'failed' || standing === 'error'))
      p({ class: 'down' }, 'Down since ', () => since(newest.start));
    if (standing === 'stale') p(`No newer result has come. The last one was: ${result?.status}.`);
    if (standing === 'retired')
      p(`It is not configured on ${host}. The last result was: ${result?.status}.`);
    if (silence) p(() => silenceNote(silence));
    if (tags.length)
      p({ class: 'badges' }, () =>
        tags.map((tag) => a({ class: 'badge', href: linkTo(PATHS.overview, { tag }) }, tag)),
      );
  }

  job(): void {
    const { result, standing } = this.props;
    const { late, late_at, running_since, last_report } = Object(result?.info);
    if (result?.input?.check_name !== 'Push' || !late_at || standing === 'retired') return;
    p(
      last_report && ['The last report came ', () => ago(last_report.at), '. '],
      running_since && ['A run began ', () => ago(running_since), '. '],
      late ? 'One was due by ' : 'The next is due by ',
      () => moment(late_at),
      '.',
    );
  }

  dependencies(): void {
    const { host, dependsOn, cause } = this.props;
    const link = (name: string) => () => a({ href: checkPath(host, name) }, name);
    if (!dependsOn) return;
    p(
      'It depends on ',
      dependsOn.map((name, index) => [index ? ', ' : '', link(name)]),
      cause ? ['. Its alerts are held while ', link(cause), ' fails.'] : '.',
    );
  }

  charts(): void {
    const { query, range, timeline, hushes, series } = this.props;
    div({ class: 'title section' }, () => {
      h2(`The last ${range.name}`);
      nav({ class: 'choices', 'aria-label': 'Range' }, () => {
        for (const name of RANGES) {
          const href = linkTo(this.path(), { ...query, range: name });
          a({ href, 'aria-current': name === range.name ? 'true' : undefined }, name);
        }
      });
    });
    statusStrip(timeline, range, hushes);
    for (const each of series.slice(0, MOST_CHARTS)) chart(each, range);
    if (!series.length) p({ class: 'empty' }, 'No figures in this range.');
    if (series.length > MOST_CHARTS)
      p(`${series.length - MOST_CHARTS} more figures are in the result below.`);
  }

  incidents(): void {
    const { name: check, host, incidents } = this.props;
    div({ class: 'title section' }, () => {
      h2('Incidents in 30 days');
      nav({ class: 'choices', 'aria-label': 'More of this check' }, () => {
        a({ href: linkTo(PATHS.incidents, { host, check }) }, 'All incidents');
        a({ href: linkTo(PATHS.history, { host, check, failed: 'true' }) }, 'Failures');
        a({ href: linkTo(PATHS.history, { host, check }) }, 'All results');
      });
    });
    if (incidents.length) incidentTable(incidents, false);
    else p({ class: 'empty' }, 'None.');
  }
}
