import { writeContent } from '../core/elements/content.ts';
import { limitOption, requireKeys } from '../core/elements/options.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { CONTROLLED, out, WATCHED } from '../core/state.ts';
import type { Content } from '../core/types.ts';
import { scalarText } from '../core/values.ts';
import { isFinished, NOTHING, openPage, placeHole, printKeeping } from '../stream/holes.ts';
import { RECORDER } from '../stream/recorder.ts';
import { type CacheEntry, isUsable, type Step, writeSteps } from './entry.ts';
import { NonceFinder } from './nonce.ts';
import { Recording } from './recording.ts';
import { keyEnding, keyPrefix, watchUnheardReads } from './scope.ts';
import { stepsOf } from './snapshot.ts';
import { BoundedStore, type CacheStore } from './store.ts';

export interface CacheOptions {
  /** Milliseconds for which an entry is served. Default: until the store drops it. */
  readonly ttl?: number | undefined;
  /** Default: one store of 16 MiB for the whole process. */
  readonly store?: CacheStore | undefined;
}

type KeyPart = string | number | bigint | boolean | { toJSON(): string } | null | undefined;

const OPTIONS = ['ttl', 'store'];

/** What a missing value leaves in a key, which would then be the same for all. */
const MISSING = /undefined|NaN|Invalid Date|\[object \w+]/;

/** What the objects of a step take in memory. */
const STEP_SIZE = 64;

let sharedStore: CacheStore | undefined;

function partText(part: unknown): string {
  if (part == null || typeof part === 'boolean') return `${part}`;
  return JSON.stringify(
    scalarText(part) ??
      fail('INVALID_OPTION', `A cache key is made of strings and numbers, not ${describe(part)}.`),
  );
}

function entryOf(steps: readonly Step[], ttl: number): CacheEntry {
  // A copy, since a name that was cut from a long string would keep all of that alive.
  const json = JSON.stringify(steps);
  const objects = json.split('"mode":').length + steps.length;
  return {
    size: json.length * (/[^\0-\xff]/.test(json) ? 2 : 1) + STEP_SIZE * objects,
    expires: Number.isFinite(ttl) ? Date.now() + ttl : null,
    steps: JSON.parse(json),
  };
}

function find(store: CacheStore, key: string): CacheEntry | undefined {
  const entry = store.get(key) as CacheEntry | undefined;
  if (!entry?.contexts) return entry;
  const ending = keyEnding(entry.contexts, out.scope);
  for (const id of entry.contexts) RECORDER.get()?.noteContext(id);
  return ending ? (store.get(key + ending) as CacheEntry | undefined) : undefined;
}

function keep(store: CacheStore, key: string, entry: CacheEntry, recording: Recording): void {
  // What it reads may depend on what it has read.
  const earlier = (store.get(key) as CacheEntry | undefined)?.contexts ?? [];
  const contexts = [...new Set([...earlier, ...recording.contexts])];
  const ending = contexts.length ? keyEnding(contexts, recording.scope) : '';
  if (ending) store.set(key, { ...entryOf([], Number.POSITIVE_INFINITY), contexts } as CacheEntry);
  if (ending !== undefined) store.set(key + ending, entry);
}

/** Runs the block, and stores what it printed once all of that is known. */
function record(content: unknown, store: CacheStore, key: string, ttl: number): void {
  const { nonce } = out.scope.render;
  const finder = nonce === undefined ? undefined : new NonceFinder(nonce, out.mode);
  const recording = new Recording();
  const hasReadRequest = watchUnheardReads(recording.request);
  const parts = printKeeping(RECORDER.set(recording), content);
  const save = (): boolean => {
    let steps: Step[];
    try {
      steps = stepsOf(parts, finder);
    } catch {
      return false;
    }
    if (!recording.isRefused && !hasReadRequest()) keep(store, key, entryOf(steps, ttl), recording);
    return true;
  };
  if (isFinished(parts)) return void save();
  // Most blocks are whole when the reader leaves them, and a long stream need not keep those to its end.
  const page = openPage();
  let isRead = false;
  const read = (): typeof NOTHING => {
    if (!isRead && !save()) page.atEnd(save);
    isRead = true;
    return NOTHING;
  };
  placeHole({ isQuiet: true, finished: NOTHING, read });
}

/** Prints `content`, or the HTML that it gave before under this key. The key must name the variables it reads. */
export function cached(
  key: KeyPart | readonly KeyPart[],
  content: Content,
  options?: CacheOptions,
): Printed {
  requireRender('cached()');
  requireKeys('cached()', options, OPTIONS);
  const ttl = limitOption('ttl', options?.ttl, Number.POSITIVE_INFINITY);
  if (key == null) fail('INVALID_OPTION', `cached() needs a key, not ${key}.`);
  const text = Array.isArray(key) ? Array.from(key, partText).join() : partText(key);
  const { search, render } = out.scope;
  // One of several fragments may stand inside another, and has to be seen there.
  const isSearched = search || (render.search?.names.length ?? 0) > 1;
  // What a form was filled with belongs to one visitor, and an audit has to see every tag.
  if (isSearched || out.mode & (CONTROLLED | WATCHED) || MISSING.test(text)) {
    writeContent(content);
    return PRINTED;
  }
  sharedStore ??= new BoundedStore();
  const store = options?.store ?? sharedStore;
  const fullKey = keyPrefix() + text;
  const entry = find(store, fullKey);
  if (isUsable(entry)) writeSteps(entry.steps);
  else record(content, store, fullKey, ttl);
  return PRINTED;
}
