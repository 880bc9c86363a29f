import { isJsonObject } from '../../json.ts';
import { type Result, summaryOf } from '../../result.ts';
import { columns, paint, printable } from './terminal.ts';

/** A nested object shows as its percentage if it has one, which keeps DiskUsage's table narrow. */
function cell(value: unknown): string {
  if (value == null) return '-';
  if (Array.isArray(value)) return value.map(cell).join(', ');
  if (isJsonObject(value))
    return 'usageper' in value ? `${value.usageper}%` : JSON.stringify(value);
  return String(value);
}

/** Objects in a list, or under names, are the rows of a table. */
function tableOf(value: unknown): string[] | undefined {
  const entries = typeof value === 'object' && value ? Object.entries(value) : [];
  if (!entries.length || !entries.every(([, row]) => isJsonObject(row))) return undefined;
  const heads = [...new Set(entries.flatMap(([, row]) => Object.keys(row)))];
  const rows = [
    ['', ...heads],
    ...entries.map(([key, row]) => [key, ...heads.map((head) => cell(row[head]))]),
  ];
  return columns(Array.isArray(value) ? rows.map((row) => row.slice(1)) : rows);
}

function outline(value: unknown): string[] {
  if (!isJsonObject(value)) return tableOf(value) ?? [printable(cell(value))];
  return Object.entries(value).flatMap(([key, each]) => {
    const nested = tableOf(each) ?? (isJsonObject(each) ? outline(each) : undefined);
    if (nested) return [printable(`${key}:`), ...nested.map((line) => `  ${line}`)];
    return Array.isArray(each) && !each.length ? [] : [printable(`${key}: ${cell(each)}`)];
  });
}

export function prettyResult(result: Result): string {
  const { success: _, warning: __, ...details } = result.test_result ?? {};
  const heading = paint(
    printable(`${result.status.toUpperCase()}  ${result.check}  ${summaryOf(result)}`).trimEnd(),
    result.status,
  );
  const sections = [[heading], result.info === null ? [] : outline(result.info), outline(details)];
  return sections
    .filter((lines) => lines.length)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** One line a result. */
export function prettyList(results: readonly Result[]): string {
  const rows = results.map((each) => [
    each.status.toUpperCase(),
    each.timestamp,
    each.host,
    each.check,
    summaryOf(each),
  ]);
  const lines = columns([['status', 'time', 'host', 'check', 'summary'], ...rows]);
  return lines
    .map((line, index) => (index ? paint(line, (results[index - 1] as Result).status) : line))
    .join('\n');
}

export function prettyRun(results: readonly Result[]): string {
  const lines = columns(
    results.map((each) => [each.status.toUpperCase(), each.check, summaryOf(each)]),
  );
  const counts = new Map<string, number>();
  for (const { status } of results) counts.set(status, (counts.get(status) ?? 0) + 1);
  const total = [...counts].map(([status, count]) => `${count} ${status}`).join(', ');
  return [
    ...lines.map((line, index) => paint(line, (results[index] as Result).status)),
    '',
    total,
  ].join('\n');
}
