import { styleText } from 'node:util';
import type { Status } from '../../result.ts';

const COLOURS = {
  collected: 'cyan',
  passed: 'green',
  warning: 'yellow',
  failed: 'red',
  error: 'magenta',
} as const;

/** A check may pass on text from anywhere, which must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) =>
    JSON.stringify(control)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '?'),
  );
}

/** Colours the first mention of a status, where the output is a terminal that wants colour. */
export function paint(line: string, status: Status): string {
  if (!process.stdout.isTTY || !process.stdout.hasColors()) return line;
  return line.replace(status.toUpperCase(), (word) => styleText(['bold', COLOURS[status]], word));
}

/** Lines with their cells in columns. Columns of numbers are aligned right. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const layout = (cells[0] ?? []).map((_, column) => ({
    width: cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
    isNumeric:
      column > 0 &&
      cells.length > 1 &&
      cells.slice(1).every((row) => /^-?[\d.]*$/.test(row[column] ?? '')),
  }));
  return cells.map((row) =>
    layout
      .map(({ width, isNumeric }, column) =>
        (row[column] ?? '')[isNumeric ? 'padStart' : 'padEnd'](width),
      )
      .join('  ')
      .trimEnd(),
  );
}
