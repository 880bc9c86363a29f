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

export type SchemaOptions<T> = { schema: TypedSchema<T>; default?: unknown; required?: boolean };
export type PropOptions<T> = { default?: T; required?: boolean };

/** `has`, returning the type that it declares. */
export interface Has {
  <T>(name: string, options: SchemaOptions<T>): T;
  <T = Untyped>(name: string, options?: PropOptions<T>): Widened<T>;
}

/** A default such as `[]` or `null` says nothing of the type. */
export type Widened<T> = 0 extends 1 & T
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

/** The same members, which hovers and messages then list in place of the types that they came from. */
export type Listed<T> = 0 extends 1 & T ? T : { readonly [Key in keyof T]: T[Key] };

/** An equal function type with no name. A generic or overloaded one has no such equal, and stays. */
type Unnamed<Member> = Member extends (...args: infer Args) => infer Result
  ? ((...args: Args) => Result) extends Member
    ? (...args: Args) => Result
    : Member
  : Member;

/** As `Listed`, for templates. */
export type Signatures<T> = 0 extends 1 & T ? T : { [Key in keyof T]: Unnamed<T[Key]> };

export type Self<Props, Templates> = Omit<Template, 'props'> &
  Templates & { readonly props: 0 extends 1 & Props ? Readonly<Props> : Props };

export type DeclareOptions = (options: TemplateOptions) => void;

/** A file's default export, given the signature that it has as a template. */
export type PartOf<Signature> =
  unknown[] extends ArgumentsOf<Signature> ? Part : (...args: ArgumentsOf<Signature>) => Printed;

/** XML has no void elements. */
export type XmlTag<Void> = Void extends VoidTag<infer Attributes> ? Tag<Attributes> : Void;

export * from './lints/types.ts';
export type { BlockResult };
