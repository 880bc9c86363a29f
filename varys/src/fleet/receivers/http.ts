// Posts JSON, and reads what the answer means.
import { ACCEPTED, type Outcome, PATIENCE } from './outcome.ts';

const LONGEST_ANSWER = 16_384;
const LONGEST_PAUSE = 3_600_000;
/** Other refusals, such as 401 and 404, end when the address or the service is mended. */
const BODY_REFUSED = [400, 413, 422];

export interface Post {
  readonly url: string | URL;
  readonly body: unknown;
  readonly headers?: Readonly<Record<string, string>>;
  /** For a service that answers 200 to a failure: the status that its text tells of. */
  readonly statusIn?: (answer: string) => number | undefined;
}

async function textOf({ body }: Response): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  try {
    for await (const chunk of body ?? []) {
      text += decoder.decode(chunk, { stream: true });
      if (text.length > LONGEST_ANSWER) throw new RangeError();
    }
    return text;
  } catch {
    // The status still counts. The last word goes, since half a token would not be recognised.
    const start = text.slice(0, LONGEST_ANSWER);
    return start.slice(0, start.lastIndexOf(' ') + 1);
  }
}

/** Retry-After is seconds or a date. Discord also gives seconds in the body. */
function pauseAskedIn(headers: Headers, answer: string): number | undefined {
  const header = headers.get('retry-after') ?? '';
  const pauses = [
    /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now(),
    Number(/"retry_after":\s*([\d.]+)/.exec(answer)?.[1]) * 1000,
  ];
  const pause = pauses.find((each) => !Number.isNaN(each));
  return pause === undefined ? undefined : Math.min(LONGEST_PAUSE, Math.max(0, Math.ceil(pause)));
}

/** Rejects if nothing answers. */
export async function post(
  { url, body, headers: own, statusIn }: Post,
  configured: Readonly<Record<string, string>>,
): Promise<Outcome> {
  const headers = new Headers(configured);
  for (const [name, value] of Object.entries({ 'content-type': 'application/json', ...own }))
    headers.set(name, value);
  const response = await fetch(url, {
    method: 'POST',
    headers,
    body: JSON.stringify(body),
    redirect: 'manual',
    signal: AbortSignal.timeout(PATIENCE),
  });
  if (response.ok && !statusIn) {
    await response.body?.cancel();
    return ACCEPTED;
  }
  const answer = await textOf(response);
  const status = response.ok ? statusIn?.(answer) : response.status;
  if (!status) return ACCEPTED;
  const isPage = response.headers.get('content-type')?.includes('html');
  const said = (isPage ? answer.replace(/<[^<>]*>/g, ' ') : answer).trim();
  const reason = `status ${status}${said && `: ${said}`}`;
  if (BODY_REFUSED.includes(status)) return { kind: 'refused', reason };
  return { kind: 'retry', reason, after: pauseAskedIn(response.headers, answer) };
}
