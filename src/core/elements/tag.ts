import { writeAttributes } from '../attributes/attributes.ts';
import { TAG_END } from '../attributes/open-tag.ts';
import { failTooDeep } from '../errors.ts';
import { PRINTED, type Printed } from '../markup.ts';
import { isVoidName } from '../names.ts';
import { ANY, CONTROLLED, FOREIGN, out } from '../state.ts';
import { rewind } from '../tape/edits.ts';
import { put, putMarkup, sizeOfValue } from '../tape/tape.ts';
import type { Groom } from '../types.ts';
import { isPlainObject } from '../values.ts';
import { argumentsMeant } from './arguments.ts';
import { checkContent } from './closing.ts';
import { writeContent } from './content.ts';
import type { ControlCall, PrintControl } from './controls/control.ts';
import { printControl } from './controls/controls.ts';
import { givenValue } from './controls/select.ts';
import { type Element, elementNamed, modeWithin } from './elements.ts';
import { takingContent } from './only-argument.ts';
import { type ElementOptions, printUnusualElement } from './unusual-element.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const printed = PRINTED;

type Attributes = Record<string, unknown> | undefined;

function isControlled(element: Element, attributes: Attributes): boolean {
  // In SVG and MathML, these names are no controls.
  if (state.mode & FOREIGN) return false;
  if (state.mode & element.unusualModes & CONTROLLED) return true;
  return element.isSelect && givenValue(element, attributes) != null;
}

const printDecided: PrintControl = (element, attributes, content, finish) =>
  finish || state.mode & element.unusualModes & ~(CONTROLLED | ANY)
    ? printUnusualElement(element, attributes, content, { groom: finish })
    : printElement(element, attributes, content, true);

function printInUnusualMode(element: Element, attributes: Attributes, content: unknown): Printed {
  if (isControlled(element, attributes))
    return printControl(printDecided, element, attributes, content);
  return element.isSelect
    ? printDecided(element, attributes, content)
    : printUnusualElement(element, attributes, content);
}

/** Prints an element that has a groom, or its own rule for indentation. */
export function printWithOptions(options: ElementOptions, ...call: ControlCall): Printed {
  const print: PrintControl = (element, attributes, content, finish) => {
    const groom: Groom = (groomed) => {
      options.groom?.(groomed);
      finish?.(groomed);
    };
    return printUnusualElement(
      element,
      attributes,
      content,
      finish ? { ...options, groom } : options,
    );
  };
  return isControlled(call[0], call[1]) ? printControl(print, ...call) : print(...call);
}

/** Prints an element. If that throws, it leaves no trace. */
export function printElement(
  element: Element,
  attributes: Attributes,
  content: unknown,
  isDecided?: true,
): Printed {
  const { mode, end: start } = state;
  if (mode & element.unusualModes && !isDecided)
    return printInUnusualMode(element, attributes, content);
  if (state.room === 0) failTooDeep();
  const { defaults } = element;
  const isBare = attributes === undefined && defaults === undefined;
  const isText =
    (typeof content === 'string' || typeof content === 'number') && !element.checksContent;
  try {
    if (!isBare) {
      putMarkup(element.opening);
      if (defaults !== undefined) defaults.write(element, attributes);
      else writeAttributes(element, attributes as NonNullable<Attributes>);
    }
    if (isText || content === undefined) {
      const text = content ?? '';
      put(isBare ? element.whole : element.rest, text, sizeOfValue(text));
      return printed;
    }
    putMarkup(isBare ? element.bareOpening : TAG_END);
    const contentStart = state.end;
    if (element.changesMode) state.mode = modeWithin(element, mode);
    writeContent(content);
    if (element.checksContent) checkContent(element, contentStart);
    state.mode = mode;
    putMarkup(element.closing);
  } catch (error) {
    state.mode = mode;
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

export function asTag<Tag extends object>(tag: Tag): Tag {
  tags.add(tag);
  return tag;
}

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
  return asTag(tag);
}

/** Taking them spread spares the common calls an array. */
function printList(element: Element, ...args: unknown[]): Printed {
  return printArguments(element, args);
}

export function defineTag(name: string): (...args: unknown[]) => Printed {
  const tag = tagFor(() => elementNamed(name));
  return isVoidName(name) ? tag : takingContent(tag);
}

const FOREIGN_WITH_TEXT = /^(?:a|desc|text|textPath|title|tspan|m[ions]|mtext)$/;

/** Most elements of SVG and MathML are drawn from their attributes alone. */
export function defineForeignTag(name: string): (...args: unknown[]) => Printed {
  return FOREIGN_WITH_TEXT.test(name) ? defineTag(name) : tagFor(() => elementNamed(name));
}
