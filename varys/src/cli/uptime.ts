import { warn } from '../errors.ts';
import { causeOf, formatLength, formatShare, formatSilenced } from '../uptime/format.ts';
import {
  type CheckUptime,
  INCIDENT_PARAMETERS,
  parseReportQuery,
  Report,
} from '../uptime/report.ts';
import { mingled, readTroubles, type Trouble } from '../uptime/troubles.ts';
import type { Share } from '../uptime/types.ts';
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

function incidentLines(troubles: readonly Trouble[]): string[] {
  if (!troubles.length) return ['No incidents.'];
  return columns([
    ['Start', 'End', 'Length', 'Host', 'Check', 'Cause'],
    ...troubles.map((each) => [
      timeCell(each.start),
      timeCell(each.end ?? 'open'),
      formatLength(each.duration_ms),
      each.host,
      'check' in each ? each.check : '(silent host)',
      causeOf(each) + (each.silenced_ms ? ` [${formatSilenced(each)}]` : ''),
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
  workspace.existingStore();
  const report = await Report.open(workspace, query);
  const checks = await report.checks();
  const troubles = await readTroubles(workspace, query).finally(() => workspace.silences.close());
  if (format === 'json') return console.log(JSON.stringify({ checks, ...troubles }, null, 2));
  if (!checks.length) return console.log('No results of a test.');
  const { items, more } = mingled(troubles, query.limit);
  console.log([...checkLines(checks), '', ...incidentLines(items)].join('\n'));
  if (more && !filters.limit) warn('there are older incidents; raise --limit to see them.');
}
