import { liveAttributes } from '../attributes/live-attributes.ts';
import { enclosingTag, type OpenTag } from '../attributes/open-tag.ts';
import { PRINTED, type Printed, requireText, Trusted } from '../markup.ts';
import { out, SCRIPT, STYLE } from '../state.ts';
import { release } from '../tape/edits.ts';
import { takeText } from '../tape/take.ts';
import { offset, writeVerbatim } from '../tape/tape.ts';
import type { Groom } from '../types.ts';
import { withoutMarks } from '../watcher.ts';
import { writeContent } from './content.ts';
import type { Element } from './elements.ts';
import { closeElement, OpenElement } from './open-element.ts';
import { writeRawText } from './raw-text.ts';

export interface ElementOptions {
  /** Runs after the block, and may change the attributes and the rendered content. */
  readonly groom?: Groom | undefined;
  /** `false` leaves the element alone when indenting; `true` treats it as a block. */
  readonly indent?: boolean | undefined;
}

const NO_OPTIONS: ElementOptions = {};

/** Prints an element under every rule, raw text and grooming included. */
export function printUnusualElement(
  element: Element,
  attributes: Record<string, unknown> | undefined,
  content: unknown,
  { groom, indent }: ElementOptions = NO_OPTIONS,
): Printed {
  const open = new OpenElement(element);
  try {
    open.open(attributes, indent);
    // From here on `attr` makes edits, which leave `contentStart` where it is.
    if (groom) enclosingTag();
    const isRawText = out.mode & (SCRIPT | STYLE);
    const whole = isRawText && !groom ? wholeText(content) : undefined;
    if (whole === undefined) writeContent(content);
    else if (whole) writeRawText(whole, out.mode);
    open.endContent();
    if (whole === undefined && (groom || isRawText) && !out.scope.search)
      rewriteElement(element, open, groom);
    else closeElement(element, open.contentStart);
  } catch (error) {
    open.undo();
    throw error;
  }
  open.leave();
  return PRINTED;
}

/** The text of a script or a style that is given in one piece, and so can be sealed at once. */
function wholeText(content: unknown): string | undefined {
  if (content === undefined) return '';
  const isAllowed =
    content instanceof Trusted || (typeof content === 'string' && !(out.mode & SCRIPT));
  return isAllowed ? String(content) : undefined;
}

/** Grooming and raw text need the content whole: a closing tag could be split over two strings. */
function rewriteElement(element: Element, open: OpenElement, groom: Groom | undefined): void {
  const postpone = out.scope.render.finisher?.takeIfUnfinished(open.contentStart);
  if (!postpone) {
    finishElement(element, takeText(open.contentStart), groom);
    return;
  }
  const tag = enclosingTag() as OpenTag;
  tag.close();
  release(open.start);
  postpone((html) => {
    tag.reopen();
    finishElement(element, html, groom);
  }, !!groom);
}

function finishElement(element: Element, content: string, groom: Groom | undefined): void {
  const start = offset();
  let html = withoutMarks(content);
  if (groom) {
    const groomed = { attrs: liveAttributes(enclosingTag() as OpenTag), html };
    groom(groomed);
    html = requireText(groomed.html, 'element.html');
  }
  if (out.mode & (SCRIPT | STYLE)) writeRawText(html, out.mode);
  else writeVerbatim(html);
  closeElement(element, start);
}
