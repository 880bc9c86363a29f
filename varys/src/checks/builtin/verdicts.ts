import type { TestResult } from '../../result.ts';

/** Fails above one limit and warns above the other. A limit that is not set is never passed. */
export function byLimits(
  value: number,
  warn: number | undefined,
  fail: number | undefined,
): TestResult {
  if (fail !== undefined && value > fail) return { success: false };
  return warn !== undefined && value > warn ? { success: true, warning: true } : { success: true };
}

/** For a summary: the limit that a value is past, such as `, over the limit of 95%`, or nothing. */
export function pastLimit(
  value: number,
  warn: number | undefined,
  fail: number | undefined,
  spell: (limit: number) => string = String,
  side: 'over' | 'under' = 'over',
): string {
  const isPast = (limit?: number): limit is number =>
    limit !== undefined && (side === 'over' ? value > limit : value < limit);
  if (isPast(fail)) return `, ${side} the limit of ${spell(fail)}`;
  return isPast(warn) ? `, ${side} the warning limit of ${spell(warn)}` : '';
}

export function worst(...verdicts: TestResult[]): TestResult {
  return (
    verdicts.find(({ success }) => !success) ??
    verdicts.find(({ warning }) => warning) ?? { success: true }
  );
}

export function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}
