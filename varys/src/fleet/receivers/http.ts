// Posts JSON, and reads what the answer means.
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { exchange } from '../../checks/builtin/http/exchange.ts';
import { VERSION } from '../../version.ts';
import { ACCEPTED, type Outcome, PATIENCE } from './outcome.ts';
import type { Receiver } from './schema.ts';

const LONGEST_ANSWER = 16_384;
const LONGEST_PAUSE = 3_600_000;
/** Other refusals, such as 401 and 404, end when the address or the service is mended. */
const BODY_REFUSED = [400, 413, 422];

export interface Post {
  readonly url: string | URL;
  readonly body: unknown;
  readonly headers?: Readonly<Record<string, string>>;
  readonly agent?: string;
  /** The statuses that mean that the address is dead, and is to be tried seldom. */
  readonly gone?: readonly number[];
  /** Waited for first, in milliseconds. */
  readonly delay?: number;
  /** What to send as well, given the time on the receiver's clock. */
  readonly correction?: (theirTime: number) => Post | undefined;
  /** For a service that answers 200 to a failure: the status that its text tells of. */
  readonly statusIn?: (answer: string) => number | undefined;
}

async function textOf(response: IncomingMessage): Promise<string> {
  let text = '';
  try {
    for await (const chunk of response.setEncoding('utf8')) {
      text += chunk;
      if (text.length > LONGEST_ANSWER) throw new RangeError();
    }
    return text;
  } catch {
    // The status still counts. The last word goes, since half a token would not be recognised.
    const start = text.slice(0, LONGEST_ANSWER);
    return start.slice(0, start.lastIndexOf(' ') + 1);
  }
}

/** Retry-After is seconds or a date. Discord also gives seconds in the body, and once its limit is used up. */
function pauseAskedIn(headers: IncomingHttpHeaders, answer: string): number | undefined {
  const header = headers['retry-after'] ?? '';
  const pauses = [
    /^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now(),
    Number(/"retry_after":\s*([\d.]+)/.exec(answer)?.[1]) * 1000,
    Number(
      headers['x-ratelimit-remaining'] === '0' ? headers['x-ratelimit-reset-after'] : undefined,
    ) * 1000,
  ];
  const pause = pauses.find((each) => !Number.isNaN(each));
  return pause === undefined ? undefined : Math.min(LONGEST_PAUSE, Math.max(0, Math.ceil(pause)));
}

async function outcomeOf(response: IncomingMessage, { statusIn, gone }: Post): Promise<Outcome> {
  const { statusCode = 0, headers } = response;
  const isOk = statusCode >= 200 && statusCode < 300;
  const answer = isOk && !statusIn ? '' : await textOf(response);
  const status = isOk ? statusIn?.(answer) : statusCode;
  const after = pauseAskedIn(headers, answer);
  // A workflow that accepts says when to ask for its result, which is no pause.
  if (!status) return after && !headers['retry-after'] ? { ...ACCEPTED, after } : ACCEPTED;
  const isPage = headers['content-type']?.includes('html');
  const said = (isPage ? answer.replace(/<[^<>]*>/g, ' ') : answer).trim();
  const reason = `status ${status}${said && `: ${said}`}`;
  if (gone?.includes(status)) return { kind: 'retry', reason, after: LONGEST_PAUSE };
  if (BODY_REFUSED.includes(status)) return { kind: 'refused', reason };
  return { kind: 'retry', reason, after, status };
}

/** Rejects if nothing answers. */
export async function post(what: Post, receiver: Receiver): Promise<Outcome> {
  const headers = new Headers(receiver.headers);
  if (!headers.has('user-agent')) headers.set('user-agent', what.agent ?? `varys/${VERSION}`);
  for (const [name, value] of Object.entries({
    'content-type': 'application/json',
    'accept-encoding': 'identity',
    ...what.headers,
  }))
    headers.set(name, value);
  if (what.delay) await sleep(what.delay);
  const ending = new AbortController();
  const timer = setTimeout(
    () => ending.abort(new Error(`no answer in ${PATIENCE / 1000} s`)),
    PATIENCE,
  );
  try {
    const response = await exchange(
      {
        url: new URL(what.url),
        method: 'POST',
        headers: [...headers],
        body: JSON.stringify(what.body),
      },
      { proxy: receiver.proxy, ca: undefined, signal: ending.signal },
    );
    const outcome = await outcomeOf(response, what);
    const more =
      outcome.kind === 'accepted' && what.correction?.(Date.parse(response.headers.date ?? ''));
    return more ? await post(more, receiver) : outcome;
  } catch (error) {
    throw ending.signal.reason ?? error;
  } finally {
    clearTimeout(timer);
    ending.abort();
  }
}
