import { CaribouError, type ErrorCode } from '../core/errors.ts';
import { describePlace, type Place } from '../core/stack.ts';
import { attachExcerpt } from './excerpts.ts';

export { describePlace, type Place };

/** A file and its text. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

export function placeAt({ file, text }: Source, offset: number): Place {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: (lines.at(-1) as string).length + 1 };
}

const WIDEST = 120;

/** The lines around a place, with a caret under it. */
export function codeFrame(text: string, { line, column }: Place): string {
  const lines = text.replace(/\n$/, '').split('\n');
  const from = Math.max(0, column - WIDEST + 20);
  const last = Math.min(Math.max(lines.length, line), line + 1);
  const width = String(last).length;
  const rows: string[] = [];
  for (let number = Math.max(1, line - 2); number <= last; number++) {
    const code = (lines[number - 1] ?? '').slice(from, from + WIDEST);
    rows.push(
      `${number === line ? '>' : ' '} ${String(number).padStart(width)} | ${code}`.trimEnd(),
    );
    if (number !== line) continue;
    rows.push(
      `  ${' '.repeat(width)} | ${code.slice(0, column - 1 - from).replace(/[^\t]/g, ' ')}^`,
    );
  }
  return rows.join('\n');
}

/** An error about the text at `offset`. In development it shows that text, and a `detail` that may quote it. */
export function errorAt(
  code: ErrorCode,
  message: string,
  source: Source,
  offset: number,
  detail?: string,
): CaribouError & Place {
  const place = placeAt(source, offset);
  const after = `\n  at ${describePlace(place)}`;
  const error = Object.assign(new CaribouError(code, message + after), place);
  const frame = codeFrame(source.text, place);
  attachExcerpt(error, { after, text: detail ? `${frame}\n${detail}` : frame });
  return error;
}

/** The offset at which each line starts. */
export function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
}
