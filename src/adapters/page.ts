import type { Assets } from '../assets/assets.ts';
import { failOption, requireKeys, withBlockOptions } from '../core/elements/options.ts';
import { describe, fail } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import type { BlockResult } from '../core/types.ts';
import type { Bytes } from '../stream/render.ts';
import { Rendering } from '../stream/rendering.ts';
import { ASYNC_RENDER_OPTIONS } from '../stream/session.ts';
import { joinProps } from '../template/props.ts';
import { PREPARE, type ViewOptions, type ViewSet, type Views } from '../views/views.ts';
import { waitForBody } from './body.ts';
import { canSwap } from './headers.ts';
import { HTML_TYPE, type Incoming, type Page, XML_TYPE } from './messages.ts';
import { isAnswer, type Refresh, type RefreshOption } from './refresh/index.ts';

/** Options of an adapter, whose framework's request object is `Context`. */
export interface AdapterOptions<Context> {
  /** Gives the request's nonce. Default: the one that the framework's security plugin made. */
  readonly nonce?: ((context: Context) => string | undefined) | undefined;
  /** What `self.uriFor()` starts with. Default: the request's origin and mount path. */
  readonly baseUrl?: string | ((context: Context) => string) | undefined;
  /** Prints each page in its place, as in `(page, request) => language.provide('fr', page)`. */
  readonly around?: ((page: () => Printed, context: Context) => BlockResult) | undefined;
  /** Told of an error after the first byte, once the connection is aborted. Default: the framework's log. */
  readonly onError?: ((error: unknown, context: Context) => void) | undefined;
  /** Serves these, from `loadAssets`. */
  readonly assets?: Pick<Assets, 'serve'> | undefined;
  /** In development, refreshes the browser on each edit, and shows a template's error there. It needs `autoReload`. */
  readonly refresh?: RefreshOption | undefined;
}

/** Options of one response. */
export interface PageOptions extends Omit<ViewOptions, 'context'> {
  /** Send each part as it is ready. By default the response waits for all its data. */
  readonly stream?: boolean | undefined;
  /** The error that this view reports. With `refresh`, a browser is shown it in place of the view. */
  readonly error?: unknown;
}

/** Resolves to nothing if the client has left. */
export type PageRenderer<Context> = (
  request: Incoming<Context>,
  name: string,
  props?: object,
  options?: PageOptions,
) => Promise<Page | undefined>;

const ADAPTER_OPTIONS = ['nonce', 'baseUrl', 'around', 'onError', 'assets', 'refresh'];
const PAGE_OPTIONS = /* @__PURE__ */ ASYNC_RENDER_OPTIONS.concat(
  'layout',
  'stream',
  'baseUrl',
  'error',
);

function requireOptions<Context>(options: AdapterOptions<Context>): void {
  if (options && Object.hasOwn(options, 'dev'))
    fail('INVALID_OPTION', 'An adapter has no option dev. Give it to loadViews and loadAssets.');
  requireKeys('The adapter', options, ADAPTER_OPTIONS);
  for (const name of ['nonce', 'around', 'onError'] as const) {
    const value = options[name];
    if (value !== undefined && typeof value !== 'function') failOption(name, 'a function', value);
  }
  const { assets, baseUrl = '' } = options;
  if (typeof baseUrl !== 'string' && typeof baseUrl !== 'function')
    failOption('baseUrl', 'a string or a function', baseUrl);
  if (assets !== undefined && typeof assets?.serve !== 'function')
    failOption('assets', 'the result of `await loadAssets()`', assets);
}

/** By the names that Helmet's manual and Hono's secure headers use, and the plain one. */
function nonceIn(locals: Incoming<unknown>['locals']): string | undefined {
  const nonce = locals?.cspNonce ?? locals?.secureHeadersNonce ?? locals?.nonce;
  return typeof nonce === 'string' ? nonce : undefined;
}

/** The part that all adapters share: from a request and a view's name to a response's body. */
export function pageRenderer<Context>(
  views: Views,
  adapterOptions: AdapterOptions<Context> = {},
  refresh?: Refresh,
): PageRenderer<Context> {
  if (typeof views?.block !== 'function') {
    fail(
      'INVALID_OPTION',
      `The adapter takes the result of \`await loadViews()\`, not ${describe(views)}.`,
    );
  }
  requireOptions(adapterOptions);
  const { nonce, baseUrl, around, onError } = adapterOptions;
  const prepare = ((views as Partial<ViewSet>)[PREPARE] ?? views.block).bind(views);
  const nonceFor = ({ context, locals }: Incoming<Context>, options?: PageOptions) =>
    options?.nonce ?? nonce?.(context) ?? nonceIn(locals);
  const renderPage = async (
    request: Incoming<Context>,
    name: string,
    props?: object,
    options?: PageOptions,
    showLate?: (error: unknown) => Bytes,
  ): Promise<Page | undefined> => {
    requireKeys('A page', options, PAGE_OPTIONS);
    const { context, locals, baseUrl: requestBase } = request;
    const isStreamed = !!options?.stream;
    // A fragment, like a page that is not streamed, is always in order.
    const isNegotiated = isStreamed && options.swaps === undefined && !options.fragment;
    // A page may ask for it once a link.
    let base: string | undefined;
    const ofRequest = {
      context,
      nonce: nonceFor(request, options),
      baseUrl:
        options?.baseUrl ??
        (typeof baseUrl === 'function' ? () => baseUrl(context) : baseUrl) ??
        (() => (base ??= requestBase())),
    };
    const viewOptions: Record<string, unknown> = options
      ? joinProps(options, ofRequest)
      : ofRequest;
    if (options && 'error' in options) delete viewOptions.error;
    if (isNegotiated && !canSwap(request.header)) viewOptions.swaps = false;
    const prepared = prepare(name, joinProps(locals, props), viewOptions);
    const page = typeof prepared === 'function' ? prepared : await prepared;
    // The view may have options of its own.
    const inEffect = withBlockOptions<ViewOptions>(page);
    const rendering = around
      ? new Rendering(() => around(page, context), inEffect)
      : new Rendering(page);
    const report = (error: unknown): void =>
      onError ? onError(error, context) : request.log(error, 'a streamed view failed');
    const body =
      rendering.finished ??
      (await waitForBody(rendering, request.connection(), isStreamed, report, showLate));
    return (
      body && {
        type: (inEffect.format ?? options?.format) === 'xml' ? XML_TYPE : HTML_TYPE,
        body,
        isNegotiated,
      }
    );
  };
  if (!refresh) return renderPage;
  return async (request, name, props, options) => {
    if (!refresh.isVisit(request)) return renderPage(request, name, props, options);
    const pageNonce = nonceFor(request, options);
    return refresh.page(request, pageNonce, async (show) => {
      try {
        requireKeys('A page', options, PAGE_OPTIONS);
        if (options?.error != null && !isAnswer(options.error)) return show.page(options.error);
        return await renderPage(request, name, props, { ...options, nonce: pageNonce }, show.late);
      } catch (error) {
        if (isAnswer(error)) throw error;
        request.log(error, 'a view failed');
        return show.page(error);
      }
    });
  };
}
