import { mergeAttributes } from '../attributes/attributes.ts';
import { PRINTED, type Printed } from '../markup.ts';
import type { Attributes, ClassValue, Content, Tag } from '../types.ts';
import { isPlainObject } from '../values.ts';
import { argumentsMeant } from './arguments.ts';
import { elementNamed } from './elements.ts';
import { requireKeys } from './options.ts';
import { type ElementOptions, printUnusualElement } from './unusual-element.ts';

export interface RenderTagOptions extends ElementOptions {
  readonly attr?: Attributes | undefined;
}

export interface MyTagOptions extends RenderTagOptions {
  /** Default `'div'`. */
  readonly tag?: string | undefined;
  readonly class?: ClassValue;
  readonly classes?: readonly ClassValue[] | undefined;
}

const SHARED_KEYS = ['attr', 'groom', 'indent'];

/** Prints any tag. */
export function renderTag(name: string, content?: Content, options?: RenderTagOptions): Printed {
  if (options !== undefined) requireKeys('renderTag(name, content, options)', options, SHARED_KEYS);
  printUnusualElement(elementNamed(name), options?.attr, [content], options);
  return PRINTED;
}

/** Makes a tag with defaults. Its classes add to the caller's; its other attributes yield. */
export function myTag<A = Attributes>(options: MyTagOptions = {}): Tag<A> {
  requireKeys('myTag()', options, ['tag', 'class', 'classes', ...SHARED_KEYS]);
  const element = elementNamed(options.tag ?? 'div');
  const hasClasses = (options.class ?? options.classes) !== undefined;
  const defaults = mergeAttributes(
    hasClasses ? { class: [options.class, options.classes] } : {},
    options.attr ?? {},
  );
  return (...given: unknown[]) => {
    const args = argumentsMeant(given);
    const attributes = isPlainObject(args[0])
      ? mergeAttributes(defaults, args.shift() as object)
      : defaults;
    printUnusualElement(element, attributes, args, options);
    return PRINTED;
  };
}
