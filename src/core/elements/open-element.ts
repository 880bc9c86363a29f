import { writeAttributes } from '../attributes/attributes.ts';
import { mergeAttributes } from '../attributes/defaults.ts';
import { describePlace, enclosingTag, type OpenTag, TAG_END } from '../attributes/open-tag.ts';
import { fail, failTooDeep, requireRender } from '../errors.ts';
import { failName } from '../names.ts';
import {
  enter,
  FOREIGN,
  INDENT,
  NONCE,
  OUTSIDE,
  out,
  surroundings,
  TEXT_ONLY,
  WATCHED,
  XML,
} from '../state.ts';
import { rewind } from '../tape/edits.ts';
import { Site, VOID_END } from '../tape/site.ts';
import { offset, pinnedOffset, putMarkup, writeVerbatim } from '../tape/tape.ts';
import { WATCHER, type Watcher } from '../watcher.ts';
import { checkContent } from './closing.ts';
import { type Element, modeInside, modeWithin } from './elements.ts';
import { Indentation, markBoundary, setLine } from './indent.ts';

const SELF_CLOSING = /* @__PURE__ */ new Site(' />');
const NO_END_TAG = /* @__PURE__ */ new Site(VOID_END);

/** Refuses an element or a comment where a parser would read it as text. */
export function requireMarkupPlace(what: string): void {
  requireRender(what);
  if (out.mode & TEXT_ONLY) {
    fail('INVALID_CONTENT', `${what} cannot stand ${describePlace()}, which holds only text.`);
  }
}

/** An element that is printed under every rule: XML, indentation, nonces and a watcher. */
export class OpenElement {
  /** Where its tag starts, and where its content does. */
  start = 0;
  contentStart = 0;
  readonly #element: Element;
  readonly #outer = surroundings();
  readonly #before = out.mode & WATCHED ? pinnedOffset() : offset();
  readonly #boundary = out.boundary;
  readonly #wasBroken = out.broken;
  #indentation: Indentation | undefined;
  #watcher: Watcher | undefined;
  #standsApart = false;

  constructor(element: Element) {
    const { mode, room } = out;
    if (mode & (OUTSIDE | TEXT_ONLY)) requireMarkupPlace(`<${element.name}>`);
    if (!(mode & XML ? element.validInXml : element.validInHtml)) failName(element.name, 'tag');
    if (room === 0) failTooDeep();
    this.#element = element;
  }

  /** `indent` is the tag's own option. */
  open(attributes: Record<string, unknown> | undefined, indent?: boolean): void {
    const element = this.#element;
    const { mode } = out;
    if (mode & INDENT) this.#indentation = new Indentation(element, indent);
    if (mode & WATCHED) {
      this.#watcher = (WATCHER.get() as Watcher).enter();
      out.scope = WATCHER.set(this.#watcher);
      writeVerbatim(this.#watcher.mark());
    }
    this.start = offset();
    writeOpenTag(element, attributes);
    this.contentStart = offset();
    out.mode = mode & XML ? modeInside(element.name, mode) : modeWithin(element, mode);
    this.#indentation?.enter();
  }

  endContent(): void {
    if (out.scope.search) this.#watcher?.noteOutside(enclosingTag() as OpenTag);
    this.#standsApart = !!this.#indentation?.leave();
  }

  /** Call once it is closed. */
  leave(): void {
    if (this.#standsApart) markBoundary();
    enter(this.#outer);
  }

  undo(): void {
    rewind(this.#before);
    setLine(this.#boundary, this.#wasBroken);
    enter(this.#outer);
  }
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
  putMarkup(element.opening);
  writeAttributes(element, attributes);
  putMarkup(TAG_END);
}

export function closeElement(element: Element, contentStart: number): void {
  const { mode } = out;
  if (mode & NONCE && element.local === 'link') {
    const tag = enclosingTag() as OpenTag;
    if (linkTakesNonce(tag.get('rel'), tag.get('as'))) tag.set('nonce', out.scope.render.nonce);
  }
  if (element.checksContent && !(mode & XML)) checkContent(element, contentStart);
  const mayCloseItself = mode & XML || (element.isVoid && mode & FOREIGN);
  if (mayCloseItself && contentStart === offset()) {
    (enclosingTag() as OpenTag).ending = SELF_CLOSING;
    putMarkup(NO_END_TAG);
  } else {
    putMarkup(mode & XML ? element.endTag : element.closing);
  }
}
