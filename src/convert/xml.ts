// Reads XML, in which case counts, any element may close itself, and none is void.
import { lineAt } from './notes.ts';
import { type Attribute, type ElementNode, type HtmlNode, requireDepth } from './tree.ts';

const START_TAG = /<([^\s<>/=!?"']+)/y;
const ATTRIBUTE = /\s+([^\s<>/="']+)\s*=\s*(?:"([^<"]*)"|'([^<']*)')/y;
const START_TAG_END = /\s*(\/?)>/y;
const END_TAG = /<\/([^\s<>]+)\s*>/y;
const TEXT = /[^<]+/y;
const COMMENT = /<!--(.*?)-->/sy;
const CDATA = /<!\[CDATA\[(.*?)\]\]>/sy;
const INSTRUCTION = /<\?.*?\?>/sy;
const DOCTYPE = /<!DOCTYPE/y;
const DOCTYPE_PART = /<!--.*?(?:-->|$)|"[^"]*"|'[^']*'|[^"'<>[\]]+|[<>[\]]/sy;
// Only short, plain entities are expanded, so that a small file cannot become a huge one.
const PLAIN_ENTITY = /<!ENTITY\s+([\w.:-]+)\s+(["'])([^<&%"']{0,200})\2/g;
const REFERENCE = /&(?:#(\d{1,7});|#x([\da-fA-F]{1,6});|([\w.:-]+);)?/g;
const PREDEFINED = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** What stops a text from being XML. */
export class Malformed extends Error {}

class XmlReader {
  readonly #source: string;
  readonly #entities = new Map(Object.entries(PREDEFINED));
  #offset = 0;
  #line = 1;

  constructor(source: string) {
    this.#source = source;
  }

  /** The nodes up to the end tag of `parent`, or of the whole text. */
  nodes(parent?: string, depth = 0): HtmlNode[] {
    requireDepth(depth);
    const nodes: HtmlNode[] = [];
    while (this.#offset < this.#source.length) {
      const end = this.#take(END_TAG);
      if (end) return end[1] === parent ? nodes : this.#fail(`</${end[1]}> matches no start tag`);
      const node = this.#leaf() ?? this.#element(depth);
      // Code is one text, however it was escaped.
      if (node.kind === 'cdata' && /(?:^|:)(?:script|style)$/.test(parent ?? '')) {
        append(nodes, { kind: 'text', text: node.text });
      } else append(nodes, node);
    }
    return parent ? this.#fail(`<${parent}> is never closed`) : nodes;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#offset;
    const found = pattern.exec(this.#source);
    if (found) {
      this.#offset = pattern.lastIndex;
      this.#line += lineAt(found[0], found[0].length) - 1;
    }
    return found;
  }

  #fail(problem: string): never {
    throw new Malformed(`${problem} on line ${this.#line}`);
  }

  /** Undefined if it needs an entity that only a reader of the DTD can expand. */
  #expand(text: string): string | undefined {
    let isKnown = true;
    const expanded = text.replace(REFERENCE, (whole, decimal, hex, name) => {
      const code = decimal ? Number(decimal) : Number.parseInt(hex, 16);
      if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
      if (!name) this.#fail('an "&" starts no reference');
      isKnown &&= this.#entities.has(name);
      return this.#entities.get(name) ?? whole;
    });
    return isKnown ? expanded : undefined;
  }

  #leaf(): HtmlNode | undefined {
    const written = this.#take(TEXT)?.[0];
    if (written) {
      const text = this.#expand(written);
      return text === undefined ? { kind: 'verbatim', text: written } : { kind: 'text', text };
    }
    const comment = this.#take(COMMENT)?.[1];
    if (comment !== undefined) return { kind: 'comment', text: comment };
    const data = this.#take(CDATA)?.[1];
    if (data !== undefined) return { kind: 'cdata', text: data };
    const instruction = this.#take(INSTRUCTION)?.[0];
    if (instruction) return { kind: 'verbatim', text: instruction };
    return this.#take(DOCTYPE) ? this.#doctype() : undefined;
  }

  #doctype(): HtmlNode {
    let text = '<!DOCTYPE';
    for (let isInSubset = false, part = ''; isInSubset || part !== '>'; text += part) {
      part = this.#take(DOCTYPE_PART)?.[0] ?? this.#fail('the doctype is never closed');
      if (part === '[' || part === ']') isInSubset = part === '[';
    }
    const declarations = text.replace(/<!--.*?(?:-->|$)/gs, '');
    for (const [, name = '', , value = ''] of declarations.matchAll(PLAIN_ENTITY)) {
      if (!this.#entities.has(name)) this.#entities.set(name, value);
    }
    return { kind: 'doctype', text };
  }

  #element(depth: number): HtmlNode {
    const start = this.#offset;
    const line = this.#line;
    const name = this.#take(START_TAG)?.[1] ?? this.#fail('a "<" starts nothing that is closed');
    const attributes = new Map<string, Attribute>();
    let needsDtd = false;
    for (let found = this.#take(ATTRIBUTE); found; found = this.#take(ATTRIBUTE)) {
      const [, key = '', doubleQuoted, singleQuoted = ''] = found;
      if (attributes.has(key)) this.#fail(`${key} is repeated`);
      const value = this.#expand((doubleQuoted ?? singleQuoted).replace(/[\t\n]/g, ' '));
      needsDtd ||= value === undefined;
      attributes.set(key, { name: key, value: value ?? '', isBare: false });
    }
    const end = this.#take(START_TAG_END) ?? this.#fail(`<${name}> has a malformed attribute`);
    const children = end[1] ? [] : this.nodes(name, depth + 1);
    const text = this.#source.slice(start, this.#offset);
    const element: ElementNode = {
      kind: 'element',
      name,
      isForeign: true,
      attributes: [...attributes.values()],
      children,
      line,
      markup: () => text,
    };
    return needsDtd ? { kind: 'verbatim', text } : element;
  }
}

function append(nodes: HtmlNode[], node: HtmlNode): void {
  const last = nodes.at(-1);
  if (node.kind === 'text' && last?.kind === 'text') last.text += node.text;
  else if (node.kind !== 'text' || node.text) nodes.push(node);
}

export function parseXml(source: string): HtmlNode[] {
  return new XmlReader(source).nodes();
}

/** XHTML is left to the HTML parser, since it is served as HTML. */
export function looksLikeXml(source: string, file = ''): boolean {
  const [, root, attributes = ''] =
    /<([a-z_][^\s<>/]*)([^<>]*)/i.exec(source.replace(/<!--.*?(?:-->|$)/gs, '')) ?? [];
  if (!root || /^html$/i.test(root) || /<!doctype\s+html/i.test(source.slice(0, 1024)))
    return false;
  return (
    /^\s*<\?xml\s/.test(source) ||
    /\.(?:svg|xml|rss|atom|rdf|xslt?)$/i.test(file) ||
    (/^(?:rss|feed|urlset|sitemapindex|rdf:RDF)$/.test(root) &&
      /\s(?:xmlns|version)/.test(attributes))
  );
}
