import { fail } from '../errors.ts';
import { Trusted } from '../markup.ts';
import { localName } from '../names.ts';
import { grow, offset } from '../output/buffer.ts';
import { addEdit, type Edit, editAt, takeEdits } from '../output/edits.ts';
import { writeVerbatim } from '../output/escape.ts';
import { out, XML } from '../state.ts';
import { isNothing } from '../values.ts';
import {
  type AttributeRule,
  attributeRule,
  resolveAttribute,
  type Undecided,
  type Written,
} from './attribute-rules.ts';
import { requireXmlName, type UndecidedAttribute, writeAttribute } from './attributes.ts';
import { changeDeclarations } from './declarations.ts';
import { readTag } from './read-tag.ts';
import { changeItems, itemKeys } from './separated-lists.ts';
import type { ListSyntax } from './separators.ts';
import { changeTokens, tokensOf } from './tokens.ts';

/** Escaping and encoding can only add to this. */
function leastSize({ name }: AttributeRule, text: Written | Undecided): number {
  if (text === undefined) return 0;
  return name.length + 1 + (typeof text === 'string' ? text.length + 3 : 0);
}

/**
 * The open tag of an element being printed. It is read back from the output when first asked for,
 * so the many elements whose blocks leave their attributes alone keep no record of them.
 */
export class OpenTag implements Edit {
  readonly start: number;
  /** Offset of the closing `>`. */
  readonly end: number;
  readonly name: string;
  readonly #isXml: boolean = !!(out.mode & XML);
  readonly #attributes = new Map<string, [AttributeRule, string | true | Undecided]>();
  #isSent = false;
  growth = 0;

  constructor(start: number) {
    const { name, end, attributes } = readTag(start);
    const undecided = takeEdits(start, end) as UndecidedAttribute[];
    this.start = start;
    this.end = end;
    this.name = name;
    for (const [spelling, text] of attributes) {
      // Of two spellings of one name, a parser keeps the first.
      if (this.get(spelling) !== undefined) continue;
      const pending = undecided.find(({ rule }) => rule.name === spelling);
      this.#store(attributeRule(spelling), pending?.decide ?? text);
    }
  }

  /** Takes over what is still undecided in an earlier writing of the same tag. */
  adopt(earlier: OpenTag): void {
    for (const [rule, text] of earlier.#attributes.values())
      if (typeof text === 'function') this.#store(rule, text);
  }

  names(): string[] {
    return [...this.#attributes.values()]
      .map(([rule]) => rule.name)
      .filter((name) => this.has(name));
  }

  get(name: string): Written {
    const text = this.#attributes.get(this.#isXml ? name : name.toLowerCase())?.[1];
    return typeof text === 'function' ? text((other) => this.get(other)) : text;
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
    const add = name[0] === '+';
    const changesPart = add || name[0] === '-';
    const rule = attributeRule(changesPart ? name.slice(1) : name);
    if (this.#isXml) requireXmlName(rule);
    const whole = changesPart ? this.#changed(rule, value, add) : value;
    const text = resolveAttribute(rule, whole, localName(this.name));
    const added = leastSize(rule, text) - leastSize(rule, this.get(rule.name));
    grow(added);
    this.growth += added;
    this.#store(rule, text);
  }

  write(): void {
    this.#isSent = true;
    writeVerbatim(`<${this.name}`);
    for (const [rule, text] of this.#attributes.values())
      writeAttribute(rule, typeof text === 'function' ? this.get(rule.name) : text);
  }

  #listSyntax(rule: AttributeRule): ListSyntax | undefined {
    return rule.listSyntax?.(localName(this.name), (other) => this.get(other));
  }

  /** The attribute's whole value, once `change` is added or removed. */
  #changed(rule: AttributeRule, change: unknown, add: boolean): unknown {
    const current = this.text(rule.name);
    const text = current ?? '';
    const syntax = this.#listSyntax(rule);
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

  #store(rule: AttributeRule, text: Written | Undecided): void {
    const key = this.#isXml ? rule.name : rule.key;
    if (text === undefined) this.#attributes.delete(key);
    else this.#attributes.set(key, [rule, text]);
  }
}

/** The tag at an offset, of an element that is still open. */
export function tagAt(start: number): OpenTag {
  let tag = editAt(start) as OpenTag | undefined;
  if (!tag) {
    tag = new OpenTag(start);
    addEdit(tag);
  }
  return tag;
}

/** The open tag of the enclosing element, if there is one. */
export function enclosingTag(): OpenTag | undefined {
  return out.open < 0 ? (out.scope.sentTag as OpenTag | undefined) : tagAt(out.open);
}

/** Says where the next byte goes, for an error message. */
export function describePlace(): string {
  const tag = enclosingTag();
  return tag ? `in <${tag.name}>` : 'at the top level';
}

/** The offset at which some content will start, made safe from `attr` lengthening the tag before it. */
export function contentOffset(): number {
  if (out.open >= 0) enclosingTag();
  return offset();
}
