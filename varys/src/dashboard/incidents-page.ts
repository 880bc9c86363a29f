import { a, small, span, td, tr } from 'caribou/html';
import { horizon } from '../result.ts';
import { causeOf, formatLength, formatSilenced } from '../uptime/format.ts';
import type { Trouble } from '../uptime/troubles.ts';
import { checkPath, linkTo, PATHS } from './links.ts';
import { clipped, listing } from './parts.ts';
import { RecordsPage } from './records-page.ts';
import { moment } from './times.ts';

function flag(kind: string, text: string): void {
  span({ class: ['badge', kind] }, text);
}

function row(trouble: Trouble, namesChecks: boolean): void {
  const { host, start, end, duration_ms } = trouble;
  const check = 'check' in trouble ? trouble.check : undefined;
  const silenced = formatSilenced(trouble);
  const href = check ? checkPath(host, check) : linkTo(PATHS.history, { host });
  tr(() => {
    td(() => moment(start));
    td(() => (end ? moment(end) : flag('failed', 'open')));
    if ((end ?? start) > horizon())
      td(() => flag('stale', `${end ? 'ends' : 'starts'} in the future`));
    else td(formatLength(duration_ms));
    if (namesChecks) td(() => a({ href }, check ? `${check} on ${host}` : host));
    td(
      !check && [() => flag('stale', 'silent host'), ' '],
      clipped(causeOf(trouble)),
      silenced && (() => small({ class: 'silence hushed' }, clipped(silenced))),
    );
  });
}

export function incidentTable(troubles: readonly Trouble[], namesChecks: boolean): void {
  listing(
    'incidents',
    ['Start', 'End', 'Length', ...(namesChecks ? ['Check'] : []), 'Cause'],
    () => {
      for (const trouble of troubles) row(trouble, namesChecks);
    },
  );
}

export class IncidentsPage extends RecordsPage<Trouble> {
  override path(): string {
    return PATHS.incidents;
  }

  inner(): void {
    this.records({ heading: 'Incidents', json: '/incidents.json', sinceHint: '30d' }, () =>
      incidentTable(this.props.items, true),
    );
  }
}
