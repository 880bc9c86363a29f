import type { Attributed } from '../attributes/attributes.ts';
import type { Defaults } from '../attributes/defaults.ts';
import { cacheByName, failName, isTagName, isVoidName, isXmlName, localName } from '../names.ts';
import {
  ANY,
  CAUTIOUS,
  CONTROLLED,
  FOREIGN,
  INDENT,
  INERT,
  MATH,
  NONCE,
  OUTSIDE,
  SCRIPT,
  STYLE,
  TEXT_ONLY,
  WATCHED,
  XML,
} from '../state.ts';
import { TEXT } from '../tape/escape.ts';
import { Site, VOID_END } from '../tape/site.ts';

// Parsers read these as raw text, or ignore a `style` tag inside them, as older ones do in `select`.
const MISREADS_CHILDREN = /^(?:noscript|iframe|xmp|noembed|noframes|frameset|plaintext)$/;
const RETURNS_TO_HTML = /^(?:foreignobject|desc|title|m[ions]|mtext)$/;
const CONTROL = /^(?:input|option|textarea)$/;
const HOLDS_CONTROLS = /^(?:form|fieldset|legend|template|select|optgroup)$/;
const DROPS_FIRST_NEWLINE = /^(?:pre|textarea|listing)$/;

/** Everything that depends on an element's name, worked out once. */
export interface Element extends Attributed {
  readonly name: string;
  /** `<name` */
  readonly opening: Site;
  /** `<name>` */
  readonly bareOpening: Site;
  /** `</name>`, or nothing for a void element. */
  readonly closing: Site;
  /** `</name>` */
  readonly endTag: Site;
  /** `<name>…</name>` and `>…</name>` */
  readonly whole: Site;
  readonly rest: Site;
  readonly validInHtml: boolean;
  readonly validInXml: boolean;
  /** It is unusual in `ANY` mode, but only if it is given a value. */
  readonly isSelect: boolean;
  /** It decides something for the form controls inside it. */
  readonly holdsControls: boolean;
  readonly isVoid: boolean;
  readonly dropsFirstNewline: boolean;
  /** It is one of those two, so its content needs `checkContent`. */
  readonly checksContent: boolean;
  /** Its content may be in another mode than it is. */
  readonly changesMode: boolean;
  /** For `modeWithin`: the bits that it keeps and those that it adds, in HTML and then in foreign content. */
  readonly modeBits: readonly [number, number, number, number];
  /** The modes in which it needs `printUnusualElement`. */
  readonly unusualModes: number;
  /** Present in a tag from `myTag`. */
  readonly defaults: Defaults | undefined;
}

/** The mode of an element's content, given the mode around it. */
export function modeInside(name: string, mode: number): number {
  const local = localName(name);
  if (local === 'script') return mode | SCRIPT | TEXT_ONLY;
  if (mode & XML) return mode;
  const key = name.toLowerCase();
  if (key === 'style') return mode | STYLE | TEXT_ONLY;
  if (key === 'svg') return (mode & ~MATH) | FOREIGN | CAUTIOUS;
  if (key === 'math') return mode | MATH | FOREIGN | CAUTIOUS;
  if (mode & FOREIGN) return RETURNS_TO_HTML.test(key) ? mode & ~FOREIGN : mode;
  if (key === 'title' || key === 'textarea') return mode | TEXT_ONLY;
  if (key === 'select') return mode | CAUTIOUS;
  if (key === 'template' || key === 'colgroup') return mode | INERT;
  return MISREADS_CHILDREN.test(key) ? mode | CAUTIOUS | INERT : mode;
}

/** As `modeInside`, quickly, outside XML. */
export function modeWithin({ modeBits }: Element, mode: number): number {
  return mode & FOREIGN ? (mode & modeBits[2]) | modeBits[3] : (mode & modeBits[0]) | modeBits[1];
}

export function describeElement(name: string, defaults?: Defaults, skipped?: string): Element {
  if (!isTagName(name)) failName(name, 'tag');
  const local = localName(name);
  const isVoid = isVoidName(name);
  const dropsFirstNewline = DROPS_FIRST_NEWLINE.test(name.toLowerCase());
  const validInHtml = /^[a-z]/i.test(name);
  const modeBits = [
    modeInside(name, ~XML & ~FOREIGN) | FOREIGN,
    modeInside(name, 0),
    modeInside(name, ~XML),
    modeInside(name, FOREIGN),
  ] as const;
  const isSelect = name.toLowerCase() === 'select';
  const holdsControls = HOLDS_CONTROLS.test(name.toLowerCase());
  const isAlwaysUnusual = modeBits[1] & (SCRIPT | STYLE) || !validInHtml || isSelect;
  const closing = isVoid ? VOID_END : `</${name}>`;
  return {
    name,
    local,
    opening: new Site(`<${name}`),
    bareOpening: new Site(`<${name}>`),
    closing: new Site(closing),
    endTag: new Site(`</${name}>`),
    whole: new Site(`<${name}>`, closing, TEXT),
    rest: new Site('>', closing, TEXT),
    validInHtml,
    validInXml: isXmlName(name),
    isVoid,
    isSelect,
    holdsControls,
    dropsFirstNewline,
    checksContent: isVoid || dropsFirstNewline,
    changesMode: modeBits[1] !== 0 || modeBits[3] !== FOREIGN,
    modeBits,
    unusualModes:
      OUTSIDE |
      XML |
      INDENT |
      TEXT_ONLY |
      WATCHED |
      (holdsControls || CONTROL.test(name.toLowerCase()) ? CONTROLLED : 0) |
      (local === 'link' ? NONCE : 0) |
      (isAlwaysUnusual ? ANY : 0) |
      (isVoid ? FOREIGN : 0),
    recentRules: [],
    defaults,
    skipped,
  };
}

export const elementNamed: (name: string) => Element = /* @__PURE__ */ cacheByName((name) =>
  describeElement(name),
);
