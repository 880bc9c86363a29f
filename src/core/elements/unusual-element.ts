import { mergeAttributes, writeAttributes } from '../attributes/attributes.ts';
import { liveAttributes } from '../attributes/live-attributes.ts';
import { describePlace, enclosingTag, type OpenTag } from '../attributes/open-tag.ts';
import { fail, failTooDeep, requireRender } from '../errors.ts';
import { requireText } from '../markup.ts';
import { failName, isXmlName } from '../names.ts';
import { offset, peek } from '../output/buffer.ts';
import { addEdit, rewind, takeText } from '../output/edits.ts';
import { writeVerbatim } from '../output/escape.ts';
import { writeFixed } from '../output/fixed.ts';
import { FOREIGN, INDENT, NONCE, out, SCRIPT, STYLE, TEXT_ONLY, XML } from '../state.ts';
import type { Groom } from '../types.ts';
import { writeContent } from './content.ts';
import { type Element, modeInside } from './elements.ts';
import { Indentation, markBoundary } from './indent.ts';
import { writeRawText } from './raw-text.ts';

export interface ElementOptions {
  /** Runs after the block, and may change the attributes and the rendered content. */
  readonly groom?: Groom | undefined;
  /** `false` leaves the element alone when indenting; `true` treats it as a block. */
  readonly indent?: boolean | undefined;
}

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
  content: readonly unknown[],
  { groom, indent }: ElementOptions = {},
): void {
  const { name } = element;
  requireMarkupPlace(`<${name}>`);
  const { mode, open, room, level, boundary, broken, scope } = out;
  if (mode & XML ? !isXmlName(name) : !/^[a-z]/i.test(name)) failName(name, 'tag');
  if (room === 0) failTooDeep();
  const before = offset();
  try {
    const indentation = mode & INDENT ? new Indentation(element, indent) : undefined;
    const start = offset();
    writeOpenTag(element, attributes ?? {});
    const contentStart = offset();
    out.open = start;
    out.room = room - 1;
    out.mode = modeInside(name, mode);
    indentation?.enter();
    for (let index = 0; index < content.length; index++) writeContent(content[index]);
    const standsApart = indentation?.leave();
    if ((groom || out.mode & (SCRIPT | STYLE)) && !scope.search) {
      const tag = groom && enclosingTag();
      const finish = (html: string): void => rewriteElement(element, html, groom, tag);
      if (!scope.waits?.postpone(start, finish)) finish(takeText(start));
    } else {
      closeElement(element, contentStart);
    }
    if (standsApart) markBoundary();
  } catch (error) {
    rewind(before);
    Object.assign(out, { level, boundary, broken });
    throw error;
  } finally {
    out.mode = mode;
    out.open = open;
    out.room = room;
  }
}

function writeOpenTag(element: Element, attributes: Record<string, unknown>): void {
  const { nonce } = out.scope;
  const takesNonce =
    nonce !== undefined && (element.local === 'script' || element.local === 'style');
  writeFixed(element.opening);
  writeAttributes(element, takesNonce ? mergeAttributes(attributes, { nonce }) : attributes);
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
  let html = written.slice(split);
  out.open = offset();
  writeVerbatim(written.slice(0, split));
  const contentStart = offset();
  if (groom && earlier) {
    const tag = enclosingTag() as OpenTag;
    tag.adopt(earlier);
    const groomed = { attrs: liveAttributes(tag), html };
    groom(groomed);
    html = requireText(groomed.html, 'element.html');
  }
  if (out.mode & (SCRIPT | STYLE)) writeRawText(html, out.mode);
  else writeVerbatim(html);
  closeElement(element, contentStart);
}

function closeElement(element: Element, contentStart: number): void {
  const { mode } = out;
  const isEmpty = offset() === contentStart;
  if (mode & NONCE && element.local === 'link') addNonceToLink(enclosingTag() as OpenTag);
  if (element.isVoid && !isEmpty && !(mode & XML)) {
    fail('VOID_CONTENT', `<${element.name}> is a void element. Print its content beside it.`);
  }
  if (isEmpty && (mode & XML || (element.isVoid && mode & FOREIGN))) {
    replaceTagEnd(contentStart, ' />');
  } else if (mode & XML) {
    writeVerbatim(`</${element.name}>`);
  } else {
    if (element.dropsFirstNewline && !isEmpty) keepFirstNewline(element, contentStart);
    writeFixed(element.closing);
  }
}

/** A policy asks the nonce of a link that loads a style sheet or a script. */
function addNonceToLink(tag: OpenTag): void {
  const purpose = `${tag.get('rel')} ${tag.get('as')}`;
  if (/stylesheet|modulepreload|preload/i.test(purpose) && /style|script|module/i.test(purpose))
    tag.set('nonce', out.scope.nonce);
}

function keepFirstNewline(element: Element, contentStart: number): void {
  if (out.mode & FOREIGN && element.local === 'textarea') return;
  const first = peek(contentStart, contentStart + 1)[0];
  if (first === 10 || first === 13) replaceTagEnd(contentStart, '>\n');
  // Text never holds a NUL, so a wait marks its place with one.
  else if (first === 0) out.scope.waits?.guardNewline(contentStart);
}

function replaceTagEnd(contentStart: number, text: string): void {
  addEdit({ start: contentStart - 1, end: contentStart, write: () => writeVerbatim(text) });
}
