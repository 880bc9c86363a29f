import type { IncomingMessage } from 'node:http';
import type { CookieJar } from 'tough-cookie';
import { exchange, type Header, type Message, type Route } from './exchange.ts';

const MOST_REDIRECTS = 50;
const REDIRECTS = [301, 302, 303, 307, 308];
/** Any other header may hold a secret. */
const HARMLESS = /^(?:accept|accept-encoding|accept-language|cache-control|user-agent)$/i;

const isHost = ([name]: Header) => /^host$/i.test(name);
const isCookie = ([name]: Header) => /^cookie$/i.test(name);

export function secretsOf(headers: readonly Header[]): string[] {
  return headers
    .filter(
      (header) => !HARMLESS.test(header[0]) && !isHost(header) && !/^content-/i.test(header[0]),
    )
    .flatMap(([, value]) => [value, value.replace(/^\S+ +/, '')]);
}

function locationOf({ statusCode = 0, headers }: IncomingMessage, base: URL) {
  if (!REDIRECTS.includes(statusCode) || !headers.location) return undefined;
  // Node reads a header's bytes as Latin-1.
  const escaped = headers.location.replace(/[\x80-\xff]/g, (byte) =>
    `%${byte.charCodeAt(0).toString(16)}`.toUpperCase(),
  );
  const url = URL.parse(escaped, base.href);
  return url && /^https?:$/.test(url.protocol) ? url : null;
}

function redirected(first: Message, last: Message, status: number | undefined, url: URL): Message {
  const becomesGet =
    status === 303 ? last.method !== 'HEAD' : last.method === 'POST' && Number(status) < 303;
  const method = becomesGet ? 'GET' : last.method;
  const body = becomesGet ? undefined : last.body;
  const isHome = url.origin === first.url.origin;
  if (body && !isHome) throw new Error('the request body is not sent to another origin');
  const headers = first.headers.filter((header) => {
    if (isHost(header)) return url.hostname === first.url.hostname;
    if (/^(?:content-|transfer-encoding$)/i.test(header[0]) && method !== first.method)
      return false;
    return isHome || HARMLESS.test(header[0]);
  });
  return { url, method, headers, body };
}

/** A cookie belongs to the site that was asked for, which a Host header names. */
function siteOf({ url, headers }: Message): string {
  const named = `${url.protocol}//${headers.find(isHost)?.[1] ?? url.host}${url.pathname}`;
  return URL.canParse(named) ? named : url.href;
}

function withCookies(message: Message, jar: CookieJar | undefined): Message {
  const kept = jar?.getCookieStringSync(siteOf(message));
  if (!kept) return message;
  const given = message.headers.filter(isCookie).map(([, value]) => value);
  const others = message.headers.filter((header) => !isCookie(header));
  return { ...message, headers: [...others, ['Cookie', [kept, ...given].join('; ')]] };
}

/** Resolves with the last answer. `onRedirect` hears of each redirect, followed or not. */
export async function requestFollowing(
  first: Message,
  route: Route,
  follow: boolean,
  onRedirect: (url: URL) => void,
): Promise<IncomingMessage> {
  let jar: CookieJar | undefined;
  for (let message = first, count = 0; count <= MOST_REDIRECTS; count++) {
    const hop = new AbortController();
    const signal = route.signal.aborted ? route.signal : hop.signal;
    route.signal.addEventListener('abort', () => hop.abort(), { signal });
    const response = await exchange(withCookies(message, jar), { ...route, signal });
    const url = locationOf(response, message.url);
    if (url) onRedirect(url);
    if (url === undefined || !follow) return response;
    if (!url) throw new Error(`status ${response.statusCode} leads to no http or https URL`);
    hop.abort();
    for (const cookie of response.headers['set-cookie'] ?? []) {
      // Loaded late: its list of public suffixes is large.
      jar ??= new (await import('tough-cookie')).CookieJar(undefined, { looseMode: true });
      jar.setCookieSync(cookie, siteOf(message), { ignoreError: true });
    }
    message = redirected(first, message, response.statusCode, url);
  }
  throw new Error(`more than ${MOST_REDIRECTS} redirects`);
}
