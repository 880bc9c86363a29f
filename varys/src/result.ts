import { isJsonObject } from './json.ts';

export type Status = 'collected' | 'passed' | 'warning' | 'failed' | 'error';

export interface TestResult {
  readonly success: boolean;
  /** On a success: close to failing. */
  readonly warning?: boolean;
  readonly [field: string]: unknown;
}

/** A number worth charting. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit?: string | undefined;
  /** The values above which the check warns and fails. */
  readonly warn?: number | undefined;
  readonly fail?: number | undefined;
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

/** What a check produced. */
export interface Findings {
  readonly input: Readonly<Record<string, unknown>>;
  readonly info: unknown;
  readonly test_result: TestResult | null;
  /** Why it could not run. */
  readonly error?: string;
  readonly summary?: string;
  readonly figures?: readonly Figure[];
}

/** One run: the same object on the command line, over HTTP and in history. */
export interface Result extends Findings {
  /** Unique, and ordered as its host made the runs, whatever the clock did. */
  readonly id: string;
  readonly timestamp: string;
  readonly host: string;
  /** The name it ran under: a check's, or an instance's. */
  readonly check: string;
  readonly status: Status;
  readonly duration_ms: number;
  /** When a newer result is overdue, for an instance with a schedule or `stale_after`. */
  readonly stale_at?: string;
  /** Present only when it could not be kept, beside the reason. */
  readonly stored?: false;
  readonly store_error?: string;
}

export function statusOf({ error, test_result: test }: Findings): Status {
  if (error !== undefined) return 'error';
  if (!test) return 'collected';
  return test.success ? (test.warning ? 'warning' : 'passed') : 'failed';
}

/** As Monitoring Plugins number them. */
export const EXIT_STATUS: Readonly<Record<Status, number>> = {
  collected: 0,
  passed: 0,
  warning: 1,
  failed: 2,
  error: 3,
};

/** A verdict outranks a newer run that only collected, so looking never hides a failure. */
export function outranks(
  result: Pick<Result, 'id' | 'status'>,
  other: Pick<Result, 'id' | 'status'>,
): boolean {
  const isVerdict = result.status !== 'collected';
  return isVerdict === (other.status !== 'collected') ? result.id > other.id : isVerdict;
}

/** A time later than this is in the future. Clocks may differ by a minute. */
export function horizon(now = Date.now()): string {
  return new Date(now + 60_000).toISOString();
}

/** Nothing for text that is not a result. */
export function parseResult(json: string): Result | undefined {
  try {
    const result: Result = JSON.parse(json);
    const { id, timestamp, host, check, status } = result;
    const isWhole = [id, timestamp, host, check].every((field) => typeof field === 'string');
    return isWhole && Object.hasOwn(EXIT_STATUS, status) ? result : undefined;
  } catch {
    return undefined;
  }
}

/** A result with nothing but one line to say. */
export function bareResult(
  identity: Pick<Result, 'id' | 'timestamp' | 'host' | 'check' | 'status'>,
  summary: string,
): Result {
  return { ...identity, duration_ms: 0, summary, input: {}, info: null, test_result: null };
}

export function isFailure(status: Status): boolean {
  return status === 'failed' || status === 'error';
}

export function isTrouble(status: Status): boolean {
  return isFailure(status) || status === 'warning';
}

/** Whether the `info` of Http, Tcp or Dns tells of no answer, so that its time is that of none. */
export function isUnanswered(info: unknown): boolean {
  if (!isJsonObject(info) || !info.problem || !('time_ms' in info)) return false;
  return !info.status && !info.answers;
}

const MOST_FIGURES = 50;

/** The figures that a check named, or else the numbers in its info. */
export function figuresOf({ figures, info }: Findings): readonly Figure[] {
  if (figures) return figures;
  const found: Figure[] = [];
  const collect = (value: unknown, name: string): void => {
    if (found.length >= MOST_FIGURES) return;
    if (typeof value === 'number') found.push({ name: name || 'value', value });
    else if (isJsonObject(value)) {
      for (const [key, each] of Object.entries(value)) collect(each, name ? `${name}.${key}` : key);
    }
  };
  collect(info, '');
  return found;
}

export function formatFigure({ value, unit = '' }: Pick<Figure, 'value' | 'unit'>): string {
  const rounded = Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4));
  return unit === '%' || !unit ? `${rounded}${unit}` : `${rounded} ${unit}`;
}

/** One line about a result. */
export function summaryOf(result: Findings): string {
  const figures = (): string[] =>
    figuresOf(result)
      .slice(0, 4)
      .map((each) => `${each.name} ${formatFigure(each)}`);
  return (result.error ?? result.summary ?? figures().join(', ')).replace(/\s+/g, ' ');
}
