// The three functions, which check their arguments.
import { isFromMap } from '../core/elements/arguments.ts';
import { failOption, requireKeys } from '../core/elements/options.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { failTagAsValue, PRINTED, type Printed } from '../core/markup.ts';
import { out } from '../core/state.ts';
import type { BlockResult, Content } from '../core/types.ts';
import { likeTags } from '../stream/callback.ts';
import { openSession } from '../stream/finisher.ts';
import { calls, type Repeater } from './call.ts';
import { OutletGroups } from './group.ts';
import { give } from './into.ts';
import { printOnce } from './once.ts';
import { WrappedOutlet, Wrapper } from './wrapper.ts';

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

const repeater: Repeater = {
  repeat(kind, name, content, options) {
    if (kind === 'once') return printOnce(name, content);
    if (kind === 'into') return give(name, content, options);
    if (!out.scope.mayLeaveHoles) {
      fail(
        'CANNOT_WAIT',
        `The outlet "${name}" is filled once the page is printed, which capture() and a wait's fallback cannot wait for. Print it outside them.`,
      );
    }
    return kind === 'outlet'
      ? new WrappedOutlet(name, content)
      : new Wrapper(name, content, options);
  },
  holdOutlets(section) {
    openSession()
      .own(OutletGroups)
      .holds.push(() => section.whole);
  },
};

function requireCall(caller: string, name: unknown, content: unknown): void {
  requireRender(caller);
  if (typeof name !== 'string')
    fail('INVALID_NAME', `${caller} takes a name first, not ${describe(name)}.`);
  if (content === PRINTED) failTagAsValue();
  calls.repeater = repeater;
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

/** Content may be printed more than once, and an iterator can be read only once. */
function repeatable(content: unknown): unknown {
  const items = content as IterableIterator<unknown> | null | undefined;
  if (typeof items !== 'object' || typeof items?.next !== 'function') return content;
  if (!(Symbol.iterator in items)) return content;
  let read: unknown[] | undefined;
  return () => {
    read ??= [...items];
    return read;
  };
}

/** Prints what `into` gives this name anywhere in the render, in page order, or else `fallback`. */
export function outlet(name: string, fallback?: Content, options?: OutletOptions): Printed {
  requireCall('outlet()', name, fallback);
  if (options && isFromMap([name, fallback, options])) return outlet(name);
  requireKeys('outlet()', options, ['around']);
  const around = options?.around;
  const content = repeatable(fallback) as Content;
  if (around === undefined) {
    repeater.repeat('outlet', name, content, {});
  } else {
    if (typeof around !== 'function') failOption('around', 'a function', around);
    const wrapper = (): BlockResult => around(() => outlet(name, content));
    repeater.repeat('around', name, wrapper, { hasFallback: fallback != null });
  }
  return PRINTED;
}

likeTags.add(outlet);

/** Gives content to the outlet of this name. A block runs after the code around this call has. */
export function into(name: string, content: Content, options?: IntoOptions): Printed {
  requireCall('into()', name, content);
  requireKeys('into()', options, INTO_OPTIONS);
  repeater.repeat('into', name, repeatable(content), {
    key: options?.key === undefined ? undefined : keyText('into()', options.key),
    orHere: switchOption('orHere', options?.orHere),
    replace: switchOption('replace', options?.replace),
  });
  return PRINTED;
}

/** Prints `content` at the first call with this `key` in the page. */
export function once(key: string | number, content: Content): Printed {
  requireCall('once()', '', content);
  printOnce(keyText('once()', key), repeatable(content));
  return PRINTED;
}
