import type { Alert } from '../config/schema.ts';
import { messageOf } from '../errors.ts';
import { type Result, summaryOf } from '../result.ts';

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
}

export function noticeOf(event: Notice['event'], failures: number, result: Result): Notice {
  const { id, host, check } = result;
  // Chat services show `text`, and read <…> in it as a link or a mention.
  const text =
    `${check} on ${host} ${event === 'failing' ? 'is failing' : 'has recovered'}: ${summaryOf(result)}`
      .replaceAll('<', '‹')
      .replaceAll('>', '›');
  return { id, event, host, check, failures, text, result };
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
