import type { Site } from '../tape/site.ts';
import { TagReader, type Token, tokensOf, type Within } from '../tape/tokens.ts';
import { isPlainObject } from '../values.ts';
import { writeContent, writeResult } from './content.ts';
import { type Element, elementNamed } from './elements.ts';
import { closeElement, OpenElement } from './open-element.ts';
import type { AttributeSite, Pen } from './pen.ts';

/**
 * Reads one compiled tree's sites back into elements, and prints those as plain tags would. It serves
 * XML, indentation, a watcher, and every place where the tree has to fail.
 */
export class RulesPen extends TagReader implements Pen {
  /** Its elements keep these themselves. */
  readonly offset = 0;
  mode = 0;
  #within: Within = 'content';
  #element: Element | undefined;
  #attributes: Record<string, unknown> = {};
  readonly #open: { readonly element: Element; readonly open: OpenElement }[] = [];

  markup(site: Site): void {
    this.content(site, undefined);
  }

  piece(site: Site, value: string | number): void {
    this.content(site, value);
  }

  attribute({ site }: AttributeSite, value: unknown): void {
    this.content(site, value);
  }

  first(site: Site, _: Element, first: unknown): void {
    const isAttributes = isPlainObject(first);
    this.#read(site, isAttributes ? undefined : first, isAttributes ? first : undefined);
  }

  result(site: Site, result: unknown, start: number): void {
    writeResult(result, start);
    this.content(site, undefined);
  }

  content(site: Site, value: unknown): void {
    this.#read(site, value);
  }

  attributes(_: Element, attributes: Record<string, unknown>): void {
    Object.assign(this.#attributes, attributes);
  }

  undo(): void {
    this.#open[0]?.open.undo();
  }

  protected addAttribute(name: string, value: unknown): void {
    this.#attributes[name] = value;
  }

  /** `first` are the attributes of the tag that ends directly before the slot. */
  #read(site: Site, value: unknown, first?: Record<string, unknown>): void {
    const tokens = tokensOf(site, this.#within);
    for (let index = 0, ended = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      const { type, text } = token;
      if (type === 'open') {
        this.#element = elementNamed(text);
        this.#attributes = Object.create(null);
      } else if (type === 'end of tag') {
        if (first && tokens[index + 1]?.type === 'slot') this.#attributes = first;
        const place = site.places?.[ended++];
        if (place) place(() => this.#openElement());
        else this.#openElement();
      } else if (type === 'close') {
        this.#closeElement();
      } else if (this.#within === 'content') {
        writeContent(type === 'slot' ? value : text);
      } else {
        this.readAttribute(token, value);
      }
      this.#within = token.within;
    }
  }

  #openElement(): void {
    const element = this.#element as Element;
    const open = new OpenElement(element);
    this.#open.push({ element, open });
    open.open(this.#attributes);
  }

  #closeElement(): void {
    const { element, open } = this.#open.at(-1) as { element: Element; open: OpenElement };
    open.endContent();
    closeElement(element, open.contentStart);
    open.leave();
    this.#open.pop();
  }
}
