import { fail } from '../errors.ts';
import { losslessJson } from '../json.ts';
import { Markup, Trusted } from '../markup.ts';
import { cacheByName, failName, isAttributeName, isXmlName } from '../names.ts';
import { ANY, out, XML } from '../state.ts';
import { ATTRIBUTE, XML_ATTRIBUTE } from '../tape/escape.ts';
import { requirePortable } from '../tape/portable.ts';
import { Site } from '../tape/site.ts';
import { put, putMarkup } from '../tape/tape.ts';
import { isPlainObject, scalarText } from '../values.ts';
import { booleanValue, booleanWords } from './boolean-words.ts';
import { joinDeclarations } from './declarations.ts';
import { type EmptyForm, emptyFormFor } from './empty-forms.ts';
import { isHandlerInHtml, isHandlerInXml } from './handlers.ts';
import { inputDateText } from './input-dates.ts';
import { joinItems } from './separated-lists.ts';
import { conditionsFor, type ListSyntaxOn, listSyntaxFor } from './separators.ts';
import { failAttributeValue, joinTokens } from './tokens.ts';
import { type Guard, guardFor, type Siblings, UNSAFE_URL } from './url-guard.ts';

/** Everything that depends on an attribute's name, worked out once. */
export interface AttributeRule {
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  /** ` name="…"`, in HTML and in XML. */
  readonly site: Site;
  readonly xmlSite: Site;
  /** ` name="…">` */
  readonly lastSite: Site;
  /** Its `bitOfName`. */
  readonly bit: number;
  /** ` name` */
  readonly bare: Site;
  /** In lower case, and an ordinary key of an object, so that no other spelling can clash with it. */
  readonly isCanonical: boolean;
  readonly validInXml: boolean;
  /** Its value runs as code. */
  readonly isCode: boolean;
  /** Judges its value as a URL. */
  readonly guard: Guard | undefined;
  /** A string is written as it is: it is neither code nor a URL. */
  readonly isPlain: boolean;
  /** How it spells false and true, if it does. */
  readonly words: ReturnType<typeof booleanWords>;
  /** On every element, true is its bare name and false leaves it out. */
  readonly isSwitch: boolean;
  /** Present if, on some element, a list with no items is still written. */
  readonly emptyForm: EmptyForm | undefined;
  /** Present if, on some element, white space is not what separates its items. */
  readonly listSyntax: ListSyntaxOn | undefined;
}

/** One of thirty. Names with different bits are different. */
export function bitOfName(key: string): number {
  let hash = 0;
  for (let index = 0; index < key.length; index++) hash = (hash * 31 + key.charCodeAt(index)) % 997;
  return key ? 1 << (hash % 30) : 0;
}

export const attributeRule: (name: string) => AttributeRule = /* @__PURE__ */ cacheByName(
  (name) => {
    if (!isAttributeName(name)) failName(name, 'attribute');
    const key = name.toLowerCase();
    const isCode = key === 'srcdoc' || isHandlerInHtml(key);
    const guard = guardFor(key);
    const words = booleanWords(key);
    return {
      name,
      key,
      site: new Site(` ${name}="`, '"', ATTRIBUTE),
      xmlSite: new Site(` ${name}="`, '"', XML_ATTRIBUTE),
      lastSite: new Site(` ${name}="`, '">', ATTRIBUTE),
      bit: bitOfName(key),
      bare: new Site(` ${name}`),
      isCanonical: name === key && !/^\d|^__proto__$/.test(name),
      validInXml: isXmlName(name),
      isCode,
      guard,
      isPlain: !isCode && !guard,
      words,
      isSwitch: !words && key !== 'value',
      emptyForm: emptyFormFor(key),
      listSyntax: listSyntaxFor(key),
    };
  },
);

/** An attribute as it is written: its text, `true` for the bare name, `undefined` for nothing. */
export type Written = string | true | undefined;

/** Text that depends on the element's other attributes, which may come later or change. */
export type Undecided = (siblings: Siblings) => string | undefined;

export function requireXmlName(rule: AttributeRule): void {
  if (!rule.validInXml) failName(rule.name, 'XML attribute');
}

export function putAttribute(rule: AttributeRule, text: Written, isXml: boolean): void {
  if (text === undefined) return;
  if (isXml) requireXmlName(rule);
  const value = text === true ? rule.name : text;
  if (text === true && !isXml) putMarkup(rule.bare);
  else put(isXml ? rule.xmlSite : rule.site, value, value.length);
}

/** The one place where a value becomes attribute text. */
export function resolveAttribute(
  rule: AttributeRule,
  value: unknown,
  element: string,
): Written | Undecided {
  if (rule.isPlain && (typeof value === 'string' || typeof value === 'number')) return `${value}`;
  if (typeof value === 'boolean' && rule.key === 'value') {
    const word = booleanValue(value, element);
    if (word) return word;
  }
  if (value instanceof Date && element === 'input' && /^(?:value|min|max)$/.test(rule.key)) {
    const time = value.getTime();
    if (!Number.isNaN(time)) return (siblings) => inputDateText(time, siblings('type'));
  }
  const text = typeof value === 'string' ? value : attributeText(rule, value, element);
  if (text === undefined && Array.isArray(value)) return rule.emptyForm?.(element);
  if (Array.isArray(value) && conditionsFor(rule.key, element))
    return undecidedList(rule, value, element);
  if (rule.key === 'srcdoc') requirePortable(value, ANY);
  const isVouchedFor = value instanceof (rule.key === 'srcdoc' ? Markup : Trusted);
  return typeof text !== 'string' || isVouchedFor ? text : guardText(rule, text, element);
}

/** A list whose separator is known only with the whole tag, such as the `value` of an `input`. */
function undecidedList(rule: AttributeRule, list: unknown[], element: string): Undecided {
  // Read now, since the list may change before the tag is written.
  const copy = (item: unknown): unknown => {
    if (Array.isArray(item)) return item.map(copy);
    return isPlainObject(item) ? { ...item } : joinTokens(item, rule.name);
  };
  const items = copy(list);
  return (siblings) => {
    const text = guardText(rule, listText(rule, items, element, siblings), element);
    return typeof text === 'function' ? text(siblings) : text;
  };
}

const NO_SIBLINGS: Siblings = () => undefined;

function listText(rule: AttributeRule, list: unknown, element: string, siblings: Siblings): string {
  const syntax = rule.listSyntax?.(element, siblings);
  return syntax ? joinItems(syntax, list, rule.name) : joinTokens(list, rule.name);
}

/** The one place where the guards apply to text that nobody vouched for. */
function guardText(rule: AttributeRule, text: string, element: string): string | Undecided {
  if (rule.isCode && (!(out.mode & XML) || rule.key === 'srcdoc' || isHandlerInXml(rule.key)))
    failUntrusted(rule, element);
  const verdict = rule.guard?.(text, element);
  if (typeof verdict === 'function') return (siblings) => (verdict(siblings) ? UNSAFE_URL : text);
  return verdict ? UNSAFE_URL : text;
}

const TAKES_JSON = /^(?:data-|hx-(?:vals|headers)$)/;

function attributeText(rule: AttributeRule, value: unknown, element: string): Written {
  if (value == null) return undefined;
  if (typeof value === 'boolean') return rule.words ? rule.words[+value] : value || undefined;
  if (rule.key === 'style') {
    if (isPlainObject(value)) return joinDeclarations(value) || undefined;
  } else if (Array.isArray(value) || (rule.key === 'class' && isPlainObject(value))) {
    if (TAKES_JSON.test(rule.key) && [value].flat(Infinity).some(isPlainObject)) failRecords(rule);
    return listText(rule, value, element, NO_SIBLINGS) || undefined;
  } else if (isPlainObject(value) && TAKES_JSON.test(rule.key)) {
    return losslessJson(value, `the attribute ${rule.name}`);
  }
  return scalarText(value) ?? failAttributeValue(rule.name, value);
}

function failUntrusted(rule: AttributeRule, element: string): never {
  return fail(
    'UNTRUSTED_CODE',
    `${rule.name} on <${element}> runs as code. Wrap code you wrote in trusted(…), and pass data in a data-* attribute.`,
  );
}

/** Joined as a list, each object would leave only its keys. */
function failRecords({ name }: AttributeRule): never {
  return fail(
    'INVALID_ATTRIBUTE',
    `The attribute ${name} was given a list that holds an object. To write it as JSON, put the list in an object, as in { items }.`,
  );
}
