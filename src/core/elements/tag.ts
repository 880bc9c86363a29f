import { writeAttributes } from '../attributes/attributes.ts';
import { failTooDeep } from '../errors.ts';
import { PRINTED, type Printed } from '../markup.ts';
import { rewind } from '../output/edits.ts';
import { byteAt, fixedAt } from '../output/fixed.ts';
import { out } from '../state.ts';
import { isPlainObject } from '../values.ts';
import { argumentsMeant } from './arguments.ts';
import { writeContent } from './content.ts';
import { type Element, elementNamed } from './elements.ts';
import { printUnusualElement } from './unusual-element.ts';

const GREATER_THAN = 62;
const state = out;

/** Prints `tag(attributes?, ...content)`. If that throws, the element leaves no trace. */
export function printElement(element: Element, args: readonly unknown[]): Printed {
  const first = args[0];
  const attributes = isPlainObject(first) ? first : undefined;
  let next = attributes ? 1 : 0;
  if (state.mode & element.unusualModes || (element.isVoid && args.length > next)) {
    printUnusualElement(element, attributes, args.slice(next));
    return PRINTED;
  }
  const { open, room } = state;
  if (room === 0) failTooDeep();
  const start = state.base + state.pos;
  try {
    state.pos = fixedAt(state.pos, element.opening);
    if (attributes) writeAttributes(element, attributes);
    state.pos = byteAt(state.pos, GREATER_THAN);
    state.open = start;
    state.room = room - 1;
    while (next < args.length) writeContent(args[next++]);
    state.pos = fixedAt(state.pos, element.closing);
  } catch (error) {
    rewind(start);
    throw error;
  } finally {
    state.open = open;
    state.room = room;
  }
  return PRINTED;
}

/** The function behind each tag of the generated libraries. */
export function defineTag(name: string): (...args: unknown[]) => Printed {
  // Described on first use, so importing a library costs almost nothing.
  let element: Element | undefined;
  return (...args) => {
    element ??= elementNamed(name);
    return printElement(element, argumentsMeant(args));
  };
}
