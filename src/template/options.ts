import type { RenderOptions } from '../core/types.ts';
import { isPlainObject } from '../core/values.ts';

/** What a view or a layout may say of itself: any option of a render, and its layout. */
export interface TemplateOptions extends RenderOptions {
  /** The layout that it stands in, or `false` for none. */
  readonly layout?: string | false | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly timeout?: number | undefined;
  readonly swaps?: boolean | undefined;
}

export const OPTION_NAMES: readonly (keyof TemplateOptions)[] = [
  'layout',
  'format',
  'indent',
  'nonce',
  'fragment',
  'maxDepth',
  'maxBytes',
  'signal',
  'timeout',
  'swaps',
];

/** A class may have `static options` for a purpose of its own, which any other key, or format, shows. */
export function asOptions(value: unknown): TemplateOptions | undefined {
  const isOption = (key: string): boolean => OPTION_NAMES.includes(key as keyof TemplateOptions);
  if (!isPlainObject(value) || !Object.keys(value).every(isOption)) return undefined;
  return /^(?:html|xml|undefined)$/i.test(`${value.format}`) ? value : undefined;
}
