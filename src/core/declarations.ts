import { fail } from './errors.ts';
import { Trusted } from './markup.ts';
import { failAttributeValue } from './tokens.ts';
import { isNothing, isPlainObject, scalarText } from './values.ts';

// In order: a whole string, a whole unquoted url(), the start of any other unquoted url(), and
// the characters that nest or end a value.
const CSS_TOKEN =
  /"(?:[^"\\\n\r\f]|\\[^\r])*"|'(?:[^'\\\n\r\f]|\\[^\r])*'|url\((?!\s*["'])(?:[^"'()[\]{}\\*]*\))?|\/\*|["'\\;()[\]{}]/gi;

/** Whether a CSS parser reads all of `value` as one value, and is back outside it at its end. */
function isContained(value: string): boolean {
  const closers: string[] = [];
  for (const token of value.match(CSS_TOKEN) ?? []) {
    if (token === '(' || token === '[') closers.push(token === '(' ? ')' : ']');
    else if (token.length === 1 ? token !== closers.pop() : /^(?:url\(|\/\*)$/i.test(token)) {
      return false;
    }
  }
  return !closers.length;
}

function propertyName(key: string): string {
  if (!/^[\w\-\x80-\uffff]+$/.test(key)) {
    fail('INVALID_NAME', `${JSON.stringify(key)} is not a CSS property name.`);
  }
  return key.startsWith('--')
    ? key
    : key.replace(/^ms(?=[A-Z])|[A-Z]/g, (start) => `-${start.toLowerCase()}`);
}

/** Writes a style object. A value that could reach outside its declaration is left out. */
export function joinDeclarations(style: Record<string, unknown>): string {
  const declarations: string[] = [];
  for (const [key, value] of Object.entries(style)) {
    const property = propertyName(key);
    if (isNothing(value)) continue;
    const text = scalarText(value) ?? failAttributeValue(`style.${key}`, value);
    if (text && (value instanceof Trusted || isContained(text))) {
      declarations.push(`${property}:${text}`);
    }
  }
  return declarations.join(';');
}

function splitDeclarations(style: string): [property: string, declaration: string][] {
  const pieces = style.match(/(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\([^()"']*\)|[^;])+/g) ?? [];
  return pieces.map((piece) => [(piece.split(':')[0] as string).trim(), piece.trim()]);
}

/** Adds declarations, replacing those of the same property, or removes them by property. */
export function changeDeclarations(current: string, change: unknown, add: boolean): string {
  const declarations = new Map(splitDeclarations(current));
  for (const item of [change].flat()) {
    if (isNothing(item)) continue;
    const text = isPlainObject(item) ? joinDeclarations(item) : scalarText(item);
    for (const [property, declaration] of splitDeclarations(
      text ?? failAttributeValue('style', item),
    )) {
      if (add) declarations.set(property, declaration);
      else declarations.delete(property);
    }
  }
  declarations.delete('');
  return [...declarations.values()].join(';');
}
