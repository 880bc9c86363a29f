// Retention deletes, so a unit that could be misread is not guessed at.
import { parseDuration } from '../duration.ts';

export const RETENTION_HINT = 'a duration such as 12h, 90d or 8w';

/** Why `text` is no retention, with how to write what it may mean. */
export function retentionProblem(text: string): string | undefined {
  const [, count, unit = ''] = /^\s*(\d+(?:\.\d+)?)\s*([a-z]*)\s*$/i.exec(text) ?? [];
  const times = (each: number): number => Math.ceil(Number(count) * each);
  if (parseDuration(text)) {
    if (/[1-9]\d*\.\d{3}(?!\d)/.test(text))
      return 'the point may mark thousands or a fraction. Write a whole number';
    if (!/m/i.test(text)) return undefined;
    return unit.length === 1
      ? `${unit} may be months or minutes. Write ${times(31)}d for months, or ${times(60)}s for minutes`
      : 'm may be months or minutes. Write it in s, h, d or w, with a month as 31d';
  }
  const expected = `expected ${RETENTION_HINT}`;
  if (!Number(count)) return `${expected}. To keep everything, leave the key out`;
  if (!unit) return `${expected}. For days, write ${count}d`;
  if (/^(?:mos?|mon|mths?|months?)$/i.test(unit))
    return `${expected}. Write months in days: ${times(31)}d`;
  if (/^(?:y|yrs?|years?)$/i.test(unit)) return `${expected}. Write years in days: ${times(366)}d`;
  return expected;
}
