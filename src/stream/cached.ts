import { attributeRule } from '../core/attributes/attribute-rules.ts';
import { writeAttribute } from '../core/attributes/attributes.ts';
import { writeContent } from '../core/elements/content.ts';
import { limitOption } from '../core/elements/options.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { encoder, offset, writeBytes } from '../core/output/buffer.ts';
import { rewind, takeText } from '../core/output/edits.ts';
import { writeVerbatim } from '../core/output/escape.ts';
import { AUDIT, enter, FILLING, INDENT, out, surroundings } from '../core/state.ts';
import type { Content } from '../core/types.ts';
import { scalarText } from '../core/values.ts';
import { BoundedStore, type CacheEntry, type CacheStore } from './cache-store.ts';
import { currentSession } from './place.ts';
import { writeScoped } from './scoped.ts';

export interface CacheOptions {
  /** Milliseconds for which an entry is served. Default: until the store drops it. */
  readonly ttl?: number | undefined;
  /** Default: one store of 16 MiB for the whole process. */
  readonly store?: CacheStore | undefined;
}

type KeyPart = string | number | bigint | boolean | Date | URL | null | undefined;

/** Anything that JSON might not write as it is. */
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

let sharedStore: CacheStore | undefined;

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

function writeNonce(): void {
  writeAttribute(attributeRule('nonce'), out.scope.nonce);
}

/** Undefined if the nonce stands somewhere that a later request's cannot be put. */
function piecesOf(html: string): string[] | undefined {
  const { nonce } = out.scope;
  if (nonce === undefined) return [html];
  const start = offset();
  writeNonce();
  const pieces = html.split(takeText(start));
  // A letter or two, as in a test, would be found in any text.
  return nonce.length > 3 && pieces.some((piece) => piece.includes(nonce)) ? undefined : pieces;
}

/** Prints content apart from its element, since a change to that element could not be replayed. */
function writeApart(content: unknown, finish: (html: string) => void): void {
  const outer = surroundings();
  const start = offset();
  out.open = -1;
  out.mode &= ~INDENT;
  try {
    writeScoped({ sentTag: undefined }, content);
  } catch (error) {
    rewind(start);
    throw error;
  } finally {
    enter(outer);
  }
  if (!out.scope.waits?.postpone(start, finish)) finish(takeText(start));
}

/** Prints `content`, or the bytes it gave before under this key. The key must name all it depends on. */
export function cached(
  key: KeyPart | readonly KeyPart[],
  content: Content,
  options: CacheOptions = {},
): Printed {
  requireRender('cached()');
  const ttl = limitOption('ttl', options.ttl, Number.POSITIVE_INFINITY);
  if (key == null) fail('INVALID_OPTION', `cached() needs a key, not ${key}.`);
  // The same content is escaped differently in XML, in SVG and in a style.
  const fullKey = `${out.mode & ~INDENT} ${out.scope.nonce !== undefined} ${keyText(key)}`;
  // What a form was filled with belongs to one visitor, and an audit has to see every tag.
  if (out.scope.search || out.mode & (FILLING | AUDIT)) {
    writeContent(content);
    return PRINTED;
  }
  sharedStore ??= new BoundedStore();
  const store = options.store ?? sharedStore;
  const entry = store.get(fullKey) as CacheEntry | undefined;
  if (entry && (entry.expires === Number.POSITIVE_INFINITY || entry.expires > Date.now())) {
    entry.pieces.forEach((piece, index) => {
      if (index) writeNonce();
      writeBytes(piece);
    });
    return PRINTED;
  }
  const errorsBefore = currentSession()?.handledErrors;
  writeApart(content, (html) => {
    // A passing failure must not be served again.
    const isSound = currentSession()?.handledErrors === errorsBefore;
    const pieces = (isSound ? piecesOf(html) : undefined)?.map((piece) => encoder.encode(piece));
    const size = pieces?.reduce((total, piece) => total + piece.length, 0) ?? 0;
    if (pieces) store.set(fullKey, { size, expires: Date.now() + ttl, pieces } as CacheEntry);
    writeVerbatim(html);
  });
  return PRINTED;
}
