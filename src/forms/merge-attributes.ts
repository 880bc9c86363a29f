import { mergeAttributes as mergeTwo } from '../core/attributes/defaults.ts';
import { type MeantAsAttributes, meantAsAttributes } from '../core/elements/only-argument.ts';
import { describe, fail } from '../core/errors.ts';
import type { ClassValue } from '../core/types.ts';
import { isPlainObject } from '../core/values.ts';

type Skipped = false | null | undefined;

type Both<Earlier, Later> = {
  [Name in keyof (Earlier & Later)]: Name extends 'class'
    ? ClassValue
    : Name extends keyof Later
      ? undefined extends Later[Name]
        ? Later[Name] | (Name extends keyof Earlier ? Earlier[Name] : never)
        : Later[Name]
      : Earlier[Name & keyof Earlier];
};

/** An argument that may be skipped may add none of its attributes. */
type Added<Each> = [Each] extends [Skipped]
  ? unknown
  : [Each] extends [object]
    ? Each
    : Partial<Exclude<Each, Skipped>>;

type Merged<List extends readonly unknown[]> = List extends readonly [...infer Earlier, infer Last]
  ? Both<Merged<Earlier>, Added<Last>>
  : List extends readonly []
    ? Record<never, never>
    : Partial<Exclude<List[number], Skipped>>;

/** Merges attributes as `myTag` does: classes add up, and otherwise the last value that is not undefined wins. */
export function mergeAttributes<List extends readonly (object | Skipped)[]>(
  ...objects: List
): Merged<List> & MeantAsAttributes {
  let merged = {};
  for (const [index, each] of objects.entries()) {
    if (each == null || each === false) continue;
    if (!isPlainObject(each)) {
      fail(
        'INVALID_ATTRIBUTE',
        `Argument ${index + 1} of mergeAttributes() must be a plain object, not ${describe(each)}.`,
      );
    }
    merged = mergeTwo(merged, each);
  }
  return meantAsAttributes(merged) as Merged<List> & MeantAsAttributes;
}
