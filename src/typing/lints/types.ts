// Types for the marks that lints add to a file. `caribou/internal/view-types` must export them.

import type { ELEMENT } from '../../core/elements/jsx-mark.ts';
import type { MeantAsAttributes } from '../../core/elements/only-argument.ts';
import type { Markup, Printed } from '../../core/markup.ts';
import type { Content, Tag } from '../../core/types.ts';

/** No value has this type. `At` is the statement's offset in its file. */
export interface ContentThatIsNeverPrinted<At extends number> {
  readonly passItToPrint: At;
}

/** Before ES2025 gave a Set more methods, a Map has all that a ReadonlySet needs. */
type Item<Value> =
  Value extends ReadonlyMap<unknown, unknown>
    ? Value
    : Value extends readonly (infer Each)[] | ReadonlySet<infer Each>
      ? Each
      : Value;

type Lost<Value, Kinds> = 0 extends 1 & Value ? never : Exclude<Extract<Value, Kinds>, '' | 0>;

type Unless<Value, PrintsElements> = Value extends unknown
  ? [PrintsElements, typeof ELEMENT] extends [true, keyof Value]
    ? never
    : Value
  : never;

type Refusing<Kinds, PrintsElements = false> = <Value, At extends number>(
  at: At,
  value: [Unless<Lost<Item<Item<Value>>, Kinds>, PrintsElements>] extends [never]
    ? Value
    : ContentThatIsNeverPrinted<At>,
) => Value;

type Printable = string | Markup | ((...args: never) => unknown);

export interface FirstArgumentWithNoType<At extends number> {
  readonly giveItAType: At;
}

/** Its first argument may be attributes or content, and any others are content. */
type IsTag<Callee> = Callee extends (...args: infer Args) => Printed
  ? Args extends [first?: infer First, ...rest: Content[]]
    ? [First] extends [Content]
      ? false
      : unknown extends First
        ? false
        : [[Content, Content, Content]] extends [Args]
          ? true
          : false
    : false
  : false;

type FirstVerdict<Value, At extends number> = unknown extends Value
  ? FirstArgumentWithNoType<At>
  : true;

export interface ObjectAsOnlyArgument<At extends number> {
  readonly place: At;
}

type NoData = Content | Printed | ((...args: never) => unknown);

type Data<Value> = Value extends NoData
  ? never
  : keyof MeantAsAttributes extends keyof Value
    ? never
    : Value;

type AloneVerdict<Value, At extends number> = unknown extends Value
  ? true
  : [Data<Extract<Value, object>>] extends [never]
    ? true
    : ObjectAsOnlyArgument<At>;

type Known = string | number | bigint | boolean | symbol | object | null | undefined;

export interface Marks {
  readonly tag: Tag;
  /** This takes a type parameter by its constraint. For `any`, TypeScript prefers the next. */
  first(at: number, callee: unknown, value: Known): true;
  first<At extends number, Callee, Value>(
    at: At,
    callee: Callee,
    value: Value,
  ): IsTag<Callee> extends true ? FirstVerdict<Value, At> : true;
  /** A tag's only argument in a template file. As in `first`, a type parameter goes by its constraint. */
  alone(at: number, callee: unknown, value: NoData): true;
  alone<At extends number, Callee, Value>(
    at: At,
    callee: Callee,
    value: Value,
  ): IsTag<Callee> extends true ? AloneVerdict<Value, At> : true;
  readonly accept: (verdict: true) => [];
  /** A statement may well give a number that nobody wants, such as a count. */
  readonly statement: Refusing<Printable>;
  /** A statement of a template file, which prints elements. */
  readonly printing: Refusing<Printable, true>;
  readonly result: Refusing<Printable | number | bigint | Date>;
  /** A template file's last statement, which is its result and also prints elements. */
  readonly last: Refusing<Printable | number | bigint | Date, true>;
}

/** A copy of a JavaScript module can import this, and cannot name a type. */
export declare const marks: Marks;
