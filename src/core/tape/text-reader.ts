// Reads the tape in JavaScript: XML, text that features keep, and every page on a host that has no WebAssembly.
import { escaped } from './escape.ts';
import type { Site } from './site.ts';
import type { Run } from './tape.ts';

export function textOf(runs: readonly Run[]): string {
  let text = '';
  for (const { entries, start, end } of runs) {
    for (let at = start; at < end; at += 2) {
      const { before, after, rule } = entries[at] as Site;
      const value = entries[at + 1];
      text += before;
      if (value !== '') text += typeof value === 'string' ? escaped(value, rule) : value;
      text += after;
    }
  }
  return text;
}

/** The first character that some entries print, before it is escaped. */
export function firstCharacter({ entries, start, end }: Run): string | undefined {
  for (let at = start; at < end; at += 2) {
    const { before, after } = entries[at] as Site;
    const text = before || `${entries[at + 1]}` || after;
    if (text) return text[0];
  }
  return undefined;
}
