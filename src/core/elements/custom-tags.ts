import { Defaults, mergeAttributes } from '../attributes/defaults.ts';
import { joinTokens } from '../attributes/tokens.ts';
import type { Printed } from '../markup.ts';
import type { Attributes, ClassValue, Content, Tag } from '../types.ts';
import { describeElement, elementNamed } from './elements.ts';
import { takingContent } from './only-argument.ts';
import { requireKeys } from './options.ts';
import { asTag, printArguments, printElement, printWithOptions, tagFor } from './tag.ts';
import type { ElementOptions } from './unusual-element.ts';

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

function isOrdinary(options: ElementOptions | undefined): boolean {
  return !options?.groom && options?.indent === undefined;
}

/** Prints any tag. */
export function renderTag(name: string, content?: Content, options?: RenderTagOptions): Printed {
  if (options !== undefined) requireKeys('renderTag(name, content, options)', options, SHARED_KEYS);
  const [element, attributes] = [elementNamed(name), options?.attr ?? undefined];
  return !options || isOrdinary(options)
    ? printElement(element, attributes, content)
    : printWithOptions(options, element, attributes, content);
}

/** Makes a tag with defaults. Its classes add to the caller's; its other attributes yield. */
export function myTag<A = Attributes>(options: MyTagOptions = {}): Tag<A> {
  requireKeys('myTag()', options, ['tag', 'class', 'classes', ...SHARED_KEYS]);
  const classes = joinTokens([options.class, options.classes], 'class') || null;
  const hasClasses = (options.class ?? options.classes) !== undefined;
  const defaults = mergeAttributes(hasClasses ? { class: classes } : {}, options.attr ?? {});
  const element = describeElement(options.tag ?? 'div', new Defaults(defaults));
  const tag = isOrdinary(options)
    ? tagFor(() => element)
    : asTag((...args: unknown[]) =>
        printArguments(element, args, (_, attributes, content) =>
          printWithOptions(options, element, attributes, content),
        ),
      );
  return element.isVoid ? tag : takingContent(tag);
}
