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
