import type { Assets } from '../assets/assets.ts';
import { failOption, requireKeys } from '../core/elements/options.ts';
import { fail } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import type { BlockResult } from '../core/types.ts';
import { ASYNC_RENDER_OPTIONS } from '../stream/session.ts';
import type { ViewOptions } from '../views/views.ts';
import type { RefreshOption } from './refresh/index.ts';

/** Options of an adapter, whose framework's request object is `Context`. */
export interface AdapterOptions<Context> {
  /** Gives the request's nonce. Default: the one that the framework's security plugin made. */
  readonly nonce?: ((context: Context) => string | undefined) | undefined;
  /** What `self.uriFor()` starts with, and whose path `urlFor()` does. Default: the request's origin and mount path. */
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

/** Options of a response that is a block, which has no layout. */
export type BlockOptions = Omit<PageOptions, 'layout'>;

const ADAPTER_OPTIONS = ['nonce', 'baseUrl', 'around', 'onError', 'assets', 'refresh'];
export const PAGE_OPTIONS: readonly string[] = /* @__PURE__ */ ASYNC_RENDER_OPTIONS.concat(
  'layout',
  'stream',
  'baseUrl',
  'error',
);

export function requireOptions<Context>(options: AdapterOptions<Context> = {}): void {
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
