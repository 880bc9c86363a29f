import type { IncomingMessage } from 'node:http';

/** A new nonce, which Caribou writes on each script and style, and the headers that demand it. */
export function newPolicy(): { nonce: string; headers: Record<string, string> } {
  const nonce = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(16))));
  const rules = [
    "default-src 'self'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'`,
    // This refuses `style` attributes. To allow them, add "style-src-attr 'unsafe-inline'".
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ];
  return {
    nonce,
    headers: { 'Content-Security-Policy': rules.join('; '), 'X-Content-Type-Options': 'nosniff' },
  };
}

/** Whether a page of another site made a browser send this request, to change something here. */
export function isCrossSite({ method = '', headers }: IncomingMessage): boolean {
  if (['GET', 'HEAD', 'OPTIONS'].includes(method)) return false;
  const { 'sec-fetch-site': site, origin, host } = headers;
  if (site) return site !== 'same-origin' && site !== 'none';
  // Over plain HTTP a browser sends only `Origin`. A client that sends neither is no browser.
  return origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`;
}
