// The option `refresh`: in development, an open page follows edits and shows its template's errors.
import { isDevelopment } from '../../core/development.ts';
import { failOption, requireKeys } from '../../core/elements/options.ts';
import type { Bytes, Chunks } from '../../stream/render.ts';
import { DEV, type ViewSetWithDev } from '../../views/development.ts';
import { type ViewSet, type Views, WATCH, type Watch } from '../../views/views.ts';
import type { Connection } from '../connection.ts';
import { canSwap } from '../headers.ts';
import { HTML_TYPE, type Incoming, type Page } from '../messages.ts';
import { errorPage, errorPanel, FILES, QUERY, scriptTag } from './browser.ts';
import { eventsUntil } from './events.ts';

export type RefreshOption = boolean | { readonly watch: readonly (string | URL)[] };

const OWN_QUERY = new RegExp(`\\?${QUERY}=([\\w.]+)$`);
const UNCACHED = { 'cache-control': 'no-store, no-transform' };

/** One for each adapter. Any adapter on a request's way answers for them all. */
const watches: Watch[] = [];

/** A page's version is its adapter's number, the time of its render, and that of its failure, if any. */
function isOutdated(version: string): boolean {
  const [adapter = 0, renderedAt = 0, failedAt] = version.split('.').map(Number);
  const watch = watches[adapter];
  if (!watch || watch.isOutdated(renderedAt)) return true;
  return !!failedAt && watch.isOutdated(failedAt, true);
}

/** An error such as a 404 is an answer that the application chose. */
function isAnswer(error: unknown): boolean {
  const { status, statusCode } = Object(error);
  return (status ?? statusCode) < 500;
}

function followedBy(body: Bytes | Chunks, ending: () => Bytes): Bytes | Chunks {
  if (body instanceof Uint8Array) return Buffer.concat([body, ending()]);
  const rest = [ending];
  return { abort: body.abort, next: async () => (await body.next()) ?? rest.pop()?.() };
}

export class Refresh {
  readonly #watch: Watch;

  constructor(watch: Watch) {
    this.#watch = watch;
    watches.push(watch);
  }

  /** The response, if the request is from the script in a page. */
  answer(url: string, connection: () => Connection): Page | undefined {
    const asked = OWN_QUERY.exec(url)?.[1];
    if (!asked) return undefined;
    const file = FILES.get(asked);
    return {
      type: file?.type ?? 'text/event-stream',
      body: file
        ? new TextEncoder().encode(file.text)
        : eventsUntil(() => isOutdated(asked), connection()),
      status: 200,
      headers: UNCACHED,
    };
  }

  /** Whether a browser will show the response as a page of its own. */
  isVisit({ header, responseHeader }: Incoming<unknown>): boolean {
    return (
      String(header('accept')).includes('text/html') &&
      header('sec-fetch-dest') !== 'empty' &&
      canSwap(header) &&
      /^text\/html/i.test(String(responseHeader('content-type') || HTML_TYPE))
    );
  }

  /** What `render` gives, or else its error, followed by the script. */
  async page(
    request: Incoming<unknown>,
    nonce: string | undefined,
    render: (showLate: (error: unknown) => Bytes) => Promise<Page | undefined>,
  ): Promise<Page | undefined> {
    // Taken first, so that an edit during the render is not missed.
    const version = [watches.indexOf(this.#watch), this.#watch.now()];
    const failed = (shown: Bytes): Bytes => {
      version.push(this.#watch.now(true));
      return shown;
    };
    const page = await render((error) => failed(errorPanel(error, nonce))).catch((error): Page => {
      if (isAnswer(error)) throw error;
      request.log(error, 'a view failed');
      return { type: HTML_TYPE, body: failed(errorPage(error, nonce)), status: 500 };
    });
    if (page?.type !== HTML_TYPE) return page;
    const script = (): Bytes => scriptTag(version.join('.'), request.method, nonce);
    return { ...page, body: followedBy(page.body, script), headers: UNCACHED };
  }
}

/** Nothing outside development, or for views that do not reload. */
export function refreshFor(views: Views, option: RefreshOption | undefined): Refresh | undefined {
  if (!option) return undefined;
  if (option !== true) {
    if (!Array.isArray(option.watch)) failOption('refresh', 'true or { watch: [folders] }', option);
    requireKeys('refresh', option, ['watch']);
  }
  if (!isDevelopment((views as Partial<ViewSetWithDev>)?.[DEV])) return undefined;
  const watch = (views as Partial<ViewSet>)?.[WATCH]?.(option === true ? undefined : option.watch);
  return watch && new Refresh(watch);
}
