// Class lists and the paths of icons are long, and the same on every page, so their bytes are kept.
import { ATTRIBUTE, escapeAt, escapedValue } from './escape.ts';
import { type Fixed, fixed, fixedAt } from './fixed.ts';

const SHORTEST = 12;
const LONGEST = 4000;
const MOST_KEPT = 2000;
const ATTRIBUTE_RULE = ATTRIBUTE;

/** `null` for text that was seen once, and may never come again. */
const known = new Map<string, Fixed | null>();

/** As `escapeAt` for an attribute's value. */
export function repeatedAt(start: number, text: string): number {
  if (text.length < SHORTEST || text.length > LONGEST) return escapeAt(start, text, ATTRIBUTE_RULE);
  const bytes = known.get(text);
  if (bytes) return fixedAt(start, bytes);
  if (known.size >= MOST_KEPT) known.clear();
  known.set(text, bytes === null ? fixed(escapedValue(text)) : null);
  return escapeAt(start, text, ATTRIBUTE_RULE);
}
