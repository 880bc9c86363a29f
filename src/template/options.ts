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

type EveryOption = { readonly [Name in keyof Required<TemplateOptions>]: TemplateOptions[Name] };

/** `mergeOptions` for each render of a view. Spelt out, it is several times cheaper, and gives one shape. */
export function optionsInEffect(defaults: TemplateOptions, given: TemplateOptions): EveryOption {
  return {
    format: given.format ?? defaults.format,
    indent: given.indent ?? defaults.indent,
    nonce: given.nonce ?? defaults.nonce,
    fragment: given.fragment ?? defaults.fragment,
    maxDepth: given.maxDepth ?? defaults.maxDepth,
    maxBytes: given.maxBytes ?? defaults.maxBytes,
    layout: given.layout ?? defaults.layout,
    signal: given.signal ?? defaults.signal,
    timeout: given.timeout ?? defaults.timeout,
    swaps: given.swaps ?? defaults.swaps,
  };
}
