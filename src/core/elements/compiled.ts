// What compiled templates import. A change to what any of these takes or does needs a new format.
import { writeAttributes } from '../attributes/attributes.ts';
import { moveTo, noteInserted } from '../output/buffer.ts';
import { isEdited } from '../output/edits.ts';
import { escapeAt, TEXT } from '../output/escape.ts';
import { byteAt } from '../output/fixed.ts';
import { numberAt } from '../output/numbers.ts';
import { enterElement, out } from '../state.ts';
import { isPlainObject } from '../values.ts';
import { writeContent } from './content.ts';
import type { Element } from './elements.ts';

export { attributeRule } from '../attributes/attribute-rules.ts';
export { attributeAt } from '../attributes/attributes.ts';
export { classAt, declarationAt, listEndAt, propertyNamed } from '../attributes/lists.ts';
export { PRINTED } from '../markup.ts';
export { printedSize } from '../output/buffer.ts';
export { rewind } from '../output/edits.ts';
export { ATTRIBUTE, TEXT } from '../output/escape.ts';
export { fixed, fixedAt } from '../output/fixed.ts';
export { out } from '../state.ts';
export { checkContent } from './closing.ts';
export { writeResult } from './content.ts';
export { stateAt, stateOfInput, stateOfOption } from './controls/compiled.ts';
export { AS_WRITTEN } from './controls/control.ts';
export { elementNamed, modeWithin } from './elements.ts';
export { asElement } from './jsx-mark.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const TEXT_RULE = TEXT;
const [NINE, GREATER_THAN] = [57, 62];

/** One `${…}` of a template literal, converted when the literal would. A number needs no string. */
export function piece(value: unknown): string | number {
  return typeof value === 'number' ? value : `${value}`;
}

export function pieceAt(start: number, value: string | number, rule: number): number {
  return typeof value === 'string' ? escapeAt(start, value, rule) : numberAt(start, value);
}

/** Content of the element whose open tag is at `open`, and in which `room` and `mode` hold. */
export function contentAt(
  start: number,
  content: unknown,
  open: number,
  room: number,
  mode: number,
): number {
  if (typeof content === 'string') return escapeAt(start, content, TEXT_RULE);
  if (typeof content === 'number') return numberAt(start, content);
  return otherContentAt(start, content, open, room, mode);
}

function otherContentAt(
  start: number,
  content: unknown,
  open: number,
  room: number,
  mode: number,
): number {
  const { open: outerOpen, room: outerRoom, mode: outerMode } = state;
  moveTo(start);
  enterElement(open, room, mode);
  try {
    writeContent(content);
  } finally {
    enterElement(outerOpen, outerRoom, outerMode);
  }
  return state.pos;
}

/** Whether the enclosing tag, which ended at the offset `end`, is still as it was, with nothing after it. */
export function isAtTagEnd(end: number): boolean {
  return state.base + state.pos === end && state.pos > 0 && !isEdited(state.open);
}

/** Notes that the enclosing tag, which ended at `end`, was written on up to here. Gives its new end. */
export function extendedTag(end: number): number {
  const now = state.base + state.pos;
  noteInserted(state.open, now - end);
  return now;
}

/** Whether spreading an object among `names` would replace one of them, or come before them. */
export function clashes(spread: object, names: readonly string[]): boolean {
  for (const name in spread) {
    if (name.charCodeAt(0) <= NINE) return true;
    for (let index = 0; index < names.length; index++) if (names[index] === name) return true;
  }
  return false;
}

export function spreadAt(start: number, element: Element, spread: Record<string, unknown>): number {
  moveTo(start);
  writeAttributes(element, spread);
  return state.pos;
}

/** After a tag's name: a first argument that may be either attributes or content, and the `>`. */
export function firstAt(
  start: number,
  element: Element,
  first: unknown,
  open: number,
  room: number,
  mode: number,
): number {
  if (typeof first === 'string') return escapeAt(byteAt(start, GREATER_THAN), first, TEXT_RULE);
  if (typeof first !== 'object' || !isPlainObject(first))
    return contentAt(byteAt(start, GREATER_THAN), first, open, room, mode);
  moveTo(start);
  writeAttributes(element, first);
  return byteAt(state.pos, GREATER_THAN);
}
