// The three functions, which check their arguments.
import { isFromMap } from '../core/elements/arguments.ts';
import { failOption, requireKeys } from '../core/elements/options.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { failTagAsValue, PRINTED, type Printed } from '../core/markup.ts';
import { out } from '../core/state.ts';
import type { BlockResult, Content } from '../core/types.ts';
import { likeTags } from '../stream/callback.ts';
import { openPage, printQuietly } from '../stream/holes.ts';
import { RECORDER } from '../stream/recorder.ts';
import { type Call, type CallRecorder, loaded } from './call.ts';
import { Groups } from './group.ts';
import { give } from './into.ts';
import { printOnce } from './once.ts';
import { Outlet } from './outlet.ts';
import { Wrapper } from './wrapper.ts';

export interface IntoOptions {
  /** Of several calls with this key for one outlet, the first in the page counts. */
  readonly key?: string | number | undefined;
  /** Print the content where `into` is called, if the outlet does not exist or is already sent. */
  readonly orHere?: boolean | undefined;
  /** Drop what calls above this one gave to the outlet; with a `key`, only what has that key. */
  readonly replace?: boolean | undefined;
}

export interface OutletOptions {
  /** Prints a wrapper, as in `(content) => aside(content)`, unless the outlet prints nothing. */
  readonly around?: ((content: () => Printed) => BlockResult) | undefined;
}

const INTO_OPTIONS = ['key', 'orHere', 'replace'];

/** What an item of an iterator takes in memory while it is kept. */
const ITEM_SIZE = 16;

function makeLive(call: Call): void {
  if (call.kind === 'into') give(call);
  else printOnce(call);
}

const outlets: typeof loaded.outlets & object = {
  make(call) {
    const recorder = RECORDER.get() as CallRecorder | undefined;
    if (!recorder && call.kind === 'into' && !call.orHere) give(call);
    // Whether it prints is not up to the block around it, whose result must not depend on that.
    else printQuietly(() => (recorder ? recorder.noteCall(call, makeLive) : makeLive(call)));
  },
  siteOf: (name, { page }) => page.own(Groups).get(name)?.site,
};

function requireCall(caller: string, name: unknown, content: unknown): void {
  requireRender(caller);
  if (typeof name !== 'string')
    fail('INVALID_NAME', `${caller} takes a name first, not ${describe(name)}.`);
  if (content === PRINTED) failTagAsValue();
  loaded.outlets = outlets;
}

function keyText(caller: string, key: unknown): string {
  if (typeof key === 'string' || typeof key === 'number') return `${key}`;
  return fail(
    'INVALID_OPTION',
    `The key of ${caller} is a string or a number, not ${describe(key)}.`,
  );
}

function switchOption(name: string, value: unknown): boolean {
  const isOn = value ?? false;
  return typeof isOn === 'boolean' ? isOn : failOption(name, 'true or false', isOn);
}

/** Content may be printed in several places, and an iterator can be read only once. */
function repeatable(content: unknown): unknown {
  const items = content as IterableIterator<unknown> | null | undefined;
  if (typeof items !== 'object' || typeof items?.next !== 'function') return content;
  if (!(Symbol.iterator in items)) return content;
  const read: unknown[] = [];
  return function* () {
    yield* read;
    for (const item of items) {
      openPage().hold(ITEM_SIZE);
      read.push(item);
      yield item;
    }
  };
}

/** Prints what `into` gives this name anywhere in the render, in page order, or else `fallback`. */
export function outlet(name: string, fallback?: Content, options?: OutletOptions): Printed {
  requireCall('outlet()', name, fallback);
  if (options && isFromMap([name, fallback, options])) return outlet(name);
  requireKeys('outlet()', options, ['around']);
  const around = options?.around;
  if (around !== undefined && typeof around !== 'function')
    failOption('around', 'a function', around);
  const content = repeatable(fallback);
  const place = (): Outlet => {
    requireHoles(name);
    return new Outlet(name, content);
  };
  requireHoles(name);
  if (around) new Wrapper(name, fallback != null).place(around, place);
  else place();
  return PRINTED;
}

function requireHoles(name: string): void {
  if (out.scope.mayLeaveHoles) return;
  fail(
    'CANNOT_WAIT',
    `The outlet "${name}" is filled once the page is printed, which capture() and a wait's fallback cannot wait for. Print it outside them.`,
  );
}

likeTags.add(outlet);

/** Gives content to the outlet of this name. A block runs after the code around this call has. */
export function into(name: string, content: Content, options?: IntoOptions): Printed {
  requireCall('into()', name, content);
  requireKeys('into()', options, INTO_OPTIONS);
  outlets.make({
    kind: 'into',
    name,
    content: repeatable(content),
    key: options?.key === undefined ? undefined : keyText('into()', options.key),
    orHere: switchOption('orHere', options?.orHere),
    replace: switchOption('replace', options?.replace),
  });
  return PRINTED;
}

/** Prints `content` at the first call with this `key` in the page. */
export function once(key: string | number, content: Content): Printed {
  requireCall('once()', '', content);
  outlets.make({ kind: 'once', name: keyText('once()', key), content: repeatable(content) });
  return PRINTED;
}
