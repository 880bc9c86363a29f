// The script by which a page follows edits. It asks at the page's own address, so that the request
// reaches the adapter wherever it is mounted, and passes whatever guards the page.
import { renderBytes } from '../../core/elements/render.ts';
import type { Bytes } from '../../stream/render.ts';
import { javascript } from '../../tags/extended.ts';
import { script } from '../../tags/generated/html.ts';
import type { Incoming } from '../messages.ts';
import { STYLE } from './panels.ts';

export const QUERY = 'caribou-refresh';

// Only a visible tab listens, since a browser opens few connections to one server.
// No policy refuses a constructed style sheet.
export const SCRIPT = `(({ version, method }) => {
  if (window['${QUERY}']) return;
  window['${QUERY}'] = true;
  if (document.getElementById('caribou-error')) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(${JSON.stringify(STYLE)});
    document.adoptedStyleSheets.push(sheet);
  }
  const address = new URL(performance.getEntriesByType('navigation')[0]?.name ?? location.href);
  address.search += (address.search && '&') + '${QUERY}=' + version;
  let events, timer, lostAt;
  function reload() {
    events.close();
    // A cache gave the same page again.
    if (sessionStorage['${QUERY}'] === version) return;
    sessionStorage['${QUERY}'] = version;
    if (method === 'GET') return location.reload();
    // Reloading would post the form again, so go back to the page that had it.
    const isOwn = document.referrer.startsWith(location.origin + '/');
    location.replace(isOwn ? document.referrer : location.href.split('#')[0]);
  }
  function listen() {
    events?.close();
    clearTimeout(timer);
    if (document.hidden) return;
    events = new EventSource(address);
    events.onopen = () => (lostAt = undefined);
    events.onmessage = reload;
    events.onerror = () => {
      events.close();
      lostAt ??= Date.now();
      timer = setTimeout(listen, 100 + Math.min(900, (Date.now() - lostAt) / 10));
    };
  }
  document.addEventListener('visibilitychange', listen);
  listen();
})(document.currentScript.dataset);
`;

export type Visit = Pick<Incoming<unknown>, 'method' | 'url' | 'responseHeader'>;

/** A path would miss a proxy's prefix, so it is written only where a `base` calls for it. */
function scriptAddress(url: string, hasBase: boolean): string {
  const [, path, search] = /^(?:https?:\/\/[^/?]*)?([^?]*)\??(.*)/is.exec(url) as string[];
  // After `/.`, a path that starts with two slashes names no other host.
  return `${hasBase ? `/.${path}` : ''}?${search && `${search}&`}${QUERY}=script`;
}

/** Inline where the policy allows, since a server that is about to restart may not live to send a file. */
export function scriptTags(
  { method, url, responseHeader }: Visit,
  { version, nonce, hasBase }: { version: string; nonce: string | undefined; hasBase: boolean },
): Bytes {
  const data = { 'data-version': version, 'data-method': method };
  const policy = responseHeader('content-security-policy');
  const isInline = !policy || String(policy).includes(`'nonce-${nonce}'`);
  const tags = (): void => {
    if (isInline) javascript(SCRIPT, data);
    // A proxy or a `meta` may add a policy that allows only 'self'.
    if (!isInline || !nonce) script({ src: scriptAddress(url, hasBase), ...data, async: true });
  };
  return renderBytes(tags, { nonce });
}
