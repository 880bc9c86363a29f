// Types for the edits of `markStatements`. `caribou/internal/view-types` must export them.
import type { Markup } from '../../core/markup.ts';

/** No value has this type. `At` is the statement's offset in its file. */
export interface ContentThatIsNeverPrinted<At extends number> {
  readonly passItToPrint: At;
}

type Item<Value> = Value extends readonly (infer Each)[] ? Each : Value;

type Lost<Value, Kinds> = 0 extends 1 & Value ? never : Exclude<Extract<Value, Kinds>, '' | 0>;

type Refusing<Kinds> = <Value, At extends number>(
  at: At,
  value: [Lost<Item<Item<Value>>, Kinds>] extends [never] ? Value : ContentThatIsNeverPrinted<At>,
) => Value;

type Printable = string | Markup | ((...args: never) => unknown);

export interface Unprinted {
  /** A statement may well give a number that nobody wants, such as a count. */
  readonly statement: Refusing<Printable>;
  readonly result: Refusing<Printable | number | bigint | Date>;
}
