// What compiled templates print with.
import { type AttributeRule, attributeRule } from '../attributes/attribute-rules.ts';
import { writeAttributes, writeGuarded } from '../attributes/attributes.ts';
import { guardAddress, startsSafely } from '../attributes/url-guard.ts';
import { out } from '../state.ts';
import { rewind } from '../tape/edits.ts';
import { ATTRIBUTE } from '../tape/escape.ts';
import { Site } from '../tape/site.ts';
import { printedSize, put, putMarkup } from '../tape/tape.ts';
import { isPlainObject } from '../values.ts';
import { writeContent, writeResult } from './content.ts';
import type { Element } from './elements.ts';

/** An attribute whose whole value is a site's. */
export class AttributeSite {
  readonly site: Site;
  readonly rule: AttributeRule;
  /** The local name of its element. */
  readonly local: string;
  readonly isAddress: boolean;
  /** The markup on each side of the attribute, apart and joined. */
  readonly head: Site;
  readonly tail: Site;
  readonly without: Site;

  constructor(local: string, before: string, after: string) {
    const start = before.lastIndexOf(' ');
    this.site = new Site(before, after, ATTRIBUTE);
    this.rule = attributeRule(before.slice(start + 1, -'="'.length));
    this.local = local;
    this.isAddress = !this.rule.isCode && this.rule.guard === guardAddress;
    this.head = new Site(before.slice(0, start));
    this.tail = new Site(after.slice(1));
    this.without = new Site(this.head.markup + this.tail.markup);
  }
}

/** Each call prints one site. */
export interface Pen {
  /** For `undo`. */
  readonly offset: number;
  mode: number;
  markup(site: Site): void;
  /** A value in a template literal. */
  piece(site: Site, value: string | number): void;
  content(site: Site, content: unknown): void;
  /** What a block returned, given the `printedSize` when it began. */
  result(site: Site, result: unknown, start: number): void;
  /** A first argument, directly after its tag, which may be either attributes or content. */
  first(site: Site, element: Element, first: unknown): void;
  attribute(attribute: AttributeSite, value: unknown): void;
  attributes(element: Element, attributes: Record<string, unknown>): void;
  undo(offset: number): void;
}

// Local constants, unlike imports, are folded into optimised code.
const state = out;

function aroundContent(site: Site, content: unknown): void {
  if (content == null || content === false) {
    putMarkup(site);
    return;
  }
  putMarkup(site.head);
  writeContent(content);
  putMarkup(site.tail);
}

function aroundAttribute(attribute: AttributeSite, value: unknown): void {
  if (value == null || (value === false && attribute.rule.isSwitch)) {
    if (attribute.without.markup) putMarkup(attribute.without);
    return;
  }
  if (attribute.head.size) putMarkup(attribute.head);
  writeGuarded(attribute.rule, value, attribute.local);
  if (attribute.tail.size) putMarkup(attribute.tail);
}

function aroundFirst(site: Site, element: Element, first: unknown): void {
  if (!isPlainObject(first)) {
    aroundContent(site, first);
    return;
  }
  const tagEnd = site.slot - 1;
  putMarkup(site.cut(0, tagEnd));
  writeAttributes(element, first);
  putMarkup(site.cut(tagEnd));
}

/** Puts sites on the tape as they are, where no rule would change them. */
class TapePen implements Pen {
  get offset(): number {
    return state.end;
  }

  get mode(): number {
    return state.mode;
  }

  set mode(mode: number) {
    state.mode = mode;
  }

  markup(site: Site): void {
    put(site, '', 0);
  }

  piece(site: Site, value: string | number): void {
    put(site, value, typeof value === 'string' ? value.length : 1);
  }

  content(site: Site, content: unknown): void {
    if (typeof content === 'string') put(site, content, content.length);
    else if (typeof content === 'number') put(site, content, 1);
    else aroundContent(site, content);
  }

  result(site: Site, result: unknown, start: number): void {
    if (typeof result === 'string' && printedSize() === start) {
      put(site, result, result.length);
      return;
    }
    writeResult(result, start);
    if (site.tail.markup) put(site.tail, '', 0);
  }

  first(site: Site, element: Element, first: unknown): void {
    if (typeof first === 'string') put(site, first, first.length);
    else if (typeof first === 'number') put(site, first, 1);
    else aroundFirst(site, element, first);
  }

  attribute(attribute: AttributeSite, value: unknown): void {
    const { site, rule } = attribute;
    if (typeof value === 'string' && (rule.isPlain || (attribute.isAddress && startsSafely(value))))
      put(site, value, value.length);
    else if (typeof value === 'number' && rule.isPlain) put(site, value, 1);
    else aroundAttribute(attribute, value);
  }

  attributes(element: Element, attributes: Record<string, unknown>): void {
    writeAttributes(element, attributes);
  }

  undo(offset: number): void {
    rewind(offset);
  }
}

export const TAPE_PEN: Pen = /* @__PURE__ */ new TapePen();
