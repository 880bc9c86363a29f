import { idAt } from '../../ids.ts';
import { bareResult, type Result, summaryOf } from '../../result.ts';

export type Level = 'failing' | 'warning';

export const SEVERITY = { failing: 'critical', warning: 'warning' };

/** What an alert has to say. It is stored until it is sent, and is the body of the json format. */
export interface Notice {
  /** The same on every try, so that a receiver can drop a repeat. */
  readonly id: string;
  readonly event: Level | 'recovered';
  readonly host: string;
  readonly check: string;
  readonly failures: number;
  readonly text: string;
  readonly result: Result;
  /** On a recovery that an edit brought about, and no run. */
  readonly retired?: true;
  /** The receiver has been told this before. */
  readonly repeat?: true;
  /** It concerns a host that has stopped storing results, and no one check. */
  readonly silent?: true;
  /** The other level, if this notice ends it. A recovery without it ends a failure. */
  readonly was?: Level;
  /** When the receiver's trouble began, if this notice repeats or ends it. */
  readonly since?: string;
  /** The instance's, as they were when the trouble began. */
  readonly tags?: readonly string[];
  /** A sample from `varys alert test`. */
  readonly test?: true;
}

export type Circumstances = Pick<
  Notice,
  'retired' | 'repeat' | 'silent' | 'was' | 'since' | 'tags' | 'test'
> & { readonly host?: string };

/** Who is in what state, without the check's own words. */
export function headlineOf(
  notice: Pick<Notice, 'event' | 'host' | 'check'> & Circumstances,
): string {
  const { event, host, check, repeat, silent } = notice;
  const subject = silent ? host : `${check} on ${host}`;
  if (notice.retired) return `${subject} is no longer watched`;
  if (event === 'recovered') return `${subject} ${silent ? 'is reporting again' : 'has recovered'}`;
  if (silent) return `${subject} ${repeat ? 'is still' : 'has gone'} silent`;
  if (event === 'warning') return `${subject} ${repeat ? 'still has' : 'has'} a warning`;
  return `${subject} is ${repeat ? 'still ' : ''}failing`;
}

export function noticeOf(
  event: Notice['event'],
  failures: number,
  result: Result,
  circumstances: Circumstances = {},
): Notice {
  const { id, host, check } = result;
  // Chat services show `text`, and read <…> in it as a link or a mention.
  const text = `${headlineOf({ event, host, check, ...circumstances })}: ${summaryOf(result)}`
    .replaceAll('<', '‹')
    .replaceAll('>', '›');
  return { id, event, host, check, failures, text, result, ...circumstances };
}

/** The same news, with nothing that the check was given or found. */
export function withoutDetails({ id, event, failures, text: _, result, ...rest }: Notice): Notice {
  const { timestamp, host, check, status, stale_at } = result;
  const bare = bareResult(
    { id: result.id, timestamp, host, check, status },
    'the receiver refused the details',
  );
  return { ...noticeOf(event, failures, { ...bare, stale_at }, rest), id };
}

/** A result for news that no run brought. */
export function resultWithoutRun(
  subject: Pick<Result, 'host' | 'check' | 'status'>,
  summary: string,
): Result {
  const now = new Date();
  return bareResult({ id: idAt(now.getTime()), timestamp: now.toISOString(), ...subject }, summary);
}

/** Ends an alert that will see no more results. It does not claim that the check passed. */
export function retirementNotice(
  host: string,
  check: string,
  failures: number,
  circumstances?: Circumstances,
): Notice {
  const result = resultWithoutRun(
    { host, check, status: 'collected' },
    'the configuration changed',
  );
  return noticeOf('recovered', failures, result, { ...circumstances, retired: true });
}
