import type { Alert } from '../config/schema.ts';
import { messageOf } from '../errors.ts';
import { idAt } from '../ids.ts';
import { bareResult, type Result, summaryOf } from '../result.ts';

/** The body of a webhook. */
export interface Notice {
  /** The same on every try, so that a receiver can drop a repeat. */
  readonly id: string;
  readonly event: 'failing' | 'recovered';
  readonly host: string;
  readonly check: string;
  readonly failures: number;
  readonly text: string;
  readonly result: Result;
  /** On a recovery that an edit brought about, and no run. */
  readonly retired?: true;
}

export function noticeOf(
  event: Notice['event'],
  failures: number,
  result: Result,
  news = event === 'failing' ? 'is failing' : 'has recovered',
): Notice {
  const { id, host, check } = result;
  // Chat services show `text`, and read <…> in it as a link or a mention.
  const text = `${check} on ${host} ${news}: ${summaryOf(result)}`
    .replaceAll('<', '‹')
    .replaceAll('>', '›');
  return { id, event, host, check, failures, text, result };
}

/** Ends an alert that will see no more results. It does not claim that the check passed. */
export function retirementNotice(host: string, check: string, failures: number): Notice {
  const now = new Date();
  const identity = { id: idAt(now.getTime()), timestamp: now.toISOString(), host, check };
  const result = bareResult({ ...identity, status: 'collected' }, 'the configuration changed');
  return { ...noticeOf('recovered', failures, result, 'is no longer watched'), retired: true };
}

/** Resolves to why the notice was not accepted, or to nothing. */
export async function post(
  { webhook, headers }: Alert,
  notice: Notice,
): Promise<string | undefined> {
  try {
    const response = await fetch(webhook, {
      method: 'POST',
      headers: new Headers({
        ...headers,
        'content-type': 'application/json',
        'idempotency-key': notice.id,
      }),
      body: JSON.stringify(notice),
      redirect: 'manual',
      signal: AbortSignal.timeout(10_000),
    });
    await response.body?.cancel();
    return response.ok ? undefined : `status ${response.status}`;
  } catch (error) {
    return messageOf((error as Error).cause ?? error);
  }
}
