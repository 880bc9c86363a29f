// Most calls of `attr` come before any content and name a new attribute. Those need no edit.

import { type AttributeRule, bitOfName } from '../attributes/attribute-rules.ts';
import { guardAddress, startsSafely } from '../attributes/url-guard.ts';
import { out, XML } from '../state.ts';
import { isEdited } from '../tape/edits.ts';
import { ATTRIBUTE } from '../tape/escape.ts';
import { Site } from '../tape/site.ts';
import { amendLast, entries } from '../tape/tape.ts';
import { type Element, elementNamed } from './elements.ts';

/** What a site holds of the tag that it ends in, or with. */
interface TagPart {
  /** Present if the tag starts in it. */
  readonly element: Element | undefined;
  /** Has the bit of each word that may be an attribute's name. */
  readonly names: number;
  /** Present if it ends with the `>` of an open tag: the site without that. */
  readonly unended: Site | undefined;
  /** If that has no value: by attribute, a site that holds both. */
  readonly joined: Map<AttributeRule, Site>;
}

const LONGEST_WALK = 32;
const MOST_JOINED = 8;

function tagPartOf(site: Site): TagPart {
  const { markup } = site;
  const [first = '', ...words] = markup.slice(Math.max(markup.lastIndexOf('<'), 0)).split(/[ =>]/);
  const isEndTag = first.startsWith('</');
  return {
    element: first[0] === '<' && !isEndTag ? elementNamed(first.slice(1)) : undefined,
    names: words.reduce((bits, word) => bits | bitOfName(word.toLowerCase()), 0),
    unended: markup.endsWith('>') && !isEndTag ? site.cut(0, markup.length - 1) : undefined,
    joined: new Map(),
  };
}

function partAt(at: number): TagPart {
  const site = entries[at] as Site;
  site.tagPart ??= tagPartOf(site);
  return site.tagPart as TagPart;
}

function needsNoGuard(rule: AttributeRule, value: unknown): value is string | number {
  if (typeof value !== 'string') return typeof value === 'number' && rule.isPlain;
  return rule.isPlain || (rule.guard === guardAddress && !rule.isCode && startsSafely(value));
}

function joinedSite({ joined }: TagPart, unended: Site, rule: AttributeRule): Site | undefined {
  const known = joined.get(rule);
  if (known || joined.size === MOST_JOINED) return known;
  const site = new Site(`${unended.markup} ${rule.name}="`, '">', ATTRIBUTE);
  joined.set(rule, site);
  return site;
}

export function endsWithOpenTag(): boolean {
  return out.pinned < out.end && !(out.mode & XML) && !!partAt(out.end - 2).unended;
}

/** Adds an attribute to the tag with which the tape ends. False if it may not, or is not sure. */
export function appendAttribute(rule: AttributeRule, value: unknown): boolean {
  if (!endsWithOpenTag() || !needsNoGuard(rule, value)) return false;
  const { end, mode } = out;
  const last = partAt(end - 2);
  const unended = last.unended as Site;
  const first = Math.max(out.floor, end - LONGEST_WALK);
  for (let at = end - 2; at >= first; at -= 2) {
    const { element, names } = partAt(at);
    if (names & rule.bit) return false;
    if (!element) continue;
    if (mode & element.unusualModes || element.checksContent || isEdited(at)) return false;
    const joined = unended.slot < 0 && joinedSite(last, unended, rule);
    amendLast(joined ? undefined : unended, joined || rule.lastSite, value);
    return true;
  }
  return false;
}
