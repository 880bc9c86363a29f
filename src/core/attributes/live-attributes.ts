import { fail } from '../errors.ts';
import type { LiveAttributes } from '../types.ts';
import { isNothing } from '../values.ts';
import { splitDeclarations } from './css-scanner.ts';
import { cssName, propertyName } from './declarations.ts';
import type { OpenTag } from './open-tag.ts';

/** An object whose properties are kept elsewhere, with `in`, `delete` and spreading intact. */
function liveObject(
  keys: () => string[],
  get: (key: string) => unknown,
  set: (key: string, value: unknown) => void,
  toText?: () => string,
  isKey = (key: string): boolean => keys().includes(key),
): object {
  const assign = (_: object, key: string | symbol, value?: unknown): boolean => {
    set(key as string, value);
    return true;
  };
  const has = (_: object, key: string | symbol): boolean => isKey(key as string);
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

function textOf(tag: OpenTag, name: string): string {
  const value = tag.get(name);
  return typeof value === 'string' ? value : '';
}

function liveTokens(tag: OpenTag, name: string): object {
  const text = (): string => textOf(tag, name);
  const has = (token: string): boolean => tag.tokens(name).has(token);
  return liveObject(
    () => [...tag.tokens(name)],
    has,
    (token, on) => tag.set((on ? '+' : '-') + name, token),
    text,
    has,
  );
}

function liveDeclarations(tag: OpenTag): object {
  const text = (): string => textOf(tag, 'style');
  let read = '';
  let known = new Map<string, string>();
  const values = (): Map<string, string> => {
    if (read !== text()) {
      read = text();
      known = new Map(
        splitDeclarations(read)
          .filter(({ name }) => name)
          .map((each) => [each.name, each.text.slice(each.text.indexOf(':') + 1).trim()]),
      );
    }
    return known;
  };
  const get = (key: string): string | undefined => values().get(key) ?? values().get(cssName(key));
  return liveObject(
    () => [...values().keys()],
    get,
    (key, value) => {
      if (value === true)
        fail('INVALID_ATTRIBUTE', `style.${key} takes a value, or false to remove it.`);
      if (isNothing(value) || value === '') tag.set('-style', propertyName(key));
      else tag.set('+style', { [key]: value });
    },
    text,
    (key) => typeof key === 'string' && get(key) !== undefined,
  );
}

export function liveAttributes(tag: OpenTag): LiveAttributes {
  const over = (get: (name: string) => unknown): object =>
    liveObject(
      () => tag.names(),
      get,
      (name, value) => tag.set(name, value),
    );
  const asTokens = (name: string): object =>
    name.toLowerCase() === 'style' ? liveDeclarations(tag) : liveTokens(tag, name);
  return over((name) =>
    name === 'class'
      ? asTokens(name)
      : (tag.get(name) ?? (name === '$tokens' ? over(asTokens) : undefined)),
  ) as LiveAttributes;
}
