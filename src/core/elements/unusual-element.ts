import { writeAttributes } from '../attributes/attributes.ts';
import { mergeAttributes } from '../attributes/defaults.ts';
import { liveAttributes } from '../attributes/live-attributes.ts';
import { describePlace, enclosingTag, type OpenTag } from '../attributes/open-tag.ts';
import { endOfTag } from '../attributes/read-tag.ts';
import { fail, failTooDeep, requireRender } from '../errors.ts';
import { PRINTED, type Printed, requireText, Trusted } from '../markup.ts';
import { failName } from '../names.ts';
import { offset } from '../output/buffer.ts';
import { rewind, takeText } from '../output/edits.ts';
import { writeVerbatim } from '../output/escape.ts';
import { writeFixed } from '../output/fixed.ts';
import {
  enter,
  enterElement,
  FOREIGN,
  INDENT,
  NONCE,
  OUTSIDE,
  out,
  SCRIPT,
  STYLE,
  surroundings,
  TEXT_ONLY,
  WATCHED,
  XML,
} from '../state.ts';
import type { Groom } from '../types.ts';
import { WATCHER, withoutMarks } from '../watcher.ts';
import { checkContent, replaceTagEnd } from './closing.ts';
import { writeContent } from './content.ts';
import { type Element, modeInside, modeWithin } from './elements.ts';
import { Indentation, markBoundary, setLine } from './indent.ts';
import { writeRawText } from './raw-text.ts';

export interface ElementOptions {
  /** Runs after the block, and may change the attributes and the rendered content. */
  readonly groom?: Groom | undefined;
  /** `false` leaves the element alone when indenting; `true` treats it as a block. */
  readonly indent?: boolean | undefined;
}

const NO_OPTIONS: ElementOptions = {};

/** Refuses an element or a comment where a parser would read it as text. */
export function requireMarkupPlace(what: string): void {
  requireRender(what);
  if (out.mode & TEXT_ONLY) {
    fail('INVALID_CONTENT', `${what} cannot stand ${describePlace()}, which holds only text.`);
  }
}

/** Prints an element under every rule: XML, indentation, raw text, grooming and the rest. */
export function printUnusualElement(
  element: Element,
  attributes: Record<string, unknown> | undefined,
  content: unknown,
  { groom, indent }: ElementOptions = NO_OPTIONS,
): Printed {
  const { mode, room, boundary, broken } = out;
  if (mode & (OUTSIDE | TEXT_ONLY)) requireMarkupPlace(`<${element.name}>`);
  if (!(mode & XML ? element.validInXml : element.validInHtml)) failName(element.name, 'tag');
  if (room === 0) failTooDeep();
  const outer = surroundings();
  const before = offset();
  try {
    const indentation = mode & INDENT ? new Indentation(element, indent) : undefined;
    const watcher = mode & WATCHED ? WATCHER.get()?.enter() : undefined;
    if (watcher) {
      out.scope = WATCHER.set(watcher);
      writeVerbatim(watcher.mark());
    }
    const start = offset();
    writeOpenTag(element, attributes);
    enterElement(
      start,
      room - 1,
      mode & XML ? modeInside(element.name, mode) : modeWithin(element, mode),
    );
    indentation?.enter();
    const isRawText = out.mode & (SCRIPT | STYLE);
    const whole = isRawText && !groom ? wholeText(content) : undefined;
    if (whole === undefined) writeContent(content);
    else if (whole) writeRawText(whole, out.mode);
    if (out.scope.search) watcher?.noteOutside(enclosingTag() as OpenTag);
    const standsApart = indentation?.leave();
    if (whole === undefined && (groom || isRawText) && !out.scope.search) {
      const tag = groom && enclosingTag();
      const finish = (html: string): void => rewriteElement(element, html, groom, tag);
      if (!out.scope.render.finisher?.postpone(start, finish, !!groom)) finish(takeText(start));
    } else {
      closeElement(element, start);
    }
    if (standsApart) markBoundary();
  } catch (error) {
    rewind(before);
    setLine(boundary, broken);
    throw error;
  } finally {
    enter(outer);
  }
  return PRINTED;
}

/** The text of a script or a style that is given in one piece, and so can be sealed at once. */
function wholeText(content: unknown): string | undefined {
  if (content === undefined) return '';
  const isAllowed =
    content instanceof Trusted || (typeof content === 'string' && !(out.mode & SCRIPT));
  return isAllowed ? String(content) : undefined;
}

/** A policy asks the nonce of a link that loads a style sheet or a script. */
function linkTakesNonce(rel: unknown, as: unknown): boolean {
  return (
    /stylesheet|modulepreload/i.test(`${rel}`) ||
    (/preload/i.test(`${rel}`) && /style|script/i.test(`${as}`))
  );
}

function writeOpenTag(element: Element, given: Record<string, unknown> = {}): void {
  const { local, defaults } = element;
  let attributes = defaults ? mergeAttributes(defaults.values, given) : given;
  if (out.mode & NONCE && (local === 'script' || local === 'style'))
    attributes = mergeAttributes(attributes, { nonce: out.scope.render.nonce });
  writeFixed(element.opening);
  writeAttributes(element, attributes);
  writeVerbatim('>');
}

/** Grooming and raw text need the content whole: a closing tag could be split over two strings. */
function rewriteElement(
  element: Element,
  written: string,
  groom: Groom | undefined,
  earlier: OpenTag | undefined,
): void {
  const split = written.indexOf('>') + 1;
  const start = offset();
  let html = withoutMarks(written.slice(split));
  enterElement(start, out.room, out.mode);
  writeVerbatim(written.slice(0, split));
  if (groom && earlier) {
    const tag = enclosingTag() as OpenTag;
    tag.adopt(earlier);
    const groomed = { attrs: liveAttributes(tag), html };
    groom(groomed);
    html = requireText(groomed.html, 'element.html');
  }
  if (out.mode & (SCRIPT | STYLE)) writeRawText(html, out.mode);
  else writeVerbatim(html);
  closeElement(element, start);
}

function closeElement(element: Element, start: number): void {
  const { mode } = out;
  if (mode & NONCE && element.local === 'link') {
    const tag = enclosingTag() as OpenTag;
    if (linkTakesNonce(tag.get('rel'), tag.get('as'))) tag.set('nonce', out.scope.render.nonce);
  }
  if (element.checksContent && !(mode & XML)) checkContent(element, start);
  const mayCloseItself = mode & XML || (element.isVoid && mode & FOREIGN);
  if (mayCloseItself && endOfTag(start) + 1 === offset()) replaceTagEnd(offset(), ' />');
  else if (mode & XML) writeVerbatim(`</${element.name}>`);
  else writeFixed(element.closing);
}
