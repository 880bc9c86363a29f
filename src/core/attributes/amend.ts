// `attr` mostly comes before any content, when the open tag is still the last thing written. An
// attribute or a token is then added where the tag stands, and no edit is left to apply.
import { cacheByName, localName } from '../names.ts';
import { moveLastTo, moveTo, offset, scratch } from '../output/buffer.ts';
import { isEdited, rewind } from '../output/edits.ts';
import { ATTRIBUTE, escapeAt } from '../output/escape.ts';
import { byteAt } from '../output/fixed.ts';
import { FULL, LONGEST_AMENDED } from '../output/limits.ts';
import { INDENT, out, XML } from '../state.ts';
import { type AttributeRule, attributeRule } from './attribute-rules.ts';
import { attributeAt } from './attributes.ts';
import { changeDeclarations } from './declarations.ts';
import { endOfTag, readTag } from './read-tag.ts';
import { joinTokens } from './tokens.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const bytes = scratch;
const [SPACE, QUOTE, EQUALS, GREATER_THAN] = [32, 34, 61, 62];
const [ABSENT, UNCLEAR] = [-1, -2];
/** Escaped, this many characters are within the limit. */
const LONGEST_TOKENS = LONGEST_AMENDED >> 3;

/** The rule for `name` or `+name`; null for a change that is left to `OpenTag`. */
const changeNamed = /* @__PURE__ */ cacheByName((name) => {
  const isAdding = name[0] === '+';
  const own = isAdding ? name.slice(1) : name;
  return /^[a-z][a-z\d:.-]*$/.test(own) ? { rule: attributeRule(own), isAdding } : null;
});

/** Whether the enclosing element holds nothing yet. A change in place moves the end of its open tag. */
export function isEnclosingEmpty(): boolean {
  const { open, pos } = state;
  return (
    open >= 0 && (pos === 0 || bytes[pos - 1] === GREATER_THAN) && endOfTag(open) + 1 === offset()
  );
}

/** The position of an attribute's value in the tag from `from` to `end`, if that is all one tag. */
function findValue(from: number, end: number, name: string): number {
  let found = ABSENT;
  for (let at = from; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) at = skipValue(at + 1, end);
    else if (byte === GREATER_THAN) return UNCLEAR;
    if (byte !== SPACE) continue;
    let length = 0;
    let isExact = true;
    for (; length < name.length; length++) {
      const difference = (bytes[at + 1 + length] as number) ^ name.charCodeAt(length);
      if (difference & ~32) break;
      if (difference) isExact = false;
    }
    const next = bytes[at + 1 + length];
    if (length < name.length || (next !== EQUALS && next !== SPACE && next !== GREATER_THAN))
      continue;
    if (!isExact || next !== EQUALS || found !== ABSENT) return UNCLEAR;
    found = at + length + 3;
  }
  return found;
}

function skipValue(from: number, end: number): number {
  let at = from;
  while (at < end && bytes[at] !== QUOTE) at++;
  return at;
}

const hashes = /* @__PURE__ */ new Int32Array(32);

/** Adds tokens to the `count` in `hashes`. Gives the new count, or -1 unless they are distinct and evenly spaced. */
function noteTokens(from: number, end: number, count: number): number {
  let total = count;
  for (let at = from, hash = 0; at <= end; at++) {
    const byte = at < end ? (bytes[at] as number) : SPACE;
    if (byte > SPACE) {
      hash = (Math.imul(hash, 31) + byte) | 0;
      continue;
    }
    if (byte < SPACE || hash === 0 || total === hashes.length) return -1;
    for (let index = 0; index < total; index++) if (hashes[index] === hash) return -1;
    hashes[total++] = hash;
    hash = 0;
  }
  return total;
}

function addTokens(rule: AttributeRule, value: number, tokens: string): boolean {
  const { pos } = state;
  if (tokens.length > LONGEST_TOKENS) return false;
  const end = escapeAt(byteAt(pos, SPACE), tokens, ATTRIBUTE);
  const valueEnd = value === ABSENT ? value : skipValue(value, pos);
  const count = value === ABSENT ? 0 : noteTokens(value, valueEnd, 0);
  if (count < 0 || noteTokens(pos + 1, end, count) < 0) return false;
  if (value === ABSENT) return append(rule, tokens);
  moveTo(end);
  moveLastTo(valueEnd, end - pos);
  return true;
}

/** Adds an attribute that the tag, which is the last thing written, does not have. */
function append(rule: AttributeRule, value: unknown, local = ''): boolean {
  const end = offset() - 1;
  try {
    moveTo(attributeAt(state.pos - 1, rule, value, local));
  } catch (error) {
    rewind(end);
    throw error;
  } finally {
    moveTo(byteAt(state.pos, GREATER_THAN));
  }
  return true;
}

/** Whether the enclosing tag could be changed in place, if it is the last thing written. */
function isAmendable(): boolean {
  const { open, base, pos, mode } = state;
  // Indentation keeps offsets that a longer tag would make wrong.
  return open >= base && pos < FULL && !(mode & (XML | INDENT)) && !isEdited(open);
}

/** Does `attr(name, value)` in place if it can, and says whether it did. */
export function amendTag(name: string, value: unknown): boolean {
  const from = state.open - state.base;
  const end = state.pos - 1;
  if (!isAmendable() || bytes[end] !== GREATER_THAN || end - from > LONGEST_AMENDED) return false;
  const change = changeNamed(name);
  const found = change ? findValue(from, end, change.rule.name) : UNCLEAR;
  if (!change || found === UNCLEAR) return false;
  const { rule, isAdding } = change;
  if (!isAdding) {
    const needsElement = !rule.isPlain || value instanceof Date;
    return (
      found === ABSENT &&
      append(rule, value, needsElement ? localName(readTag(state.open).name) : '')
    );
  }
  if (rule.name === 'style')
    return found === ABSENT && append(rule, changeDeclarations('', value, true) || null);
  const isTokens = rule.isPlain && (typeof value === 'string' || Array.isArray(value));
  return isTokens && addTokens(rule, found, joinTokens(value, rule.name));
}
