import { print } from '../core/elements/print.ts';
import { isTag } from '../core/elements/tag.ts';
import { describe, fail } from '../core/errors.ts';
import { isPlainObject } from '../core/values.ts';

type Callback<T, Rest extends unknown[]> = (value: T, ...rest: Rest) => unknown;

/** Other functions that would print an index. */
export const likeTags: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** A tag that is called back with data gets the value alone, and never as its attributes. */
export function asCallback<T, Rest extends unknown[]>(
  caller: string,
  block: Callback<T, Rest>,
): Callback<T, Rest> {
  if (!isTag(block) && block !== print && !likeTags.has(block)) return block;
  return (value, ..._) => {
    if (isPlainObject(value)) {
      fail(
        'INVALID_CONTENT',
        `${caller} has ${describe(value)} for a tag, which is not text. Pass one of its fields, as in (value) => p(value.name). If it holds attributes, write (value) => p({ ...value }).`,
      );
    }
    return Reflect.apply(block, undefined, [value]);
  };
}
