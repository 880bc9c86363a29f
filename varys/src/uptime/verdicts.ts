// What a run of consecutive results says about being up. Two of these join without the results.
import { isFailure, type Result, summaryOf } from '../result.ts';
import type { Incident, Span } from './types.ts';

const LONGEST_CAUSE = 500;

export interface Outage extends Pick<Incident, 'id' | 'status' | 'cause'> {
  readonly start: number;
  end: number | null;
  failures: number;
}

export interface Verdicts {
  readonly first: { readonly time: number; readonly isUp: boolean };
  /** Until it goes stale, since no verdict has followed it yet. */
  last: Span;
  /** Of all but the last, as they were made. They overlap only where the clock went back. */
  readonly spans: Span[];
  readonly outages: Outage[];
}

/** From when a result was made until the next is overdue. Nothing if its time cannot be read. */
export function lifeOf(result: Result, staleAfter: number): [from: number, to: number] | undefined {
  const from = Date.parse(result.timestamp);
  if (Number.isNaN(from)) return undefined;
  return [from, Date.parse(result.stale_at ?? '') || from + staleAfter];
}

/** For how long a host whose last results are these may store nothing, before it is silent. */
export function patienceWith(results: readonly Result[], staleAfter: number): number {
  const promises = results.flatMap(
    ({ timestamp, stale_at = '' }) => Date.parse(stale_at) - Date.parse(timestamp) || [],
  );
  return promises.length ? Math.min(...promises) : staleAfter;
}

function causeOf(result: Result): string {
  try {
    return summaryOf(result).slice(0, LONGEST_CAUSE);
  } catch {
    return 'The stored result cannot be read';
  }
}

/** The entry that ends a retired check's outage. It counts as a pass that holds for no time. */
function isRetirement({ status, timestamp, stale_at }: Result): boolean {
  return status === 'collected' && stale_at === timestamp;
}

export function verdictOf(result: Result, staleAfter: number): Verdicts | undefined {
  const { id, status } = result;
  const life = lifeOf(result, staleAfter);
  if ((status === 'collected' && !isRetirement(result)) || !life) return undefined;
  const [from, to] = life;
  const isUp = !isFailure(status);
  const outages: Outage[] =
    status === 'failed' || status === 'error'
      ? [{ id, status, cause: causeOf(result), start: from, end: null, failures: 1 }]
      : [];
  return { first: { time: from, isUp }, last: { from, to, isUp }, spans: [], outages };
}

function addSpan(spans: Span[], span: Span): void {
  if (span.to <= span.from) return;
  const previous = spans.at(-1);
  if (previous?.to === span.from && previous.isUp === span.isUp)
    spans[spans.length - 1] = { from: previous.from, to: span.to, isUp: span.isUp };
  else spans.push(span);
}

function append(whole: Verdicts, next: Verdicts): void {
  const { from, to, isUp } = whole.last;
  addSpan(whole.spans, { from, to: Math.min(to, next.first.time), isUp });
  for (const span of next.spans) addSpan(whole.spans, span);
  whole.last = next.last;
  const open = isUp ? undefined : whole.outages.at(-1);
  const continued = open && !next.first.isUp ? next.outages[0] : undefined;
  if (open) {
    open.end = continued ? continued.end : next.first.time;
    open.failures += continued?.failures ?? 0;
  }
  for (const outage of next.outages) if (outage !== continued) whole.outages.push(outage);
}

/** Joins parts, given oldest first, and uses them up. */
export function joinVerdicts(parts: readonly (Verdicts | undefined)[]): Verdicts | undefined {
  let whole: Verdicts | undefined;
  for (const part of parts) {
    if (whole && part) append(whole, part);
    whole ??= part;
  }
  return whole;
}

export function hasPass({ first, outages }: Verdicts): boolean {
  return first.isUp || outages[0]?.end !== null;
}
