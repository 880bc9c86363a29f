// Types for the modules generated for `caribou check` and for editors, which are their only users.
import type { Printed } from '../core/markup.ts';
import type { BlockResult, Tag, VoidTag } from '../core/types.ts';
import type { TemplateOptions } from '../template/options.ts';
import type { Part } from '../template/show.ts';
import type { Template } from '../template/template.ts';

// biome-ignore lint/suspicious/noExplicitAny: what a file does not type stays unchecked
export type Untyped = any;

interface TypedSchema<T> {
  readonly '~standard': { readonly types?: { readonly output: T } | undefined };
}

/** `has`, returning the type that it declares. */
export interface Has {
  <T>(name: string, options: { schema: TypedSchema<T>; default?: unknown; required?: boolean }): T;
  <T = Untyped>(name: string, options?: { default?: T; required?: boolean }): Widened<T>;
}

/** A default such as `[]` or `null` says nothing of the type. */
type Widened<T> = 0 extends 1 & T
  ? T
  : [T] extends [null | undefined]
    ? Untyped
    : [T] extends [never[]]
      ? Untyped[]
      : T;

export type DefineTemplate<Self> = (
  name: string,
  body: (self: Self, ...args: Untyped[]) => BlockResult,
) => void;

type ArgumentsOf<Member> = Member extends (...args: infer Args) => unknown ? Args : never;

/** `show`, given each template's signature by name. A name that is not a literal is let through. */
export type Show<Templates> = <Name extends string>(
  name: string extends Name ? Name : Name extends keyof Templates ? Name : keyof Templates,
  ...args: Name extends keyof Templates ? ArgumentsOf<Templates[Name]> : unknown[]
) => Printed;

/** Adds the names of other views' templates, whose arguments depend on which is rendering. */
export type WithNames<Own, Names extends PropertyKey> = Own &
  Record<Exclude<Names, keyof Own>, (...args: unknown[]) => void>;

export type Methods<Instance> = Omit<Instance, keyof Template>;

export type Self<Props, Templates> = Omit<Template, 'props'> &
  Templates & { readonly props: Readonly<Props> };

export type DeclareOptions = (options: TemplateOptions) => void;

/** A file's default export, given the signature that it has as a template. */
export type PartOf<Signature> =
  unknown[] extends ArgumentsOf<Signature> ? Part : (...args: ArgumentsOf<Signature>) => Printed;

/** XML has no void elements. */
export type XmlTag<Void> = Void extends VoidTag<infer Attributes> ? Tag<Attributes> : Void;

export type * from './lints/types.ts';
export type { BlockResult };
