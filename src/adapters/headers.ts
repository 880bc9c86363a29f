// The headers that a page reads and sends.
import type { HeaderReader, Page } from './messages.ts';

/** Sent by htmx and Turbo, which parse a page only once it is whole, and may keep just a part of it. */
const SCRIPTED_REQUEST = [
  'HX-Request',
  'HX-History-Restore-Request',
  'Turbo-Frame',
  'X-Turbo-Request-Id',
];

/** Whether the browser itself will parse the response, and so can swap fallbacks as it comes. */
export function canSwap(requestHeader: HeaderReader): boolean {
  // A page in order suits every visitor, so no cache needs to vary on the export's header.
  if (requestHeader('caribou-export')) return false;
  return !SCRIPTED_REQUEST.some((name) => requestHeader(name.toLowerCase()));
}

/** The response's `Vary`, with the headers that `canSwap` reads. */
function varyOnSwaps(responseHeader: HeaderReader): string {
  const names = String(responseHeader('vary') ?? '').match(/[^\s,]+/g) ?? [];
  const known = new Set(names.map((name) => name.toLowerCase()));
  if (known.has('*')) return '*';
  return [...names, ...SCRIPTED_REQUEST.filter((name) => !known.has(name.toLowerCase()))].join(
    ', ',
  );
}

/** Asks compression middleware and proxies, which would hold the first chunk back, to leave a stream alone. */
function streamHeaders(responseHeader: HeaderReader): Record<string, string> {
  const cacheControl = responseHeader('cache-control');
  return {
    'cache-control': cacheControl ? `${cacheControl}, no-transform` : 'no-transform',
    'x-accel-buffering': 'no',
  };
}

/** All that a page adds to the headers that the handler set. */
export function pageHeaders(page: Page, responseHeader: HeaderReader): Record<string, string> {
  const headers: Record<string, string> = {};
  if (page.status || !responseHeader('content-type')) headers['content-type'] = page.type;
  if (page.isNegotiated) headers.vary = varyOnSwaps(responseHeader);
  if (!(page.body instanceof Uint8Array)) Object.assign(headers, streamHeaders(responseHeader));
  return Object.assign(headers, page.headers);
}
