// What compiled templates import. Positions go in and out as numbers, which stay in registers.
import { writeAttributes } from '../attributes/attributes.ts';
import { FULL, spill } from '../output/buffer.ts';
import { escapeAt, numberAt, TEXT } from '../output/escape.ts';
import { byteAt, fixedAt } from '../output/fixed.ts';
import { out } from '../state.ts';
import { isPlainObject } from '../values.ts';
import { writeContent } from './content.ts';
import type { Element } from './elements.ts';

export { attributeRule } from '../attributes/attribute-rules.ts';
export { attributeAt } from '../attributes/attributes.ts';
export { PRINTED } from '../markup.ts';
export { scratchView } from '../output/buffer.ts';
export { rewind } from '../output/edits.ts';
export { fixed, fixedAt } from '../output/fixed.ts';
export { out } from '../state.ts';
export { writeResult } from './content.ts';
export { elementNamed } from './elements.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const full = FULL;
const TEXT_RULE = TEXT;
const GREATER_THAN = 62;

/** The position to write at, with room for a short write. */
export function position(): number {
  return state.pos > full ? spill() : state.pos;
}

/** One `${…}` of a template literal. */
export function pieceAt(start: number, value: string | number, rule: number): number {
  return typeof value === 'string' ? escapeAt(start, value, rule) : numberAt(start, value);
}

/** Content of the element whose open tag is at `open`, and in which `room` more may nest. */
export function contentAt(start: number, content: unknown, open: number, room: number): number {
  if (typeof content === 'string') return escapeAt(start, content, TEXT_RULE);
  if (typeof content === 'number') return numberAt(start, content);
  const { open: outerOpen, room: outerRoom } = state;
  state.pos = start;
  state.open = open;
  state.room = room;
  // If this throws, the compiled code restores the state.
  writeContent(content);
  state.open = outerOpen;
  state.room = outerRoom;
  return position();
}

/** An open tag, and a first argument that may be either attributes or content. */
export function openWithAt(start: number, element: Element, first: unknown, room: number): number {
  const open = state.base + start;
  const pos = fixedAt(start, element.opening);
  if (!isPlainObject(first)) return contentAt(byteAt(pos, GREATER_THAN), first, open, room);
  state.pos = pos;
  writeAttributes(element, first);
  return byteAt(position(), GREATER_THAN);
}

/** Gives a compiled JSX tree the values of its expressions. */
export function bindValues<T>(makeBlock: (...values: unknown[]) => T, ...values: unknown[]): T {
  return makeBlock(...values);
}
