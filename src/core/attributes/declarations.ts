import { fail } from '../errors.ts';
import { Trusted } from '../markup.ts';
import { cacheByName } from '../names.ts';
import { isNothing, isPlainObject, scalarText } from '../values.ts';
import { WATCHER } from '../watcher.ts';
import { mayOverlap } from './css-overlap.ts';
import { type Declaration, scanDeclaration, splitDeclarations } from './css-scanner.ts';
import { failAttributeValue } from './tokens.ts';

/** Most values: words and numbers, with at most one function at the end. */
const ORDINARY = /^[\w #%.,+/-]*(?:\([\w #%.,+/-]*\))?$/;
/** Past this many declarations, any two are taken to overlap, which keeps a change linear. */
const MOST_COMPARED = 64;

const { charCodeAt } = String.prototype;
const IS_WORD_CODE = /* @__PURE__ */ Uint8Array.from(
  { length: 128 },
  (_, code) => +ORDINARY.test(String.fromCharCode(code)),
);

/** For compiled code: a piece that cannot change how the value around it is read. */
export function isOrdinaryWord(piece: string | number): boolean {
  if (typeof piece === 'number') return true;
  for (let index = 0; index < piece.length; index++) {
    const code = charCodeAt.call(piece, index);
    if (code > 127 || !IS_WORD_CODE[code]) return false;
  }
  return true;
}

/** A value that is written as it is. */
export function isOrdinaryValue(value: unknown): boolean {
  if (typeof value !== 'string') return typeof value === 'number';
  return value !== '' && (isOrdinaryWord(value) || ORDINARY.test(value));
}

/** Whether a CSS parser reads all of `value` as one value, and is back outside it at its end. */
function isContained(property: string, value: string): boolean {
  if (ORDINARY.test(value)) return true;
  const css = `${property}:${value}`;
  const [{ isSound }, end] = scanDeclaration(css, 0);
  return isSound && end === css.length;
}

export const propertyName: (key: string) => string = /* @__PURE__ */ cacheByName((key) => {
  if (!/^[\w\-\x80-\uffff]+$/.test(key)) {
    fail('INVALID_NAME', `${JSON.stringify(key)} is not a CSS property name.`);
  }
  return cssName(key);
});

/** `fontSize` becomes `font-size`. */
export function cssName(key: string): string {
  return key.startsWith('--')
    ? key
    : key.replace(/^ms(?=[A-Z])|[A-Z]/g, (start) => `-${start.toLowerCase()}`);
}

/** The text of a style object's value. Empty for none, and for one that could reach outside its declaration. */
export function declaredText(key: string, value: unknown): string {
  const property = propertyName(key);
  if (isNothing(value)) return '';
  const text = scalarText(value) ?? failAttributeValue(`style.${key}`, value);
  if (value instanceof Trusted || isContained(property, text)) return text;
  WATCHER.get()?.noteLeftOut(property);
  return '';
}

export function joinDeclarations(style: Record<string, unknown>): string {
  let joined = '';
  for (const key of Object.keys(style)) {
    const value = style[key];
    const text = isOrdinaryValue(value) ? value : declaredText(key, value);
    if (text !== '') joined += `${joined && ';'}${propertyName(key)}:${text}`;
  }
  return joined;
}

function overlapsAny(name: string, others: readonly Declaration[]): boolean {
  return others.length > MOST_COMPARED || others.some((other) => mayOverlap(name, other.name));
}

/** Makes `added` win. It takes the place of its property where the order cannot matter. */
function addDeclarations(
  current: Declaration[],
  added: Declaration[],
  names: Set<string>,
): Declaration[] {
  const important = current.filter((each) => each.isImportant && !names.has(each.name));
  const replaced = new Set(current.filter(({ name }) => name && names.has(name)));
  const all = [...current];
  for (let declaration of added) {
    const { name, text, isImportant } = declaration;
    if (name && !isImportant && overlapsAny(name, important)) {
      declaration = { ...declaration, text: `${text}!important`, isImportant: true };
      important.push(declaration);
    }
    const place =
      all.length > MOST_COMPARED
        ? -1
        : all.findIndex((each) => each.name === name && replaced.has(each));
    if (place < 0 || overlapsAny(name, all.slice(place + 1))) all.push(declaration);
    else all[place] = declaration;
  }
  return all.filter((each) => !replaced.has(each));
}

/** Adds declarations, replacing those of the same property, or removes them by property. */
export function changeDeclarations(current: string, change: unknown, add: boolean): string {
  const items = [change].flat().map((item) => {
    if (isNothing(item)) return [];
    const text = isPlainObject(item) ? joinDeclarations(item) : scalarText(item);
    return splitDeclarations(text ?? failAttributeValue('style', item));
  });
  // Within one item a repeated property is a fallback; a later item replaces it.
  const lastItem = new Map(items.flatMap((item) => item.map(({ name }) => [name, item] as const)));
  const changes = items.flatMap((item) => item.filter(({ name }) => lastItem.get(name) === item));
  const declarations = splitDeclarations(current);
  const names = new Set(lastItem.keys());
  const changed = add
    ? addDeclarations(declarations, changes, names)
    : declarations.filter(({ name }) => !names.has(name));
  return changed.map(({ text }) => text).join(';');
}
