import { offset } from './buffer.ts';
import { describe, fail, failTooDeep } from './errors.ts';
import {
  escapeAt,
  numberAt,
  TEXT,
  VERBATIM,
  writeEscaped,
  writeVerbatim,
  XML_TEXT,
} from './escape.ts';
import { liveAttributes } from './live-attributes.ts';
import { Markup, PRINTED, Trusted } from './markup.ts';
import { describePlace, enclosingTag } from './open-tag.ts';
import { PEER_ADVICE } from './other-copy.ts';
import { out, SCRIPT, STYLE, XML } from './state.ts';
import type { Block, LiveAttributes } from './types.ts';
import { isNothing, scalarText } from './values.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const printed = PRINTED;
const TEXT_RULE = TEXT;
const UNUSUAL_TEXT = XML | SCRIPT | STYLE;

function failUntrustedScript(): never {
  return fail(
    'UNTRUSTED_CODE',
    'The content of <script> runs as code. Use javascript(code) or trusted(code) for code you wrote, and json(value) for data.',
  );
}

function writeUnusualText(text: string): void {
  const { mode } = state;
  if (!(mode & SCRIPT)) writeEscaped(text, mode & STYLE ? VERBATIM : XML_TEXT);
  else if (text) failUntrustedScript();
}

/** Prints any content. This is the only dispatch on its kinds. */
export function writeContent(content: unknown): void {
  if (typeof content === 'string') {
    if (state.mode & UNUSUAL_TEXT) writeUnusualText(content);
    else state.pos = escapeAt(state.pos, content, TEXT_RULE);
  } else if (typeof content === 'function') {
    runBlock(content as Block);
  } else if (typeof content === 'number' && !(state.mode & UNUSUAL_TEXT)) {
    state.pos = numberAt(state.pos, content);
  } else if (!isNothing(content)) {
    writeObject(content, false);
  }
}

function runBlock(block: Block): void {
  const start = state.base + state.pos;
  const tag = block.length ? enclosingTag() : undefined;
  const result = block((tag && liveAttributes(tag)) as LiveAttributes);
  if (result !== undefined && result !== printed) writeResult(result, start);
}

/** Handles what a block or template returned, given the offset at which it began. */
export function writeResult(result: unknown, start: number): void {
  if (result === undefined || result === PRINTED) return;
  if (holdsPromise(result) || typeof (result as PromiseLike<unknown> | null)?.then === 'function') {
    fail(
      'ASYNC_BLOCK',
      `A block or template ${describePlace()} is async. Blocks are synchronous: use defer(promise, (value) => …).`,
    );
  }
  if (offset() === start) {
    if (typeof result === 'function') nest(writeContent, result);
    else if (typeof result === 'object' && result) writeObject(result, true);
    else writeContent(result);
  } else if (isLost(result)) {
    fail(
      'TAG_AS_VALUE',
      "A block that printed also returned content, which would be lost. Pass that to print(), or wrap its tags: () => b('x').",
    );
  }
}

/** What is refused will often fail again, outside any render. That must not end the process. */
function holdsPromise(value: unknown): boolean {
  if (Array.isArray(value))
    return value[0] instanceof Promise && value.filter(holdsPromise).length > 0;
  if (value instanceof Promise) value.catch(() => {});
  return value instanceof Promise;
}

/** A value left over from a last statement may be dropped, but not a block, markup or the text in ['a', b('x')]. */
function isLost(result: unknown): boolean {
  if (!Array.isArray(result)) return typeof result === 'function' || result instanceof Markup;
  const isText = (item: unknown): boolean =>
    item !== PRINTED && item !== '' && !isNothing(item) && !Array.isArray(item);
  return result.some(result.includes(PRINTED) ? isText : (item) => typeof item === 'function');
}

/** Counts recursion that opens no element against the depth limit. */
export function nest<T>(write: (value: T) => void, value: T): void {
  if (out.nestingRoom === 0) failTooDeep();
  out.nestingRoom--;
  try {
    write(value);
  } finally {
    out.nestingRoom++;
  }
}

function writeItems(items: Iterable<unknown>): void {
  for (const item of items) writeContent(item);
}

/** A list that a block returned may be lazy, and call tags as it is read. */
function writeReturnedItems(items: Iterable<unknown>): void {
  for (const item of items) if (item !== PRINTED) writeContent(item);
}

function writeObject(content: NonNullable<unknown>, wasReturned: boolean): void {
  if (content instanceof Markup) {
    if (out.mode & SCRIPT && !(content instanceof Trusted)) failUntrustedScript();
    writeVerbatim(String(content));
  } else if (
    typeof content === 'object' &&
    Symbol.iterator in content &&
    !holdsPromise(content) &&
    !ArrayBuffer.isView(content)
  ) {
    nest(wasReturned ? writeReturnedItems : writeItems, content as Iterable<unknown>);
  } else {
    writeContent(scalarText(content) ?? failContent(content));
  }
}

function failContent(content: unknown): never {
  if (/^an instance of (?:Markup|Trusted|Printed)$/.test(describe(content)))
    fail('INVALID_CONTENT', `Cannot print what another copy of Caribou made. ${PEER_ADVICE}`);
  const fix = holdsPromise(content)
    ? 'Use defer(promise, (value) => …).'
    : Symbol.asyncIterator in Object(content)
      ? 'Use each(items, (item) => …).'
      : "Pass text, a number or a block, such as a template's block(). Attributes go first in a tag.";
  return fail('INVALID_CONTENT', `Cannot print ${describe(content)} ${describePlace()}. ${fix}`);
}
