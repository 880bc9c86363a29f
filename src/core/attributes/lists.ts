// Class lists and style objects, written item by item with no string made of the whole. Each item is
// told the offset at which its list began: if nothing follows that yet, it opens the attribute.
import { cacheByName } from '../names.ts';
import { moveTo, offset, roomAt } from '../output/buffer.ts';
import { ATTRIBUTE, escapeAt } from '../output/escape.ts';
import { byteAt, type Fixed, fixed, fixedAt } from '../output/fixed.ts';
import { FULL, LONGEST_PLAIN_VALUE } from '../output/limits.ts';
import { numberAt } from '../output/numbers.ts';
import { repeatedAt } from '../output/repeated.ts';
import { out } from '../state.ts';
import { isPlainObject } from '../values.ts';
import { declaredText, propertyName } from './declarations.ts';
import { joinTokens } from './tokens.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const ATTRIBUTE_RULE = ATTRIBUTE;
const full = FULL;
const [SPACE, QUOTE] = [32, 34];
const CLASS_OPENING = /* @__PURE__ */ fixed(' class="');
const { hasOwnProperty: hasOwn } = Object.prototype;

export function classAt(start: number, listStart: number, item: unknown): number {
  if (item === false || item == null) return start;
  if (typeof item !== 'string') moveTo(start);
  const text = typeof item === 'string' ? item : joinTokens(item, 'class');
  if (text === '') return start;
  const isFirst = state.base + start === listStart;
  return repeatedAt(isFirst ? fixedAt(start, CLASS_OPENING) : byteAt(start, SPACE), text);
}

/** Closes the attribute, if an item opened it. */
export function listEndAt(start: number, listStart: number): number {
  return state.base + start === listStart ? start : byteAt(roomAt(start), QUOTE);
}

function writeClasses(listStart: number, item: unknown): void {
  if (Array.isArray(item)) {
    for (let index = 0; index < item.length; index++) writeClasses(listStart, item[index]);
  } else if (isPlainObject(item)) {
    for (const token in item)
      if (hasOwn.call(item, token) && item[token]) moveTo(classAt(state.pos, listStart, token));
  } else {
    moveTo(classAt(state.pos, listStart, item));
  }
}

export function writeClassList(list: unknown): void {
  const listStart = offset();
  writeClasses(listStart, list);
  moveTo(listEndAt(state.pos, listStart));
}

/** Everything that depends on a key of a style object, worked out once. */
export interface Property {
  readonly key: string;
  /** ` style="font-size:` */
  readonly asFirst: Fixed;
  /** `;font-size:` */
  readonly asLater: Fixed;
}

export const propertyNamed: (key: string) => Property = /* @__PURE__ */ cacheByName((key) => {
  const name = propertyName(key);
  return { key, asFirst: fixed(` style="${name}:`), asLater: fixed(`;${name}:`) };
});

export function declarationAt(
  start: number,
  listStart: number,
  property: Property,
  value: unknown,
): number {
  const opening = state.base + start === listStart ? property.asFirst : property.asLater;
  if (typeof value === 'number') return numberAt(fixedAt(start, opening), value);
  if (typeof value === 'string' && value !== '') {
    const end = plainValueAt(start, opening, value);
    if (end >= 0) return end;
  }
  moveTo(start);
  const text = declaredText(property.key, value);
  return text === '' ? start : escapeAt(fixedAt(start, opening), text, ATTRIBUTE_RULE);
}

export function writeStyleObject(style: Record<string, unknown>): void {
  const listStart = offset();
  for (const key in style) {
    if (!hasOwn.call(style, key)) continue;
    const value = style[key];
    moveTo(declarationAt(state.pos, listStart, propertyNamed(key), value));
  }
  moveTo(listEndAt(state.pos, listStart));
}

const SHORT_VALUE = LONGEST_PLAIN_VALUE;
const [OPEN, CLOSE] = [40, 41];
const { charCodeAt } = String.prototype;
const isPlainCode = /* @__PURE__ */ Uint8Array.from(
  { length: 128 },
  (_, code) => +/[\w #%.,+/-]/.test(String.fromCharCode(code)),
);

/** Checks and copies in one pass a value of words and numbers, with at most one function at its end. Else -1. */
function plainValueAt(start: number, opening: Fixed, value: string): number {
  const { length } = value;
  if (length > SHORT_VALUE || start > full - opening.size) return -1;
  let pos = fixedAt(start, opening);
  let isInFunction = false;
  for (let index = 0; index < length; index++) {
    const code = charCodeAt.call(value, index);
    if (code > 127) return -1;
    if (!isPlainCode[code]) {
      if (code !== (isInFunction ? CLOSE : OPEN) || (isInFunction && index < length - 1)) return -1;
      isInFunction = !isInFunction;
    }
    pos = byteAt(pos, code);
  }
  return isInFunction ? -1 : pos;
}
