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

export function worst(...verdicts: TestResult[]): TestResult {
  return (
    verdicts.find(({ success }) => !success) ??
    verdicts.find(({ warning }) => warning) ?? { success: true }
  );
}

export function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}
