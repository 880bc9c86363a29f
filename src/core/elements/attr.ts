import { changeNamed, enclosingTag, type OpenTag } from '../attributes/open-tag.ts';
import { describe, fail, requireRender } from '../errors.ts';
import type { AnyAttributeValue, AttributePairs, Attributes } from '../types.ts';
import { isPlainObject } from '../values.ts';
import { appendAttribute, endsWithOpenTag } from './append-attribute.ts';

function requireTag(): OpenTag {
  return (
    enclosingTag() ?? fail('NO_ELEMENT', "attr() needs an enclosing tag. Call it in a tag's block.")
  );
}

function set(name: string, value: unknown): void {
  const { rule, sign } = changeNamed(name);
  if (sign || !appendAttribute(rule, value)) requireTag().set(name, value);
}

function setPairs(pairs: unknown[]): void {
  if (pairs.length % 2) {
    fail(
      'INVALID_ATTRIBUTE',
      `attr() was given ${pairs.length} arguments. Give each name a value.`,
    );
  }
  for (let index = 0; index < pairs.length; index += 2) {
    const name = pairs[index];
    if (typeof name !== 'string') {
      fail(
        'INVALID_NAME',
        `Argument ${index + 1} of attr() must be a name, not ${describe(name)}.`,
      );
    }
    set(name, pairs[index + 1]);
  }
}

/** Reads an attribute of the enclosing tag, as it would be written: `''` for a bare name. */
export function attr(name: string): string | undefined;
/** Sets an attribute of the enclosing tag. `+name` and `-name` add and remove tokens. */
export function attr(name: string, value: AnyAttributeValue): void;
/** Sets several attributes, in order: `attr('id', 'a', '+class', 'b')`. */
export function attr<const Pairs extends readonly AnyAttributeValue[]>(
  name: string,
  value: AnyAttributeValue,
  ...more: Pairs & AttributePairs<Pairs>
): void;
/** Sets attributes of the enclosing tag. */
export function attr(attributes: Attributes): void;
export function attr(target: string | Attributes, ...value: unknown[]): string | undefined {
  requireRender('attr()');
  if (!endsWithOpenTag()) requireTag();
  if (typeof target !== 'string') {
    if (!isPlainObject(target))
      fail('INVALID_NAME', `attr() takes a name or an object, not ${describe(target)}.`);
    for (const name of Object.keys(target)) set(name, target[name]);
  } else if (value.length === 1) {
    set(target, value[0]);
  } else if (value.length) {
    setPairs([target, ...value]);
  } else {
    return requireTag().text(target);
  }
  return undefined;
}
