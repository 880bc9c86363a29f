// One run of the Http check: request, read, and say what is wrong.
import type { IncomingMessage } from 'node:http';
import { messageOf } from '../../../errors.ts';
import type { CheckContext } from '../../define.ts';
import { hider, mask } from '../../secrets.ts';
import { LONGEST_READ, type Reached, reach } from '../network.ts';
import { readAuthorities } from '../tls/connect.ts';
import { type IdentityFiles, readIdentity } from '../tls/identity.ts';
import { bodyOf, bodySearch } from './body.ts';
import type { Header } from './exchange.ts';
import { jsonProblem } from './json.ts';
import { requestFollowing, secretsOf } from './redirects.ts';

interface Visit extends IdentityFiles {
  readonly url: string;
  readonly method: string;
  readonly headers: readonly string[];
  readonly body?: string | undefined;
  readonly follow: boolean;
  readonly forward_to?: readonly string[] | undefined;
  readonly status: readonly number[];
  readonly contains?: string | undefined;
  readonly json?: readonly string[] | undefined;
  readonly ca_file?: string | undefined;
  readonly proxy?: string | undefined;
  readonly timeout_ms: number;
}

interface Seen {
  status?: number;
  /** Where the last redirect led, without its query, which often holds a token. */
  redirect?: string;
  /** What a redirected request went without, which may be why it failed. */
  withheld?: string;
}

const LONGEST_QUOTE = 200;
/** The share of a deadline for which an endless body is read, if that comes before the timeout. */
const OF_DEADLINE = 0.8;

/** The server's own words may echo a secret, which must be hidden before they are cut short. */
function quoterFor(
  { url, body }: Visit,
  headers: readonly Header[],
): (text: string, longest?: number) => string {
  const secrets = new Set(secretsOf(headers));
  mask([url, body, ...headers.map((header) => header.join(': '))], undefined, secrets);
  const hide = hider(secrets);
  return (text, longest = LONGEST_QUOTE) => hide(text).slice(0, longest);
}

/** What is wrong with a body, or the time of the match if it was still open at `stopAt`. */
async function bodyProblem(
  response: IncomingMessage,
  { contains, json, timeout_ms }: Visit,
  quote: (text: string) => string,
  signal: AbortSignal,
  stopAt: number,
): Promise<string | null | { matchedAt: number }> {
  const type = response.headers['content-type'];
  const isEventStream = /^text\/event-stream\b/i.test(type ?? '') && !json?.length;
  if (isEventStream && !contains) return null;
  // A stated length is a promise to keep. Any other body may never end, so after a match it need only not break off.
  const needsEnd =
    !!json?.length ||
    (!isEventStream && Number(response.headers['content-length']) <= LONGEST_READ);
  const lacksText = `the body does not hold "${contains}"`;
  const chunks: Buffer[] = [];
  let search = contains ? bodySearch(contains, type) : undefined;
  let size = 0;
  let matchedAt: number | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isEnough = false;
  try {
    if (response.statusCode !== 101)
      for await (const chunk of bodyOf(response)) {
        size += chunk.length;
        if (json?.length) chunks.push(chunk);
        if (!(await search?.(chunk))) continue;
        if (isEventStream) return null;
        search = undefined;
        if (needsEnd) continue;
        matchedAt = performance.now();
        timer = setTimeout(() => {
          isEnough = true;
          response.destroy();
        }, stopAt - matchedAt);
      }
    // Hanging up at the timeout looks like the end of a body that has no stated length.
    signal.throwIfAborted();
    if (matchedAt && isEnough) return { matchedAt };
  } catch (error) {
    if (matchedAt && (isEnough || signal.aborted)) return { matchedAt };
    if (isEventStream) return lacksText;
    return signal.aborted
      ? `the body did not end in ${timeout_ms} ms, after ${size} bytes`
      : `the body broke off after ${size} bytes: ${messageOf(error)}`;
  } finally {
    clearTimeout(timer);
  }
  if (search) return lacksText;
  if (!json?.length) return null;
  return size < LONGEST_READ
    ? jsonProblem(Buffer.concat(chunks), json, quote)
    : 'the JSON is not under 10 MiB';
}

export async function visit(input: Visit, context: CheckContext): Promise<Seen & Reached> {
  const stopAt = performance.now() + context.deadline * OF_DEADLINE;
  const ca = await readAuthorities(input.ca_file);
  const identity = await readIdentity(input);
  const headers = input.headers.map((line): Header => {
    const colon = line.indexOf(':');
    return [line.slice(0, colon), line.slice(colon + 1).trim()];
  });
  const quote = quoterFor(input, headers);
  const seen: Seen = {};
  const start = performance.now();
  let timeToMatch: number | undefined;
  const reached = await reach(input.timeout_ms, context.signal, async (signal) => {
    const response = await requestFollowing(
      { url: new URL(input.url), method: input.method, headers, body: input.body, identity },
      { proxy: input.proxy, ca, signal },
      {
        follow: input.follow,
        forwardTo: input.forward_to?.map((each) => new URL(each).origin) ?? [],
        onRedirect({ origin, pathname }) {
          seen.redirect = quote(origin + pathname);
        },
        onWithheld(note) {
          // The first is the likely cause: a refusal often redirects again, to a login page.
          seen.withheld ??= quote(note, Infinity);
        },
      },
    );
    const status = response.statusCode ?? 0;
    seen.status = status;
    const isAccepted = input.status.length
      ? input.status.includes(status)
      : status >= 200 && status < 300;
    if (!isAccepted) return { problem: `status ${status}` };
    const problem = await bodyProblem(response, input, quote, signal, stopAt);
    if (!problem || typeof problem === 'string') return { problem };
    timeToMatch = Math.round(problem.matchedAt - start);
    return { problem: null };
  });
  // An error can name the host of a redirect, which the server chose.
  const problem =
    seen.redirect && reached.problem ? quote(reached.problem, Infinity) : reached.problem;
  return { ...seen, problem, time_ms: timeToMatch ?? reached.time_ms };
}
