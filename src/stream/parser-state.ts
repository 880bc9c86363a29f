// Where a parser stands when it reaches a wait, and what may be put there and taken out again.

import { elementNamed } from '../core/elements/elements.ts';
import type { Run } from '../core/tape/tape.ts';
import { textOf } from '../core/tape/text-reader.ts';

interface OpenElement {
  readonly name: string;
  /** Whether its children are SVG or MathML. */
  readonly isForeign: boolean;
  readonly parent: OpenElement | undefined;
  readonly depth: number;
}

interface Parser {
  open: OpenElement | undefined;
  /** False while what comes next could still go into a head, written or implied. */
  hasBody: boolean;
  /** The first tag that belongs to a whole document. */
  documentTag?: string;
}

/** Browsers stop nesting here. It also bounds each search, however many tags were left open. */
const DEEPEST = 512;
const TOKEN =
  /<!--[\s\S]*?(?:-->|$)|<[!?][^>]*>?|<(\/?)([a-z][^\s/>]*)((?:="[^"]*"|='[^']*'|[^>=]+|=)*)>?|[^<]+|</gi;
const DOCUMENT_PART = /^(?:html|head|body|frameset)$/;
const RAW_TEXT = /^(?:script|style|title|textarea|xmp|iframe|noembed|noframes|noscript)$/;
const HOLDS_HTML = /^(?:foreignobject|desc|title|m[ions]|mtext)$/;
const IN_HEAD = /^(?:html|head|base|link|meta|noscript|script|style|template|title)$/;
const TABLE_PART = /^(?:caption|col|colgroup|t(?:body|head|foot|[rdh]))$/;
const ROWS = /^(?:tr|script|style|template)$/;
/** Parsers move any other child out of these, or drop it. Text is named by the empty string. */
const CHILDREN = new Map([
  ['table', /^(?:caption|colgroup|t(?:body|head|foot|r)|script|style|template)$/],
  ['tbody', ROWS],
  ['thead', ROWS],
  ['tfoot', ROWS],
  ['tr', /^(?:t[dh]|script|style|template)$/],
  ['head', IN_HEAD],
  // Only newer browsers keep more in these two, and a fallback has to suit all.
  ['select', /^(?:option|optgroup|hr|script|template|)$/],
  ['optgroup', /^(?:option|script|template|)$/],
]);
const LEAVES_FOREIGN =
  /^(?:[bipsu]|big|blockquote|br|center|code|d[dlt]|div|em|embed|font|h[1-6r]|img|li|listing|menu|meta|nobr|[ou]l|pre|ruby|small|span|strike|strong|su[bp]|table|tt|var)$/;
const BLOCK =
  /^(?:address|article|aside|blockquote|center|details|dialog|dir|div|d[dlt]|fieldset|figcaption|figure|footer|form|h[1-6r]|header|hgroup|li|listing|main|menu|nav|[ou]l|p|pre|search|section|summary|table|xmp)$/;
const SCOPE = /^(?:applet|caption|marquee|object|t[dh]|template|foreignobject)$/;
/** In a `select`, an option, a group or a rule ends these. */
const ENDED_BY_CHOICE = /^(?:p|li|d[dt]|r[bpt]|rtc)$/;
/** A start tag, the open element that it would end, and what shields that element from it. */
const CLOSERS: readonly (readonly [RegExp, RegExp, RegExp])[] = [
  [BLOCK, /^p$/, /^(?:button|caption|object|t[dh]|template|foreignobject)$/],
  [/^a$/, /^a$/, SCOPE],
  [/^button$/, /^button$/, SCOPE],
  [/^nobr$/, /^nobr$/, SCOPE],
  [/^form$/, /^form$/, /^template$/],
  [/^li$/, /^li$/, /^(?:[ou]l|menu|t[dh]|template)$/],
  [/^d[dt]$/, /^d[dt]$/, /^(?:dl|t[dh]|template)$/],
  [/^h[1-6]$/, /^h[1-6]$/, /./],
  [/^r[bpt]$/, /^r[bpt]$/, /./],
  [/^(?:option|optgroup|hr)$/, /^option$/, /./],
  [/^(?:input|select|textarea)$/, /^select$/, SCOPE],
];

function find(from: OpenElement | undefined, isWanted: (name: string) => boolean) {
  let open = from;
  for (let steps = 0; open && steps < DEEPEST; steps++, open = open.parent)
    if (isWanted(open.name)) return open;
  return undefined;
}

/** Whether a parser makes this a child of the open element, and changes nothing else. */
function staysPut(name: string, attributes: string, open: OpenElement | undefined): boolean {
  if (DOCUMENT_PART.test(name) || name === 'plaintext') return false;
  if (!open) return true;
  if (open.depth >= DEEPEST) return false;
  if (open.isForeign) return !LEAVES_FOREIGN.test(name);
  if (name === 'template' && /\sshadowrootmode\b/i.test(attributes)) return false;
  const children = CHILDREN.get(open.name);
  if (children) return children.test(name);
  if (TABLE_PART.test(name)) return open.name === 'colgroup' || open.name === 'template';
  const endsOpen = /^(?:option|optgroup|hr)$/.test(name) && ENDED_BY_CHOICE.test(open.name);
  if (endsOpen && find(open, (each) => each === 'select')) return false;
  return !CLOSERS.some(
    ([tag, ended, shield]) =>
      tag.test(name) &&
      ended.test(find(open, (each) => ended.test(each) || shield.test(each))?.name ?? ''),
  );
}

/** Moves the parser over `html`. Says if all of it stays inside the element that was open. */
function advance(parser: Parser, html: string, isChecked: boolean): boolean {
  const around = parser.open;
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(html); token; token = TOKEN.exec(html)) {
    const [text, isEnd, tag = '', attributes = ''] = token;
    const name = tag.toLowerCase();
    const { open } = parser;
    if (isEnd) {
      if (isChecked && (open === around || open?.name !== name)) return false;
      const ended = find(open, (each) => each === name);
      if (ended) parser.open = ended.parent;
      continue;
    }
    if (!name && /^<[!?]|^[ \t\n\f\r]*$/.test(text)) continue;
    // A shadow root goes with its host, if the host is a part of the fallback.
    if (isChecked && !staysPut(name, open === around ? attributes : '', open)) return false;
    parser.hasBody ||= !IN_HEAD.test(name);
    if (DOCUMENT_PART.test(name) && !open?.isForeign) parser.documentTag ??= name;
    if (name) enter(parser, name, attributes, html);
  }
  return parser.open === around;
}

function enter(parser: Parser, name: string, attributes: string, html: string): void {
  const parent = parser.open;
  const isForeign = parent?.isForeign || name === 'svg' || name === 'math';
  if (isForeign ? attributes.endsWith('/') : isVoid(name)) return;
  const depth = (parent?.depth ?? 0) + 1;
  parser.open = { name, isForeign: isForeign && !HOLDS_HTML.test(name), parent, depth };
  if (isForeign || !RAW_TEXT.test(name)) return;
  const end = new RegExp(`</${name}[\\s/>]|$`, 'gi');
  end.lastIndex = TOKEN.lastIndex;
  TOKEN.lastIndex = end.exec(html)?.index ?? html.length;
}

function isVoid(name: string): boolean {
  return /^[a-z]+$/.test(name) && elementNamed(name).isVoid;
}

/** The name of the first `html`, `head`, `body` or `frameset` in some HTML. */
export function documentTagIn(html: string): string | undefined {
  const parser: Parser = { open: undefined, hasBody: false };
  advance(parser, html, false);
  return parser.documentTag;
}

/** A point in the output. What leads up to it is read only if a fallback is to stand there. */
export class ParserState {
  #previous: ParserState | undefined;
  #run: Run | undefined;
  #parser: Parser | undefined;

  /** The point after `run`, which follows `previous`. With neither, the start of the page. */
  constructor(previous?: ParserState, run?: Run) {
    this.#previous = previous;
    this.#run = run;
  }

  /** The name of the element around it, or the empty string. */
  get parent(): string {
    return this.#read().open?.name ?? '';
  }

  /** Whether the page is as it would have been, once this fallback is taken out again. */
  canHold(fallback: string): boolean {
    const parser = { ...this.#read() };
    const { parent } = this;
    if (parent === 'html' || !advance(parser, fallback, true)) return false;
    // With no row or section here, a script cannot tell a written tbody from an implied one.
    if (parent === 'table') return /<t(?:r|body|head|foot)[\s>]/i.test(fallback);
    return parser.hasBody || parent === 'head';
  }

  #read(): Parser {
    const unread: ParserState[] = [];
    let known: ParserState | undefined = this;
    for (; known && !known.#parser; known = known.#previous) unread.push(known);
    let parser: Parser = (known ? known.#parser : undefined) ?? { open: undefined, hasBody: false };
    for (const position of unread.reverse()) {
      parser = { ...parser };
      if (position.#run) advance(parser, textOf([position.#run]), false);
      position.#parser = parser;
      position.#previous = position.#run = undefined;
    }
    return parser;
  }
}

export const PAGE_START: ParserState = /* @__PURE__ */ new ParserState();
