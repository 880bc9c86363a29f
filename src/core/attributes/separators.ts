// The attributes whose items are separated by something other than white space.
import type { Siblings } from './url-guard.ts';

export interface ListSyntax {
  /** What is written between two items. Its first character is what separates them. */
  readonly separator: string;
  /** Finds the items, where they may hold the separator outside parentheses. */
  readonly item?: RegExp;
  /** An item is one word, so a list inside the list holds more items, and not the words of one. */
  readonly isFlat?: boolean;
  /** An item may come twice. */
  readonly repeats?: boolean;
  /** An item is this many numbers, however they are grouped. */
  readonly numbers?: number;
  /** An item is known by its first word. */
  readonly isNamed?: boolean;
  /** Text that can only continue the item before it. */
  readonly continuation?: RegExp;
  /** Text that the next must continue. */
  readonly unfinished?: RegExp;
}

/** The syntax on an element, given by its local name; undefined for white space. */
export type ListSyntaxOn = (element: string, siblings: Siblings) => ListSyntax | undefined;

const WORDS: ListSyntax = { separator: ', ', isFlat: true };
const NUMBERS: ListSyntax = { separator: ',', isFlat: true, repeats: true };
const IMAGES: ListSyntax = {
  separator: ', ',
  item: /[^\s,](?:\S*[^\s,])?(?:\s[^,]*)?/g,
  continuation: /^[\d.]+[wx](?:,|$)/,
};
const QUERIES: ListSyntax = {
  separator: ', ',
  continuation: /^(?:and|or)(?:\s|$)/i,
  unfinished: /(?:^|\s)(?:and|or|not|only)$/i,
};
const SIZES: ListSyntax = { ...QUERIES, unfinished: /(?:^|\s)(?:and|or|not)$|^\([^()]*\)$/i };
const DIRECTIVES: ListSyntax = { separator: '; ', isNamed: true, continuation: /^['*]|^\S*[:.]/ };
const STEPS: ListSyntax = { separator: '; ', repeats: true };
const SPLINES: ListSyntax = { ...STEPS, numbers: 4 };
const PHRASES: ListSyntax = { separator: ', ' };
const ADDRESSES: ListSyntax = { separator: ',', isFlat: true };
const ANIMATIONS = /^(?:set|discard|animate(?:color|motion|transform)?)$/;

/** A name, the elements on which it is such a list, and its syntax there. */
const LISTS: readonly (readonly [RegExp, RegExp, ListSyntax])[] = [
  [/^(?:accept|exportparts|systemlanguage)$/, /^/, WORDS],
  [/srcset$/, /^/, IMAGES],
  [/^coords$/, /^a(?:rea)?$/, NUMBERS],
  [/^sizes$/, /^(?:img|source)$/, SIZES],
  [/^imagesizes$/, /^link$/, SIZES],
  [/^media$/, /^(?:a|area|link|meta|source|style)$/, QUERIES],
  [/^(?:allow|csp)$/, /^(?:iframe|fencedframe)$/, DIRECTIVES],
  [/^(?:begin|end|values|keytimes|keypoints)$/, ANIMATIONS, STEPS],
  [/^keysplines$/, ANIMATIONS, SPLINES],
  [/^(?:font-family|cursor|mask)$/, /^[^-]*$/, PHRASES],
  [/^(?:rows|cols)$/, /^frameset$/, NUMBERS],
  [/^face$/, /^font$/, PHRASES],
];

/** Where another attribute decides: its name, its values, and the syntax that they give. */
type Condition = readonly [string, RegExp, ListSyntax];

const INPUT_VALUES: readonly Condition[] = [['type', /^email$/i, ADDRESSES]];
const META_CONTENTS: readonly Condition[] = [
  ['name', /^(?:keywords|viewport|robots|googlebot)$/i, PHRASES],
  ['http-equiv', /^content-security-policy$/i, DIRECTIVES],
  ['http-equiv', /^refresh$/i, STEPS],
];

/** Present if the element's other attributes decide how this one is separated. */
export function conditionsFor(key: string, element: string): readonly Condition[] | undefined {
  if (key === 'value' && element === 'input') return INPUT_VALUES;
  return key === 'content' && element === 'meta' ? META_CONTENTS : undefined;
}

/** `key` is a name in lower case. */
export function listSyntaxFor(key: string): ListSyntaxOn | undefined {
  if (key === 'value' || key === 'content') {
    return (element, siblings) =>
      conditionsFor(key, element)?.find(([name, values]) => values.test(`${siblings(name)}`))?.[2];
  }
  const list = LISTS.find(([names]) => names.test(key));
  return list && ((element) => (list[1].test(element) ? list[2] : undefined));
}
