// The output of a Monitoring Plugin: a status line, then `|` and performance data.
import { EXIT_STATUS, type Figure, figuresOf, type Result, summaryOf } from '../../result.ts';

import { printable } from './terminal.ts';

const WORDS = ['OK', 'WARNING', 'CRITICAL', 'UNKNOWN'];
const UNIT = /^(?:%|[um]?s|[KMGT]?B|c)$/;

/** Plugins may not use exponents. */
function decimal(value: number | undefined): string {
  return value?.toLocaleString('en', { useGrouping: false, maximumFractionDigits: 9 }) ?? '';
}

function perfdata(
  { name, value, unit = '', warn, fail, min, max }: Figure,
  prefix: string,
): string {
  const label = printable(prefix + name).replace(/[='|]/g, '_');
  const limits = [warn, fail, min, max].map(decimal).join(';');
  return `'${label}'=${decimal(value)}${UNIT.test(unit) ? unit : ''};${limits}`.replace(/;+$/, '');
}

function statusLine(name: string, exitStatus: number, text: string): string {
  return printable(`${name.toUpperCase()} ${WORDS[exitStatus]}${text && ` - ${text}`}`).replaceAll(
    '|',
    '¦',
  );
}

function withPerfdata(line: string, data: readonly string[]): string {
  return data.length ? `${line} | ${data.join(' ')}` : line;
}

export function nagiosResult(result: Result): string {
  const line = statusLine(result.check, EXIT_STATUS[result.status], summaryOf(result));
  return withPerfdata(
    line,
    figuresOf(result).map((figure) => perfdata(figure, '')),
  );
}

/** One line for all, naming those that did not pass, and then a line for each. */
export function nagiosRun(results: readonly Result[], exitStatus: number): string {
  const troubled = results.filter(({ status }) => EXIT_STATUS[status]).map(({ check }) => check);
  const passed = `${results.length - troubled.length} of ${results.length} passed`;
  const line = statusLine(
    'varys',
    exitStatus,
    troubled.length ? `${passed}; not ${troubled.join(', ')}` : passed,
  );
  const data = results.flatMap((result) =>
    figuresOf(result).map((figure) => perfdata(figure, `${result.check} `)),
  );
  const details = results.map((result) =>
    statusLine(result.check, EXIT_STATUS[result.status], summaryOf(result)),
  );
  return [withPerfdata(line, data), ...details].join('\n');
}
