import { a, div, p, span, td, tr } from 'caribou/html';
import { formatLength } from '../uptime/format.ts';
import type { Incident } from '../uptime/types.ts';
import { filterForm, textField } from './filter-form.ts';
import { checkPath, linkTo, PATHS, type Query } from './links.ts';
import { Page } from './page.ts';
import { clipped, listing, pager } from './parts.ts';
import { moment } from './times.ts';

export const MOST_INCIDENTS = 1000;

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

interface Props {
  readonly query: Query;
  readonly incidents: readonly Incident[];
  readonly more?: boolean;
  /** What is wrong with the query, by parameter. */
  readonly errors?: Readonly<Record<string, string>>;
}

export class IncidentsPage extends Page<Props> {
  override path(): string {
    return PATHS.incidents;
  }

  inner(): void {
    const { query, incidents, more, errors } = this.props;
    div({ class: 'title' }, () => {
      this.heading('Incidents');
      if (!errors) a({ href: linkTo('/incidents.json', query) }, 'As JSON');
    });
    const controls = (): void => {
      textField('Host', 'host', 'Any');
      textField('Check', 'check', 'Any');
      textField('Since', 'since', '30d');
    };
    filterForm(this.path(), query, controls, errors);
    if (incidents.length) incidentTable(incidents, true);
    else if (!errors) p({ class: 'empty' }, 'No incident matches.');
    if (!more) return;
    const limit = Math.min(4 * incidents.length, MOST_INCIDENTS);
    if (limit > incidents.length) pager(this.path(), { More: { ...query, limit: `${limit}` } });
    else p(`These are the first ${MOST_INCIDENTS}. Name a host or a check to see others.`);
  }
}
