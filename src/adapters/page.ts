import { routeOf } from '../cache/scope.ts';
import { BLOCK_OPTIONS, requireKeys, withBlockOptions } from '../core/elements/options.ts';
import { print } from '../core/elements/print.ts';
import { writeScoped } from '../core/elements/scoped.ts';
import { describe, fail } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import { ANSWERED } from '../core/request.ts';
import type { Block } from '../core/types.ts';
import type { Bytes } from '../stream/render.ts';
import { Rendering } from '../stream/rendering.ts';
import { joinProps } from '../template/props.ts';
import { PREPARE, type ViewOptions, type ViewSet, type Views } from '../views/views.ts';
import { waitForBody } from './body.ts';
import { canSwap } from './headers.ts';
import { HTML_TYPE, type Incoming, type Page, XML_TYPE } from './messages.ts';
import { type AdapterOptions, PAGE_OPTIONS, type PageOptions, requireOptions } from './options.ts';
import { pathOf } from './prefix.ts';
import { isAnswer, type Refresh } from './refresh/index.ts';

/** A block takes no props, so its options come in their place. Resolves to nothing if the client has left. */
export type PageRenderer<Context> = (
  request: Incoming<Context>,
  view: string | Block,
  props?: object,
  options?: PageOptions,
) => Promise<Page | undefined>;

/** By the names that Helmet's manual and Hono's secure headers use, and the plain one. */
function nonceIn(locals: Incoming<unknown>['locals']): string | undefined {
  const nonce = locals?.cspNonce ?? locals?.secureHeadersNonce ?? locals?.nonce;
  return typeof nonce === 'string' ? nonce : undefined;
}

/** A block as a view without its layout would be. */
function pageOfBlock(block: Block, options: ViewOptions): () => Printed {
  const page = (): Printed => print(block);
  page[BLOCK_OPTIONS] = { ...withBlockOptions(block, options), layout: false };
  return page;
}

/** The part that all adapters share: from a request and a view to a response's body. */
export function pageRenderer<Context>(
  views: Views,
  adapterOptions: AdapterOptions<Context> = {},
  refresh?: Refresh,
): PageRenderer<Context> {
  if (typeof views?.block !== 'function') {
    fail(
      'INVALID_OPTION',
      `The adapter takes the result of \`loadViews()\`, not ${describe(views)}.`,
    );
  }
  requireOptions(adapterOptions);
  const { nonce, baseUrl, around, onError } = adapterOptions;
  const prepare = ((views as Partial<ViewSet>)[PREPARE] ?? views.block).bind(views);
  const nonceFor = ({ context, locals }: Incoming<Context>, options?: PageOptions) =>
    options?.nonce ?? nonce?.(context) ?? nonceIn(locals);
  const renderPage = async (
    request: Incoming<Context>,
    view: string | Block,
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
    const isBlock = typeof view === 'function';
    const prepared = isBlock
      ? pageOfBlock(view, viewOptions)
      : prepare(view, joinProps(locals, props), viewOptions);
    const page = typeof prepared === 'function' ? prepared : await prepared;
    // The view may have options of its own.
    const inEffect = withBlockOptions<ViewOptions>(page);
    const route = isBlock ? routeOf(renderPage, request.method, pathOf(request.url)) : undefined;
    // Not the view's own request, so that `cached` in `around` never keeps a view.
    const answer = (): void =>
      writeScoped(
        ANSWERED.set({ context, baseUrl: ofRequest.baseUrl, route }),
        around ? () => around(page, context) : page,
      );
    const rendering = around || isBlock ? new Rendering(answer, inEffect) : new Rendering(page);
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
  const respond: PageRenderer<Context> = (request, view, props, options) => {
    if (!refresh?.isVisit(request)) return renderPage(request, view, props, options);
    const pageNonce = nonceFor(request, options);
    return refresh.page(request, pageNonce, async (show) => {
      try {
        requireKeys('A page', options, PAGE_OPTIONS);
        if (options?.error != null && !isAnswer(options.error)) return show.page(options.error);
        return await renderPage(request, view, props, { ...options, nonce: pageNonce }, show.late);
      } catch (error) {
        if (isAnswer(error)) throw error;
        request.log(error, 'a view failed');
        return show.page(error);
      }
    });
  };
  return async (request, view, props, options) => {
    if (typeof view !== 'function') return respond(request, view, props, options);
    if (options !== undefined || (props as PageOptions | undefined)?.layout) {
      fail(
        'INVALID_OPTION',
        'A block is sent with no props and no layout. Pass them in the block, as in (() => card(props), options), or render a view by its name.',
      );
    }
    return respond(request, view, undefined, props);
  };
}
