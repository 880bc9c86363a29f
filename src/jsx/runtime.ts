import { describeElement } from '../core/elements/elements.ts';
import { asElement, type ELEMENT } from '../core/elements/jsx-mark.ts';
import { printElement } from '../core/elements/tag.ts';
import { describe, fail } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import { cacheByName } from '../core/names.ts';
import type { BlockResult, Content } from '../core/types.ts';
import { WATCHER } from '../core/watcher.ts';
import type * as html from '../tags/generated/html.ts';
import type * as mathml from '../tags/generated/mathml.ts';
import type * as svg from '../tags/generated/svg.ts';

type Props = { readonly children?: Content };

const jsxElementNamed = /* @__PURE__ */ cacheByName((name) =>
  describeElement(name, undefined, 'children'),
);

/** `<b>x</b>` is the block `() => b('x')`. A component is called when its block runs. */
export function jsx(type: JSX.ElementType, props: Props, _key?: unknown): JSX.Element {
  if (typeof type === 'function') return asElement(() => type(props));
  if (typeof type !== 'string') {
    fail(
      'INVALID_NAME',
      `A JSX element is a tag or a function, not ${describe(type)}. Check its import.`,
    );
  }
  const element = jsxElementNamed(type);
  const print = (): Printed => printElement(element, props, props.children);
  return asElement(WATCHER.get()?.writtenHere(print) ?? print);
}

export const jsxs: typeof jsx = jsx;

export function Fragment({ children }: Props): Content {
  return children;
}

type TagsOf<ByTag, Children> = {
  [Name in keyof ByTag]: ByTag[Name] & JSX.IntrinsicAttributes & { readonly children?: Children };
};
type HtmlTags = TagsOf<Omit<html.AttributesByTag, html.VoidTagName>, Content> &
  TagsOf<Pick<html.AttributesByTag, html.VoidTagName>, never>;
type ForeignTags = Omit<
  svg.AttributesByTag & mathml.AttributesByTag,
  keyof html.AttributesByTag | `${string}-${string}`
>;

export declare namespace JSX {
  interface Element {
    (): BlockResult;
    /** Optional, so that any block can stand in for an element. */
    readonly [ELEMENT]?: true;
  }
  // biome-ignore lint/suspicious/noExplicitAny: each component has props of its own
  type ElementType = string | ((props: any) => BlockResult);
  interface ElementChildrenAttribute {
    children: unknown;
  }
  interface IntrinsicAttributes {
    /** Ignored; it is accepted for the sake of habit. */
    readonly key?: unknown;
  }
  interface IntrinsicElements extends HtmlTags, TagsOf<ForeignTags, Content> {
    [customElement: `${string}-${string}`]: Readonly<Record<string, unknown>>;
  }
}
