import { writeAttributes } from '../attributes/attributes.ts';
import { failTooDeep } from '../errors.ts';
import { PRINTED, type Printed } from '../markup.ts';
import { moveTo } from '../output/buffer.ts';
import { rewind } from '../output/edits.ts';
import { writeText } from '../output/escape.ts';
import { byteAt, writeFixed } from '../output/fixed.ts';
import { ANY, enterElement, out } from '../state.ts';
import { isPlainObject } from '../values.ts';
import { argumentsMeant } from './arguments.ts';
import { checkContent } from './closing.ts';
import { writeContent } from './content.ts';
import { type Element, elementNamed, modeWithin } from './elements.ts';
import { givenValue } from './select.ts';
import { printUnusualElement } from './unusual-element.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const printed = PRINTED;
const GREATER_THAN = 62;

type Attributes = Record<string, unknown> | undefined;

function writeOpenTag(element: Element, attributes: Attributes): void {
  const { defaults } = element;
  if (attributes === undefined && defaults === undefined) {
    writeFixed(element.bareOpening);
    return;
  }
  writeFixed(element.opening);
  if (defaults !== undefined) defaults.write(element, attributes);
  else writeAttributes(element, attributes as NonNullable<Attributes>);
  moveTo(byteAt(state.pos, GREATER_THAN));
}

function isOrdinarySelect(element: Element, attributes: Attributes): boolean {
  return (
    element.isSelect &&
    (state.mode & element.unusualModes) === ANY &&
    givenValue(element, attributes) == null
  );
}

/** Prints an element. If that throws, it leaves no trace. */
export function printElement(element: Element, attributes: Attributes, content: unknown): Printed {
  const { open, room, mode } = state;
  if (mode & element.unusualModes && !isOrdinarySelect(element, attributes))
    return printUnusualElement(element, attributes, content);
  if (room === 0) failTooDeep();
  const start = state.base + state.pos;
  try {
    writeOpenTag(element, attributes);
    if (typeof content === 'string' && !element.checksContent) {
      writeText(content);
    } else if (content !== undefined) {
      enterElement(start, room - 1, element.changesMode ? modeWithin(element, mode) : mode);
      writeContent(content);
      if (element.checksContent) checkContent(element, start);
      enterElement(open, room, mode);
    }
    writeFixed(element.closing);
  } catch (error) {
    enterElement(open, room, mode);
    rewind(start);
    throw error;
  }
  return printed;
}

/** Prints `tag(attributes?, ...content)`. */
export function printArguments(element: Element, given: unknown[], print = printElement): Printed {
  const args = argumentsMeant(given);
  const attributes = isPlainObject(args[0]) ? (args.shift() as Attributes) : undefined;
  return print(element, attributes, args.length > 1 ? args : args[0]);
}

const tags = /* @__PURE__ */ new WeakSet<object>();

export function isTag(value: object): boolean {
  return tags.has(value);
}

/** The function behind a tag. Its element is described on first use, so importing a library costs little. */
export function tagFor(describe: () => Element): (...args: unknown[]) => Printed {
  let element: Element | undefined;
  const tag = (...args: unknown[]): Printed => {
    element ??= describe();
    if (args.length <= 2) {
      const first = args[0];
      if (typeof first !== 'object') {
        if (args.length < 2) return printElement(element, undefined, first);
      } else if (isPlainObject(first)) {
        return printElement(element, first, args[1]);
      }
    }
    return printList(element, ...args);
  };
  tags.add(tag);
  return tag;
}

/** Taking them spread spares the common calls an array. */
function printList(element: Element, ...args: unknown[]): Printed {
  return printArguments(element, args);
}

export function defineTag(name: string): (...args: unknown[]) => Printed {
  return tagFor(() => elementNamed(name));
}
