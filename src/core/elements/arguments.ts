// Tags are also called as a template literal's tag, and as the callback of `map`.
import { describe, fail } from '../errors.ts';
import { isPlainObject } from '../values.ts';

function isTemplateStrings(value: unknown): value is TemplateStringsArray {
  return Array.isArray(value) && Object.isFrozen(value) && Array.isArray(Reflect.get(value, 'raw'));
}

/** Puts the values of ``p`a ${b} c` `` between its texts. */
function inReadingOrder(args: unknown[]): unknown[] {
  const texts = args[0];
  if (!isTemplateStrings(texts)) return args;
  // A text with an invalid escape, such as `C:\users`, has only its raw form.
  return texts.flatMap((text, index) => [text ?? texts.raw[index], args[index + 1]]);
}

/** Whether these are the item, the key and the collection that `items.map(li)` or `forEach` passes. */
export function isFromMap([item, key, items]: unknown[]): boolean {
  if (items instanceof Set) return Object.is(item, key) && items.has(item);
  if (items instanceof Map) return items.has(key) && Object.is(items.get(key), item);
  return (
    typeof key === 'number' && Array.isArray(items) && key in items && Object.is(items[key], item)
  );
}

/** The attributes and content that a call of a tag means. */
export function argumentsMeant(args: unknown[]): unknown[] {
  if (args.length !== 3 || !isFromMap(args)) return inReadingOrder(args);
  if (isPlainObject(args[0])) {
    fail(
      'INVALID_CONTENT',
      `An item of this list is ${describe(args[0])}, which is not text. Pass one of its fields: items.map((item) => li(item.name)). If it holds attributes, write (item) => li({ ...item }).`,
    );
  }
  return [args[0]];
}
