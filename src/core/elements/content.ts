import { liveAttributes } from '../attributes/live-attributes.ts';
import { describePlace, enclosingTag } from '../attributes/open-tag.ts';
import { describe, fail, failTooDeep } from '../errors.ts';
import { Markup, PRINTED, Trusted } from '../markup.ts';
import { PEER_ADVICE } from '../other-copy.ts';
import { out, SCRIPT, STYLE, XML } from '../state.ts';
import { TEXT, VERBATIM, XML_TEXT } from '../tape/escape.ts';
import { requirePortable } from '../tape/portable.ts';
import { LOOSE, type Site } from '../tape/site.ts';
import { printedSize, put, writeEscaped, writeVerbatim } from '../tape/tape.ts';
import type { Block, LiveAttributes } from '../types.ts';
import { isNothing, scalarText } from '../values.ts';
import { isElement } from './jsx-mark.ts';
import { isPromised, requireNothingLost } from './leftovers.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const printed = PRINTED;
const LOOSE_TEXT = LOOSE[TEXT] as Site;
const UNUSUAL_TEXT = XML | SCRIPT | STYLE;

/** Blocks that each return the next use no stack, so only a count can stop them. */
const LONGEST_CHAIN = 100_000;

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
    else if (content !== '') put(LOOSE_TEXT, content, content.length);
  } else if (typeof content === 'function') {
    runBlock(content as Block);
  } else if (typeof content === 'number' && !(state.mode & UNUSUAL_TEXT)) {
    put(LOOSE_TEXT, content, 1);
  } else if (Array.isArray(content) && !isPromised(content)) {
    for (let index = 0; index < content.length; index++) writeContent(content[index]);
  } else if (!isNothing(content)) {
    writeObject(content, false);
  }
}

function runBlock(first: Block): void {
  const start = printedSize();
  let result: unknown = first;
  let count = 0;
  do {
    if (++count > LONGEST_CHAIN) failTooDeep();
    // A function's length is slow to read.
    const tag = !isElement(result) && (result as Block).length ? enclosingTag() : undefined;
    result = (result as Block)((tag && liveAttributes(tag)) as LiveAttributes);
  } while (typeof result === 'function' && printedSize() === start);
  if (result !== undefined && result !== printed) writeResult(result, start);
}

/** Calls a template, which prints or returns as a block does. */
export function writeCall(
  template: (...args: unknown[]) => unknown,
  owner: object,
  args: unknown[],
): void {
  const start = printedSize();
  writeResult(template.apply(owner, args), start);
}

/** Handles what a block or template returned, given the `printedSize` when it began. */
export function writeResult(result: unknown, start: number): void {
  if (result === undefined || result === PRINTED) return;
  if (typeof result !== 'string' && isPromised(result)) {
    fail(
      'ASYNC_BLOCK',
      `A block or template ${describePlace()} is async. Blocks are synchronous: use defer(promise, (value) => …).`,
    );
  }
  if (printedSize() !== start) requireNothingLost(result);
  else if (typeof result === 'object' && result) writeObject(result, true);
  else writeContent(result);
}

function writeObject(content: NonNullable<unknown>, wasReturned: boolean): void {
  if (content instanceof Markup) {
    if (out.mode & SCRIPT && !(content instanceof Trusted)) failUntrustedScript();
    requirePortable(content, out.mode);
    writeVerbatim(String(content));
  } else if (
    typeof content === 'object' &&
    Symbol.iterator in content &&
    !isPromised(content) &&
    !ArrayBuffer.isView(content)
  ) {
    // A list that a block returned may be lazy, and call tags as it is read.
    for (const item of content as Iterable<unknown>)
      if (item !== PRINTED || !wasReturned) writeContent(item);
  } else {
    writeContent(scalarText(content) ?? failContent(content));
  }
}

function failContent(content: unknown): never {
  if (/^an instance of (?:Markup|Captured|Trusted|Printed)$/.test(describe(content)))
    fail('INVALID_CONTENT', `Cannot print what another copy of Caribou made. ${PEER_ADVICE}`);
  const fix = isPromised(content)
    ? 'Use defer(promise, (value) => …).'
    : Symbol.asyncIterator in Object(content)
      ? 'Use each(items, (item) => …).'
      : "Pass text, a number or a block, such as a template's block(). Attributes go first in a tag.";
  return fail('INVALID_CONTENT', `Cannot print ${describe(content)} ${describePlace()}. ${fix}`);
}
