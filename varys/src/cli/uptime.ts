import { warn } from '../errors.ts';
import { formatLength, formatShare } from '../uptime/format.ts';
import {
  type CheckUptime,
  INCIDENT_PARAMETERS,
  parseReportQuery,
  Report,
} from '../uptime/report.ts';
import type { Incident, Share } from '../uptime/types.ts';
import type { Workspace } from '../workspace.ts';
import { columns } from './format/terminal.ts';

interface UptimeFlags {
  readonly format: string;
  readonly host?: string;
  readonly since?: string;
  readonly limit?: string;
}

function shareCell(share: Share): string {
  const isPartial = share.ratio !== null && share.unknown_ms > 0;
  return formatShare(share) + (isPartial ? ` (${formatLength(share.unknown_ms)} unknown)` : '');
}

const timeCell = (timestamp: string): string => timestamp.replace(/\.\d+Z$/, 'Z');

function checkLines(checks: readonly CheckUptime[]): string[] {
  return columns([
    ['Host', 'Check', '24 hours', '7 days', '30 days', 'Down since'],
    ...checks.map(({ host, check, uptime, down_since }) => [
      host,
      check,
      ...Object.values(uptime).map(shareCell),
      timeCell(down_since ?? ''),
    ]),
  ]);
}

function incidentLines(incidents: readonly Incident[]): string[] {
  if (!incidents.length) return ['No incidents.'];
  return columns([
    ['Start', 'Length', 'Host', 'Check', 'Cause'],
    ...incidents.map(({ start, end, duration_ms, host, check, cause }) => [
      timeCell(start),
      formatLength(duration_ms) + (end ? '' : ', open'),
      host,
      check,
      cause,
    ]),
  ]);
}

export async function uptimeCommand(
  workspace: Workspace,
  check: string | undefined,
  { format, ...filters }: UptimeFlags,
): Promise<void> {
  const query = parseReportQuery(
    { ...filters, check },
    INCIDENT_PARAMETERS,
    Number.POSITIVE_INFINITY,
  );
  const report = new Report(workspace.existingStore(), workspace.staleAfter, query);
  const [checks, { incidents, more }] = [await report.checks(), await report.incidents()];
  if (format === 'json') return console.log(JSON.stringify({ checks, incidents, more }, null, 2));
  if (!checks.length) return console.log('No results of a test.');
  console.log([...checkLines(checks), '', ...incidentLines(incidents)].join('\n'));
  if (more && !filters.limit) warn('there are older incidents; raise --limit to see them.');
}
