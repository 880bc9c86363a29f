import { writeContent } from '../core/elements/content.ts';
import { limitOption, requireKeys } from '../core/elements/options.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import {
  CONTROLLED,
  enter,
  INDENT,
  leaveElement,
  out,
  surroundings,
  WATCHED,
} from '../core/state.ts';
import type { Content } from '../core/types.ts';
import { scalarText } from '../core/values.ts';
import { calls } from '../outlets/call.ts';
import { type CacheEntry, isFresh } from './entry.ts';
import { record } from './record.ts';
import { Hit, writeSteps } from './replay.ts';
import { BoundedStore, type CacheStore } from './store.ts';

export interface CacheOptions {
  /** Milliseconds for which an entry is served. Default: until the store drops it. */
  readonly ttl?: number | undefined;
  /** Default: one store of 16 MiB for the whole process. */
  readonly store?: CacheStore | undefined;
}

type KeyPart = string | number | bigint | boolean | Date | URL | null | undefined;

const OPTIONS = ['ttl', 'store'];

/** Anything that JSON might not write as it is. */
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

let sharedStore: CacheStore | undefined;
let reloads = 0;
let keyEnding = '';

/** For a reload: what the earlier code printed is not found again, in any store. */
export function outdateCache(): void {
  keyEnding = ` ${Date.now()}.${++reloads}`;
}

function partText(part: unknown): string {
  if (typeof part === 'number' || (typeof part === 'string' && !NEEDS_ESCAPE.test(part)))
    return `"${part}"`;
  if (part == null || typeof part === 'boolean') return `${part}`;
  const text =
    scalarText(part) ??
    fail('INVALID_OPTION', `A cache key is made of strings and numbers, not ${describe(part)}.`);
  return JSON.stringify(text);
}

function keyText(key: unknown): string {
  if (!Array.isArray(key)) return partText(key);
  let text = '';
  for (const part of key) text = text ? `${text},${partText(part)}` : partText(part);
  return text;
}

/** Prints apart from the enclosing element, since a change to that could not be made again. */
function printApart(print: () => void): void {
  const outer = surroundings();
  leaveElement();
  out.mode &= ~INDENT;
  try {
    print();
  } finally {
    enter(outer);
  }
}

/** Prints `content`, or the bytes it gave before under this key. The key must name all it depends on. */
export function cached(
  key: KeyPart | readonly KeyPart[],
  content: Content,
  options?: CacheOptions,
): Printed {
  requireRender('cached()');
  requireKeys('cached()', options, OPTIONS);
  const ttl = limitOption('ttl', options?.ttl, Number.POSITIVE_INFINITY);
  if (key == null) fail('INVALID_OPTION', `cached() needs a key, not ${key}.`);
  const { search, render } = out.scope;
  // The same content is escaped differently in XML, in SVG and in a style.
  const fullKey = `${out.mode & ~INDENT} ${keyText(key)}${keyEnding}`;
  // One of several fragments may stand inside another, and has to be seen there.
  const isSearched = search || (render.search?.names.length ?? 0) > 1;
  // What a form was filled with belongs to one visitor, and an audit has to see every tag.
  if (isSearched || out.mode & (CONTROLLED | WATCHED)) {
    writeContent(content);
    return PRINTED;
  }
  sharedStore ??= new BoundedStore();
  const store = options?.store ?? sharedStore;
  const entry = store.get(fullKey) as CacheEntry | undefined;
  const isHit = isFresh(entry);
  if (isHit && !entry.hasCalls) {
    writeSteps(entry, entry.steps);
    return PRINTED;
  }
  const runBlock = (): void =>
    record(content, (snapshot) => {
      const made = snapshot.entry(ttl);
      // Of many uses in one page, only the first prints what a `once` or a key guards.
      const kept = made.gaps ? (store.get(fullKey) as CacheEntry | undefined) : undefined;
      if (!isFresh(kept) || made.gaps <= kept.gaps) store.set(fullKey, made);
    });
  printApart(isHit && calls.repeater ? () => new Hit(entry, runBlock).print() : runBlock);
  return PRINTED;
}
