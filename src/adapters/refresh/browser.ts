// What `refresh` sends to the browser. Both files are asked for at the page's own path, so that the
// request reaches the adapter wherever it is mounted, and a policy may allow them by nonce or by 'self'.
import { renderBytes } from '../../core/elements/render.ts';
import { describe } from '../../core/errors.ts';
import type { Bytes } from '../../stream/render.ts';
import { doctype } from '../../tags/extended.ts';
import {
  body,
  details,
  h1,
  head,
  html,
  link,
  meta,
  p,
  pre,
  script,
  section,
  summary,
  title,
} from '../../tags/generated/html.ts';

export const QUERY = 'caribou-refresh';

// Only a visible tab listens, since a browser opens few connections to one server.
const SCRIPT = `((own) => {
  const { version, method } = own.dataset;
  const address = new URL(own.src);
  address.search = '${QUERY}=' + version;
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
      timer = setTimeout(listen, 100 + (Date.now() - lostAt) / 10);
    };
  }
  document.addEventListener('visibilitychange', listen);
  listen();
})(document.currentScript);
`;

const STYLE = `#caribou-error { position: fixed; inset: 0; z-index: 2147483647; overflow: auto; margin: 0;
  padding: 1rem max(1rem, 50vw - 30rem); font: 1rem/1.5 system-ui; color-scheme: light dark; color: CanvasText; background: Canvas }
#caribou-error h1 { font: 600 1.4rem/1.3 system-ui; margin: 1rem 0 }
#caribou-error pre { margin: 1rem 0; padding: 1rem; font: .875rem/1.5 ui-monospace, monospace; white-space: pre-wrap;
  overflow-wrap: anywhere; background: #8882; border-left: 4px solid #d33 }
`;

export const FILES: ReadonlyMap<string, { type: string; text: string }> = new Map([
  ['script', { type: 'text/javascript; charset=utf-8', text: SCRIPT }],
  ['style', { type: 'text/css; charset=utf-8', text: STYLE }],
]);

export function scriptTag(version: string, method: string, nonce: string | undefined): Bytes {
  const attributes = { src: `?${QUERY}=script`, 'data-version': version, 'data-method': method };
  return renderBytes(() => script({ ...attributes, async: true }), { nonce });
}

const HEADING = 'This page could not be rendered';

function panel(error: unknown): void {
  const frames = error instanceof Error && error.stack?.match(/^ {4}at .*/gm);
  link({ rel: 'stylesheet', href: `?${QUERY}=style` });
  section({ id: 'caribou-error' }, () => {
    h1(HEADING);
    pre(error instanceof Error ? String(error) : describe(error));
    p('It refreshes when you save a fix.');
    if (frames)
      details(
        () => summary('Stack'),
        () => pre(frames.map((frame) => frame.trim()).join('\n')),
      );
  });
}

/** Covers the part of a stream that was sent. */
export function errorPanel(error: unknown, nonce: string | undefined): Bytes {
  return renderBytes(() => panel(error), { nonce });
}

export function errorPage(error: unknown, nonce: string | undefined): Bytes {
  const page = (): void => {
    doctype();
    html({ lang: 'en' }, () => {
      head(() => {
        meta({ name: 'viewport', content: 'width=device-width, initial-scale=1' });
        title(HEADING);
      });
      body(() => panel(error));
    });
  };
  return renderBytes(page, { nonce });
}
