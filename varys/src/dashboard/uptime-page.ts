import { a, div, p, small, strong, td, tr } from 'caribou/html';
import type { CheckStanding, HostStanding } from '../fleet/standing.ts';
import type { Uptime } from '../uptime/types.ts';
import { shareFigure, WINDOWS } from './availability.ts';
import { fleetFilterForm } from './fleet-filter.ts';
import { checkPath, PATHS, type Query } from './links.ts';
import { Page } from './page.ts';
import { listing, pager, sign } from './parts.ts';

export interface UptimeRow extends CheckStanding {
  readonly host: string;
  readonly uptime: Uptime;
}

interface Props {
  readonly hosts: readonly HostStanding[];
  readonly query: Query;
  readonly rows: readonly UptimeRow[];
  /** From 1. */
  readonly number: number;
  readonly pages: number;
}

function row({ host, name, standing, uptime }: UptimeRow): void {
  tr(() => {
    td(() =>
      a({ class: 'tile', href: checkPath(host, name) }, () => [
        sign(standing),
        strong(name),
        small(host),
      ]),
    );
    for (const [key] of WINDOWS) td({ class: 'share' }, () => shareFigure(uptime[key]));
  });
}

export class UptimePage extends Page<Props> {
  override path(): string {
    return PATHS.uptime;
  }

  inner(): void {
    const { hosts, query, rows, number, pages } = this.props;
    div({ class: 'title' }, () => {
      this.heading('Uptime');
      small(
        'As a share of the time that has verdicts.',
        pages > 1 && ` Page ${number} of ${pages}.`,
      );
    });
    fleetFilterForm(this.path(), hosts, query);
    if (rows.length)
      listing('uptimes', ['Check', ...WINDOWS.map(([, name]) => name)], () => rows.forEach(row));
    else p({ class: 'empty' }, 'No check matches.');
    pager(this.path(), {
      Previous: number > 1 && { ...query, page: `${number - 1}` },
      Next: number < pages && { ...query, page: `${number + 1}` },
    });
  }
}
