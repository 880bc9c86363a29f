export { type CacheOptions, cached } from './cache/cached.ts';
export type { CacheStore } from './cache/store.ts';
export { attr } from './core/elements/attr.ts';
export {
  type MyTagOptions,
  myTag,
  type RenderTagOptions,
  renderTag,
} from './core/elements/custom-tags.ts';
export { onlyArgument } from './core/elements/only-argument.ts';
export { comment, print, raw } from './core/elements/print.ts';
export { capture, render, renderBytes } from './core/elements/render.ts';
export { CaribouError, type ErrorCode } from './core/errors.ts';
export { type Markup, type Printed, trusted } from './core/markup.ts';
export type {
  Attributes,
  AttributeValue,
  Block,
  BlockResult,
  ClassValue,
  Content,
  GroomedElement,
  LiveAttributes,
  RenderOptions,
  StyleValue,
  Tag,
  VoidTag,
} from './core/types.ts';
export * from './forms/index.ts';
export { type IntoOptions, into, type OutletOptions, once, outlet } from './outlets/index.ts';
export { type Context, createContext } from './stream/context.ts';
export { type DeferOptions, defer } from './stream/defer.ts';
export { type EachOptions, each } from './stream/each.ts';
export { fragment } from './stream/fragment.ts';
export { renderAsync, renderStream } from './stream/render.ts';
export type { AsyncRenderOptions } from './stream/session.ts';
export * from './template/index.ts';
export { printStatement } from './views/statement-values.ts';
export { sharedPart } from './views/template-file.ts';
