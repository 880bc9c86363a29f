// Tags are also called as a template literal's tag, and as the callback of `map`.

function isTemplateStrings(value: unknown): value is TemplateStringsArray {
  return Array.isArray(value) && Object.isFrozen(value) && Array.isArray(Reflect.get(value, 'raw'));
}

/** Puts the values of ``p`a ${b} c` `` between its texts. */
export function inReadingOrder(args: unknown[]): unknown[] {
  const texts = args[0];
  if (!isTemplateStrings(texts)) return args;
  // A text with an invalid escape, such as `C:\users`, has only its raw form.
  return texts.flatMap((text, index) => [text ?? texts.raw[index], args[index + 1]]);
}

/** Whether these are the item, the index and the list that `items.map(li)` passes. */
function isFromMap([item, index, list]: unknown[]): boolean {
  return (
    typeof index === 'number' &&
    Array.isArray(list) &&
    index in list &&
    Object.is(list[index], item)
  );
}

/** The attributes and content that a call of a tag means. */
export function argumentsMeant(args: unknown[]): unknown[] {
  return args.length === 3 && isFromMap(args) ? [args[0]] : inReadingOrder(args);
}
