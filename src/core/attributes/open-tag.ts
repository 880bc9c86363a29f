import { fail } from '../errors.ts';
import { Trusted } from '../markup.ts';
import { cacheByName, localName } from '../names.ts';
import { out, XML } from '../state.ts';
import { addEdit, type Edit } from '../tape/edits.ts';
import { innermostElement } from '../tape/open-elements.ts';
import { Site } from '../tape/site.ts';
import { entries, grow, put, putMarkup } from '../tape/tape.ts';
import { TagReader, type Token, tokensOf as tokensIn, type Within } from '../tape/tokens.ts';
import { isNothing } from '../values.ts';
import {
  type AttributeRule,
  attributeRule,
  putAttribute,
  requireXmlName,
  resolveAttribute,
  type Undecided,
  type Written,
} from './attribute-rules.ts';
import { changeDeclarations } from './declarations.ts';
import { changeItems, itemKeys } from './separated-lists.ts';
import type { ListSyntax } from './separators.ts';
import { changeTokens, tokensOf } from './tokens.ts';

export const TAG_END: Site = /* @__PURE__ */ new Site('>');

const openingOf = /* @__PURE__ */ cacheByName((name) => new Site(`<${name}`));

/** What `name`, `+name` or `-name` changes. */
export const changeNamed: (name: string) => { sign: string | undefined; rule: AttributeRule } =
  /* @__PURE__ */ cacheByName((name) => {
    const sign = name[0] === '+' || name[0] === '-' ? name[0] : undefined;
    return { sign, rule: attributeRule(sign ? name.slice(1) : name) };
  });

/** Past this many attributes, a tag keeps an index of them. */
const MOST_SEARCHED = 16;

/** Escaping and encoding can only add to this. */
function leastSize({ name }: AttributeRule, text: Written | Undecided): number {
  if (text === undefined) return 0;
  return name.length + 1 + (typeof text === 'string' ? text.length + 3 : 0);
}

/**
 * The open tag of an element being printed. It is read back from the tape when first asked for,
 * so the many elements whose blocks leave their attributes alone keep no record of them.
 */
export class OpenTag extends TagReader implements Edit {
  readonly start: number;
  readonly from: number;
  /** Negative until it is read. */
  end = -1;
  to = 0;
  growth = 0;
  /** What it is written with in place of its `>`. */
  ending: Site = TAG_END;
  #name = '';
  readonly #isXml: boolean = !!(out.mode & XML);
  /** A rule and its text, by turns. An attribute that is removed keeps its place, with no text. */
  readonly #attributes: (AttributeRule | Written | Undecided)[] = [];
  #index: Map<string, number> | undefined;
  #isSent = false;
  #isChanged = false;

  constructor(start: number, from: number) {
    super();
    this.start = start;
    this.from = from;
  }

  get name(): string {
    this.#read();
    return this.#name;
  }

  names(): string[] {
    this.#read();
    const all = this.#attributes.flatMap((rule, at) =>
      at % 2 || this.#attributes[at + 1] === undefined ? [] : (rule as AttributeRule).name,
    );
    return all.filter((name) => this.has(name));
  }

  get(name: string): Written {
    return this.#textAt(this.#find(this.#isXml ? name : name.toLowerCase()));
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** As a parser reads it, for which a bare name is empty. */
  text(name: string): string | undefined {
    const text = this.get(name);
    return text === true ? '' : text;
  }

  /** The tokens or items of a list, good until the next change. */
  tokens(name: string): ReadonlySet<string> {
    const text = this.text(name) ?? '';
    const syntax = text && this.#listSyntax(attributeRule(name));
    return syntax ? itemKeys(syntax, text) : tokensOf(text);
  }

  /** `+name` and `-name` add and remove tokens, or declarations. */
  set(name: string, value: unknown): void {
    if (this.#isSent) {
      fail(
        'ATTRIBUTES_SENT',
        `Cannot set ${name}: the open tag of <${this.name}> is already sent. Put the whole element inside defer().`,
      );
    }
    const { rule, sign } = changeNamed(name);
    if (this.#isXml) requireXmlName(rule);
    const at = this.#find(this.#keyOf(rule));
    const current = this.#textAt(at);
    const whole = sign ? this.#changed(rule, current, value, sign === '+') : value;
    const isPlain = typeof whole === 'string' && rule.isPlain;
    const text = isPlain ? whole : resolveAttribute(rule, whole, localName(this.#name));
    this.#isChanged = true;
    const added = leastSize(rule, text) - leastSize(rule, current);
    grow(added);
    this.growth += added;
    this.#store(at, rule, text);
  }

  isIdle(): boolean {
    this.close();
    return !this.#isChanged && this.ending === TAG_END;
  }

  write(): void {
    this.close();
    this.#put(true);
  }

  /** Writes it as the tag of a new element, which can be changed in its turn. */
  reopen(): void {
    this.#put(false);
    enclosingTag();
  }

  /** It has been taken off the tape. */
  close(): void {
    this.#read();
    this.#isSent = true;
  }

  protected addAttribute(name: string, value: unknown): void {
    const rule = attributeRule(name);
    const text = typeof value === 'number' ? `${value}` : (value as Written | Undecided);
    this.#isChanged ||= typeof text === 'function';
    // Of two spellings of one name, a parser keeps the first.
    if (this.#find(this.#keyOf(rule)) < 0) this.#store(-1, rule, text);
  }

  #read(): void {
    if (this.end >= 0) return;
    let within: Within = 'content';
    for (this.end = this.start; this.end < out.end; this.end += 2) {
      const tokens = tokensIn(entries[this.end] as Site, within);
      for (let index = 0; index < tokens.length; index++) {
        const token = tokens[index] as Token;
        if (this.end === this.start && token.end <= this.from) continue;
        this.to = token.end;
        within = token.within;
        if (token.type === 'end of tag') return;
        if (token.type === 'open') this.#name = token.text;
        else this.readAttribute(token, entries[this.end + 1]);
      }
    }
  }

  #put(isFinal: boolean): void {
    putMarkup(openingOf(this.name));
    const attributes = this.#attributes;
    for (let at = 0; at < attributes.length; at += 2) {
      const rule = attributes[at] as AttributeRule;
      const text = isFinal ? this.#textAt(at) : (attributes[at + 1] as Written | Undecided);
      if (typeof text === 'function') put(rule.site, text, 1);
      else putAttribute(rule, text, this.#isXml);
    }
    putMarkup(this.ending);
  }

  #keyOf(rule: AttributeRule): string {
    return this.#isXml ? rule.name : rule.key;
  }

  #find(key: string): number {
    this.#read();
    if (this.#index) return this.#index.get(key) ?? -1;
    const attributes = this.#attributes;
    for (let at = 0; at < attributes.length; at += 2) {
      if (this.#keyOf(attributes[at] as AttributeRule) === key && attributes[at + 1] !== undefined)
        return at;
    }
    return -1;
  }

  #textAt(at: number): Written {
    const text = at < 0 ? undefined : (this.#attributes[at + 1] as Written | Undecided);
    return typeof text === 'function' ? text((other) => this.get(other)) : text;
  }

  #store(found: number, rule: AttributeRule, text: Written | Undecided): void {
    if (found < 0 && text === undefined) return;
    const attributes = this.#attributes;
    const at = found < 0 ? attributes.length : found;
    attributes[at] = rule;
    attributes[at + 1] = text;
    if (!this.#index && at < 2 * MOST_SEARCHED) return;
    const first = this.#index ? at : 0;
    this.#index ??= new Map();
    for (let each = first; each <= at; each += 2) {
      const key = this.#keyOf(attributes[each] as AttributeRule);
      if (attributes[each + 1] === undefined) this.#index.delete(key);
      else this.#index.set(key, each);
    }
  }

  #listSyntax(rule: AttributeRule): ListSyntax | undefined {
    return rule.listSyntax?.(localName(this.name), (other) => this.get(other));
  }

  /** The attribute's whole value, once `change` is added or removed. */
  #changed(rule: AttributeRule, current: Written, change: unknown, add: boolean): unknown {
    const text = typeof current === 'string' ? current : '';
    const syntax = rule.listSyntax && this.#listSyntax(rule);
    const changed =
      rule.key === 'style'
        ? changeDeclarations(text, change, add)
        : syntax
          ? changeItems(syntax, text, change, add, rule.name)
          : changeTokens(text, change, add, rule.name);
    if (changed) return change instanceof Trusted ? new Trusted(changed) : changed;
    const isWanted = current !== undefined || (add && !isNothing(change));
    return isWanted && rule.emptyForm ? [] : null;
  }
}

/** The open tag of the enclosing element, if there is one. */
export function enclosingTag(): OpenTag | undefined {
  const element = innermostElement();
  if (!element || element.start < out.floor) return out.scope.sentTag as OpenTag | undefined;
  if (!element.tag) {
    element.tag = new OpenTag(element.start, element.from);
    addEdit(element.tag as OpenTag);
  }
  return element.tag as OpenTag;
}

/** Says where the next byte goes, for an error message. */
export function describePlace(): string {
  const tag = enclosingTag();
  return tag ? `in <${tag.name}>` : 'at the top level';
}
