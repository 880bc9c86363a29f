// The option `refresh`: in development, an open page follows edits and shows errors.
import { isDevelopment } from '../../core/development.ts';
import { failOption, requireKeys } from '../../core/elements/options.ts';
import type { Bytes, Chunks } from '../../stream/render.ts';
import { DEV, type ViewSetWithDev } from '../../views/development.ts';
import { type ViewSet, type Views, WATCH, type Watch } from '../../views/views.ts';
import type { Connection } from '../connection.ts';
import { canSwap } from '../headers.ts';
import { HTML_TYPE, type Incoming, type Page } from '../messages.ts';
import { eventsUntil } from './events.ts';
import { addWatch, isOutdated, versionNow } from './pages.ts';
import { errorPage, errorPanel } from './panels.ts';
import { QUERY, SCRIPT, scriptTags, type Visit } from './script.ts';

export type RefreshOption = boolean | { readonly watch: readonly (string | URL)[] };

const OWN_QUERY = new RegExp(`[?&]${QUERY}=([\\w.]+)$`);
const UNCACHED = { 'cache-control': 'no-store, no-transform' };

/** How a render shows its error: as the whole page, or on top of a stream that has begun. */
export interface ShowError {
  page(error: unknown): Page;
  late(error: unknown): Bytes;
}

/** An error such as a 404 is an answer that the application chose. */
export function isAnswer(error: unknown): boolean {
  const { status, statusCode } = Object(error);
  return (status ?? statusCode) < 500;
}

/** `ending` is told whether the body had a `base` element. */
function followedBy(body: Bytes | Chunks, ending: (hasBase: boolean) => Bytes): Bytes | Chunks {
  const holdsBase = (bytes: Bytes): boolean => /<base\s/i.test(new TextDecoder().decode(bytes));
  if (body instanceof Uint8Array) return Buffer.concat([body, ending(holdsBase(body))]);
  const rest = [ending];
  let hasBase = false;
  return {
    abort: body.abort,
    async next() {
      const chunk = await body.next();
      hasBase ||= !!chunk && holdsBase(chunk);
      return chunk ?? rest.pop()?.(hasBase);
    },
  };
}

export class Refresh {
  readonly #watch: Watch;
  readonly #number: number;

  constructor(watch: Watch) {
    this.#watch = watch;
    this.#number = addWatch(watch);
  }

  /** The response, if the request is from the script in a page. */
  answer(url: string, connection: () => Connection): Page | undefined {
    const asked = OWN_QUERY.exec(url)?.[1];
    if (!asked) return undefined;
    const [type, body] =
      asked === 'script'
        ? ['text/javascript; charset=utf-8', new TextEncoder().encode(SCRIPT)]
        : ['text/event-stream', eventsUntil(() => isOutdated(asked), connection())];
    return { type, body, status: 200, headers: UNCACHED };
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

  /** What `render` gives, followed by the script. */
  async page(
    visit: Visit,
    nonce: string | undefined,
    render: (show: ShowError) => Promise<Page | undefined>,
  ): Promise<Page | undefined> {
    // Taken first, so that an edit during the render is not missed.
    const start = versionNow(this.#number, this.#watch);
    let failedAt = 0;
    const failed = (shown: Bytes): Bytes => {
      failedAt = this.#watch.now(true);
      return shown;
    };
    const page = await render({
      page: (error) => ({ type: HTML_TYPE, body: failed(errorPage(error)), status: 500 }),
      late: (error) => failed(errorPanel(error)),
    });
    if (page?.type !== HTML_TYPE) return page;
    const ending = (hasBase: boolean): Bytes =>
      scriptTags(visit, { version: [...start, failedAt].join('.'), nonce, hasBase });
    return { ...page, body: followedBy(page.body, ending), headers: UNCACHED };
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
