import type { RenderOptions } from '../core/types.ts';
import { ASYNC_RENDER_OPTIONS } from '../stream/session.ts';

/** What a view or a layout may say of itself: any option of a render, and its layout. */
export interface TemplateOptions extends RenderOptions {
  /** The layout that it stands in, or `false` for none. */
  readonly layout?: string | false | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly timeout?: number | undefined;
  readonly swaps?: boolean | undefined;
}

export const OPTION_NAMES: readonly string[] =
  /* @__PURE__ */ ASYNC_RENDER_OPTIONS.concat('layout');
