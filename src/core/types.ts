import type { Markup, Printed } from './markup.ts';

type Nothing = boolean | null | undefined;

/** An instance that is text in JSON, such as a `Date`, a `URL`, an id or a decimal. */
interface JsonText {
  toJSON(): string;
  /** Keeps out a tag's result. */
  readonly printed?: never;
}

export type Content =
  string | number | bigint | JsonText | Markup | Nothing | Block | Iterable<Content>;

type PrintedList = Iterable<Printed | Nothing | '' | 0 | PrintedList> & object;

// Inside a union `void` no longer accepts every type, which is what refuses an async block.
// biome-ignore lint/suspicious/noConfusingVoidType: see above
export type BlockResult = void | Content | Printed | PrintedList;

/** Prints when called. If it prints nothing, its return value is printed. */
export type Block = (attrs: LiveAttributes) => BlockResult;

/** The block of a void element, which can only set attributes. */
// biome-ignore lint/suspicious/noConfusingVoidType: as in BlockResult
export type AttributeBlock = (attrs: LiveAttributes) => void | Nothing;

export type AttributeValue =
  | string
  | number
  | bigint
  | JsonText
  | Markup
  | Nothing
  | readonly (string | number | JsonText | Nothing)[];

/** Any value, with these words offered by an editor. */
export type Suggested<Words extends string> =
  Words | (string & Record<never, never>) | Exclude<AttributeValue, string>;

/** A value that runs as code, so it must come from `trusted`. */
export type CodeValue = Markup | false | null | undefined;

export type ClassValue =
  | string
  | number
  | JsonText
  | Markup
  | Nothing
  | readonly ClassValue[]
  | { readonly [token: string]: unknown };

export type StyleValue =
  | string
  | Markup
  | Nothing
  | { readonly [property: string]: string | number | JsonText | Markup | Nothing };

/** A plain object, which `data-*`, `hx-vals` and `hx-headers` write as JSON. */
export interface JsonObject {
  // biome-ignore lint/suspicious/noExplicitAny: with `unknown`, no interface would fit
  readonly [key: string]: any;
  /** These keep out lists, functions, promises and a tag's result. */
  readonly [Symbol.iterator]?: never;
  readonly [Symbol.hasInstance]?: never;
  readonly [Symbol.toStringTag]?: never;
  readonly printed?: never;
}

export type AnyAttributeValue = AttributeValue | ClassValue | StyleValue | JsonObject;

/** Attributes of an element that has no generated type. */
export interface Attributes {
  readonly class?: ClassValue;
  readonly style?: StyleValue;
  readonly [name: string]: AnyAttributeValue;
}

/** The classes of a live element: `attrs.class.active = true`. */
export interface ClassTokens {
  [token: string]: boolean;
}

/** The declarations of a live element. They read as text; `false` or `null` removes one. */
export interface StyleTokens {
  [property: string]: string | number | JsonText | Markup | false | null | undefined;
}

type TokenAttribute =
  | 'class'
  | 'rel'
  | 'role'
  | 'part'
  | 'sandbox'
  | 'headers'
  | 'aria-labelledby'
  | 'aria-describedby';

/** Every attribute as a live set: `attrs.$tokens.rel.noopener = true`. */
export type LiveTokens = { readonly style: StyleTokens } & {
  readonly [Name in TokenAttribute]: ClassTokens;
} & { readonly [name: string]: ClassTokens };

/** Names and values by turns. A list of unknown length is checked when it runs. */
export type AttributePairs<List extends readonly unknown[]> = number extends List['length']
  ? List
  : List extends readonly [unknown, unknown, ...infer Rest]
    ? readonly [string, AnyAttributeValue, ...AttributePairs<Rest>]
    : readonly [];

/** The attributes of the enclosing element. They read as they would be written. */
export interface LiveAttributes {
  get class(): ClassTokens;
  set class(value: ClassValue);
  readonly $tokens: LiveTokens;
  [name: string]: AnyAttributeValue;
}

export type Tag<A = Attributes> = (first?: A | Content, ...content: Content[]) => Printed;

export type VoidTag<A = Attributes> = (
  first?: A | AttributeBlock,
  block?: AttributeBlock,
) => Printed;

/** An element after its block has run. */
export interface GroomedElement {
  readonly attrs: LiveAttributes;
  /** The rendered content. What is assigned here is printed verbatim. */
  html: string;
}

export type Groom = (element: GroomedElement) => void;

export interface RenderOptions {
  /** `'xml'` writes `<div />` and follows XML's escaping. Default `'html'`. */
  readonly format?: 'html' | 'xml' | undefined;
  /** Indent where a browser would not show it: `true` for two spaces, or their number. */
  readonly indent?: boolean | number | undefined;
  /** Written on every `script` and `style` element, and each `link` that loads either. */
  readonly nonce?: string | undefined;
  /** Render only the part that `fragment()` marked with this name, or with these, in page order. */
  readonly fragment?: string | readonly string[] | undefined;
  /** Deepest nesting of elements, and of templates. Default 1,000. */
  readonly maxDepth?: number | undefined;
  /** Most output held at once. Default 256 MiB. */
  readonly maxBytes?: number | undefined;
}
