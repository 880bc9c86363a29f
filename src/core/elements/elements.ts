import type { AttributeRule } from '../attributes/attribute-rules.ts';
import { cacheByName, failName, isTagName, localName } from '../names.ts';
import { type Fixed, fixed } from '../output/fixed.ts';
import {
  ANY,
  CAUTIOUS,
  FOREIGN,
  INDENT,
  INERT,
  MATH,
  NONCE,
  OUTSIDE,
  SCRIPT,
  STYLE,
  TEXT_ONLY,
  XML,
} from '../state.ts';

const VOID =
  /^(?:area|base|basefont|bgsound|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/;
// Parsers read these as raw text, or ignore a `style` tag inside them, as older ones do in `select`.
const MISREADS_CHILDREN = /^(?:noscript|iframe|xmp|noembed|noframes|frameset|plaintext)$/;
const RETURNS_TO_HTML = /^(?:foreignobject|desc|title|m[ions]|mtext)$/;
const DROPS_FIRST_NEWLINE = /^(?:pre|textarea|listing)$/;

/** Everything that depends on an element's name, worked out once. */
export interface Element {
  readonly name: string;
  /** The name in lower case, without a namespace prefix. */
  readonly local: string;
  /** `<name` */
  readonly opening: Fixed;
  /** `</name>`, or nothing for a void element. */
  readonly closing: Fixed;
  readonly isVoid: boolean;
  readonly dropsFirstNewline: boolean;
  /** The modes in which it needs more than an open tag, content and a close tag. */
  readonly unusualModes: number;
  /** The rules of attributes it was given before, quicker to search than a map. */
  readonly recentRules: AttributeRule[];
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

export const elementNamed: (name: string) => Element = /* @__PURE__ */ cacheByName((name) => {
  if (!isTagName(name)) failName(name, 'tag');
  const key = name.toLowerCase();
  const isVoid = VOID.test(key);
  const dropsFirstNewline = DROPS_FIRST_NEWLINE.test(key);
  const alwaysUnusual = dropsFirstNewline || modeInside(name, 0) || !/^[a-z]/i.test(name);
  const unusualInForeign = isVoid || RETURNS_TO_HTML.test(key);
  return {
    name,
    local: localName(name),
    opening: fixed(`<${name}`),
    closing: fixed(isVoid ? '' : `</${name}>`),
    isVoid,
    dropsFirstNewline,
    unusualModes:
      OUTSIDE |
      XML |
      INDENT |
      TEXT_ONLY |
      (localName(name) === 'link' ? NONCE : 0) |
      (alwaysUnusual ? ANY : 0) |
      (unusualInForeign ? FOREIGN : 0),
    recentRules: [],
  };
});
