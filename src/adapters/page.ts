import { describe, fail } from '../core/errors.ts';
import { renderBytes } from '../core/render.ts';
import { PREPARE, type ViewOptions, type ViewSet, type Views } from '../views/views.ts';

/** Options of an adapter, whose framework's request object is `Context`. */
export interface AdapterOptions<Context> {
  /** Gives the request's nonce. Default: the one that the framework's security plugin made. */
  readonly nonce?: ((context: Context) => string | undefined) | undefined;
  /** What `self.uriFor()` starts with. Default: the request's origin and mount path. */
  readonly baseUrl?: string | ((context: Context) => string) | undefined;
}

/** Options of one response. */
export type PageOptions = Omit<ViewOptions, 'context'>;

/** What an adapter reads from its framework. */
export interface Incoming<Context> {
  readonly context: Context;
  readonly locals: Readonly<Record<string, unknown>> | null | undefined;
  readonly baseUrl: () => string;
}

export interface Page {
  readonly type: string;
  readonly body: Uint8Array<ArrayBuffer>;
}

export type PageRenderer<Context> = (
  request: Incoming<Context>,
  name: string,
  props?: object,
  options?: PageOptions,
) => Promise<Page>;

/** By the names that Helmet's manual and Hono's secure headers use, and the plain one. */
function nonceIn(locals: Incoming<unknown>['locals']): string | undefined {
  const nonce = locals?.cspNonce ?? locals?.secureHeadersNonce ?? locals?.nonce;
  return typeof nonce === 'string' ? nonce : undefined;
}

/** The part that all adapters share: from a request and a view's name to a response's body. */
export function pageRenderer<Context>(
  views: Views,
  { nonce, baseUrl }: AdapterOptions<Context> = {},
): PageRenderer<Context> {
  if (typeof views?.block !== 'function') {
    fail(
      'INVALID_OPTION',
      `The adapter takes the result of \`await loadViews()\`, not ${describe(views)}.`,
    );
  }
  const prepare = ((views as Partial<ViewSet>)[PREPARE] ?? views.block).bind(views);
  return async ({ context, locals, baseUrl: requestBase }, name, props, options = {}) => {
    const block = await prepare(
      name,
      { ...locals, ...props },
      {
        ...options,
        context,
        nonce: options.nonce ?? nonce?.(context) ?? nonceIn(locals),
        baseUrl:
          options.baseUrl ??
          (typeof baseUrl === 'function' ? () => baseUrl(context) : baseUrl) ??
          requestBase,
      },
    );
    const type = options.format === 'xml' ? 'application/xml' : 'text/html';
    return { type: `${type}; charset=utf-8`, body: renderBytes(block) };
  };
}
