// Data can hold an object where text was expected. Alone in a tag, it must not become attributes.
import { describe, fail } from '../errors.ts';
import { isPlainObject } from '../values.ts';

const contentTags = /* @__PURE__ */ new WeakSet<object>();

/** Notes that a tag's only argument is usually its content. */
export function takingContent<Tag extends object>(tag: Tag): Tag {
  contentTags.add(tag);
  return tag;
}

export function takesContent(callee: unknown): boolean {
  return contentTags.has(callee as object);
}

class Stamped {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: a subclass then puts its field on `object`
    return object;
  }
}

/** A private field is as hidden as a WeakSet's entry, and many times cheaper to add. */
class Merged extends Stamped {
  readonly #isMerged = true;

  static has(object: object): boolean {
    return #isMerged in object && object.#isMerged;
  }
}

/** Tells such an object apart in types. No value has this key. */
export type MeantAsAttributes = { readonly '~attributes'?: never };

/** Marks a new object as one that its programmer meant for attributes. */
export function meantAsAttributes<Attributes extends object>(object: Attributes): Attributes {
  new Merged(object);
  return object;
}

function requireNoData(value: unknown, calleeOf: (() => unknown) | undefined): void {
  if (!isPlainObject(value) || Merged.has(value)) return;
  if (calleeOf && !takesContent(calleeOf())) return;
  const [place, example] = calleeOf
    ? ['The only argument of this tag', 'p({ ...attrs })']
    : ['The alt text of this image', 'image(src, { ...attrs })'];
  fail(
    'INVALID_CONTENT',
    `${place} is ${describe(value)}, which is not text. If it is data, pass one of its fields. If it holds attributes, write it as an object, as in ${example}, or make it with mergeAttributes().`,
  );
}

/**
 * For the code that is made from template files. Gives back a call's only argument, unless that is
 * an object which the callee would take for attributes. With no callee, it is the `alt` of `image`.
 */
export function onlyArgument<Value>(value: Value, calleeOf?: () => unknown): Value {
  if (typeof value === 'object') requireNoData(value, calleeOf);
  return value;
}
