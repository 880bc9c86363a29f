import type { IncomingMessage } from 'node:http';

/** Whether a page of another site made a browser send this request, to change something here. */
export function isCrossSite({ method = '', headers }: IncomingMessage): boolean {
  if (['GET', 'HEAD', 'OPTIONS'].includes(method)) return false;
  const { 'sec-fetch-site': site, origin, host } = headers;
  if (site) return site !== 'same-origin' && site !== 'none';
  // Over plain HTTP a browser sends only `Origin`. A client that sends neither is no browser.
  return origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`;
}
