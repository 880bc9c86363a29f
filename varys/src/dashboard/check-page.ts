import { details, div, h1, h2, li, p, pre, section, small, span, summary, ul } from 'caribou/html';
import type { CheckStanding } from '../fleet/standing.ts';
import { type Result, summaryOf } from '../result.ts';
import { chart, seriesOf, statusStrip } from './chart.ts';
import { Page } from './page.ts';
import { ago, badge, runButton, sign } from './parts.ts';

const MOST_CHARTS = 24;
const MOST_BARS = 80;

interface Props extends CheckStanding {
  readonly host: string;
  /** Oldest first. */
  readonly recent: readonly Result[];
  readonly failures: readonly Result[];
  readonly canRun: boolean;
}

export class CheckPage extends Page<Props> {
  heading(): string {
    return `${this.props.name} on ${this.props.host}`;
  }

  inner(): void {
    const { name, host, result, standing, problem, recent, canRun } = this.props;
    div({ class: 'title' }, () => {
      h1(this.heading());
      if (canRun) runButton(name, 'Run now');
      else small(`It runs only on ${host}, as configured there.`);
    });
    if (!result) {
      p(() => badge(standing), ' ', problem ?? 'It has not run yet.');
      return;
    }
    p(
      () => badge(standing),
      ' ',
      problem ?? summaryOf(result),
      ' ',
      () => small(() => ago(result.timestamp)),
    );
    if (standing === 'stale') p(`No newer result has come. The last one was: ${result.status}.`);
    if (standing === 'retired')
      p(`It is not configured on ${host}. The last result was: ${result.status}.`);
    statusStrip(recent.slice(-MOST_BARS));
    const series = seriesOf(recent);
    section({ class: 'grid' }, () => series.slice(0, MOST_CHARTS).forEach(chart));
    if (series.length > MOST_CHARTS)
      p(`${series.length - MOST_CHARTS} more figures are in the result below.`);
    this.failures();
    details(() => {
      summary('The whole result');
      pre({ class: 'card' }, JSON.stringify(result, null, 2));
    });
  }

  failures(): void {
    const { failures } = this.props;
    h2('Recent failures');
    if (!failures.length) {
      p('None.');
      return;
    }
    ul({ class: 'card failures' }, () => {
      for (const failure of failures) {
        li(() => [
          sign(failure.status),
          span(summaryOf(failure) || failure.status),
          small(() => ago(failure.timestamp)),
        ]);
      }
    });
  }
}
