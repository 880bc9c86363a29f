import { a, span, td, tr } from 'caribou/html';
import { formatLength } from '../uptime/format.ts';
import type { Incident } from '../uptime/types.ts';
import { checkPath, PATHS } from './links.ts';
import { clipped, listing } from './parts.ts';
import { RecordsPage } from './records-page.ts';
import { moment } from './times.ts';

export function incidentTable(incidents: readonly Incident[], namesChecks: boolean): void {
  listing('incidents', ['Start', 'Length', ...(namesChecks ? ['Check'] : []), 'Cause'], () => {
    for (const { host, check, start, end, duration_ms, status, cause } of incidents)
      tr(() => {
        td(() => moment(start));
        td(formatLength(duration_ms), !end && [' ', () => span({ class: 'badge failed' }, 'open')]);
        if (namesChecks) td(() => a({ href: checkPath(host, check) }, `${check} on ${host}`));
        td(clipped(cause) || status);
      });
  });
}

export class IncidentsPage extends RecordsPage<Incident> {
  override path(): string {
    return PATHS.incidents;
  }

  inner(): void {
    this.records({ heading: 'Incidents', json: '/incidents.json', sinceHint: '30d' }, () =>
      incidentTable(this.props.items, true),
    );
  }
}
