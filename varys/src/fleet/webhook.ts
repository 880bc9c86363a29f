import { messageOf } from '../errors.ts';
import type { Notice } from './receivers/notice.ts';

export { type Notice, noticeOf, retirementNotice } from './receivers/notice.ts';

/** Resolves to why the notice was not accepted, or to nothing. */
export async function post(
  { webhook, headers }: { webhook: string; headers: Record<string, string> },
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
