import { describe, fail, requireRender } from './errors.ts';
import { enclosingTag, type OpenTag } from './open-tag.ts';
import { splitTokens } from './tokens.ts';
import type { AnyAttributeValue, Attributes, LiveAttributes } from './types.ts';
import { isPlainObject } from './values.ts';

/** An object whose properties are kept elsewhere, with `in`, `delete` and spreading intact. */
function liveObject(
  keys: () => string[],
  get: (key: string) => unknown,
  set: (key: string, value: unknown) => void,
  toText?: () => string,
): object {
  const assign = (_: object, key: string | symbol, value?: unknown): boolean => {
    set(key as string, value);
    return true;
  };
  const has = (_: object, key: string | symbol): boolean => keys().includes(key as string);
  return new Proxy(
    {},
    {
      get: (_, key) =>
        typeof key === 'string' ? get(key) : key === Symbol.toPrimitive ? toText : undefined,
      set: assign,
      deleteProperty: assign,
      has,
      ownKeys: keys,
      getOwnPropertyDescriptor: (target, key) =>
        has(target, key) ? { enumerable: true, configurable: true, writable: true } : undefined,
    },
  );
}

function liveClasses(tag: OpenTag): object {
  const text = (): string => {
    const value = tag.get('class');
    return typeof value === 'string' ? value : '';
  };
  const tokens = (): string[] => [...new Set(splitTokens(text()))];
  return liveObject(
    tokens,
    (token) => tokens().includes(token),
    (token, on) => tag.set(on ? '+class' : '-class', token),
    text,
  );
}

export function liveAttributes(tag: OpenTag): LiveAttributes {
  return liveObject(
    () => tag.names(),
    (name) => (name === 'class' ? liveClasses(tag) : tag.get(name)),
    (name, value) => tag.set(name, value),
  ) as LiveAttributes;
}

/** Reads an attribute of the enclosing tag, as it would be written: `''` for a bare name. */
export function attr(name: string): string | undefined;
/** Sets an attribute of the enclosing tag. `+name` and `-name` add and remove tokens. */
export function attr(name: string, value: AnyAttributeValue): void;
/** Sets attributes of the enclosing tag. */
export function attr(attributes: Attributes): void;
export function attr(target: string | Attributes, ...value: unknown[]): string | undefined {
  requireRender('attr()');
  const tag =
    enclosingTag() ??
    fail('NO_ELEMENT', "attr() needs an enclosing tag. Call it in a tag's block.");
  if (isPlainObject(target)) {
    for (const [name, each] of Object.entries(target)) tag.set(name, each);
  } else if (typeof target !== 'string') {
    fail('INVALID_NAME', `attr() takes a name or an object, not ${describe(target)}.`);
  } else if (value.length) {
    tag.set(target, value[0]);
  } else {
    const text = tag.get(target);
    return text === true ? '' : text;
  }
  return undefined;
}
