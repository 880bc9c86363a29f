// Out-of-order streaming: a fallback goes in place, and its content follows whenever it is ready.

import { renderTag } from '../core/elements/custom-tags.ts';
import { render } from '../core/elements/render.ts';
import { fail } from '../core/errors.ts';
import { trusted } from '../core/markup.ts';
import { CAUTIOUS, FOREIGN, INERT, MATH, TEXT_ONLY, XML } from '../core/state.ts';
import { unescapeOwn } from '../core/tape/escape.ts';
import { type Run, runOf } from '../core/tape/tape.ts';
import { textOf } from '../core/tape/text-reader.ts';
import { Lane, Latch } from './lane.ts';
import type { Page } from './page.ts';
import { documentTagIn, PAGE_START } from './parser-state.ts';
import { type Hole, sizeOf } from './parts.ts';
import { Reader } from './reader.ts';
import { MARK_FUNCTION, SWAP_FUNCTION } from './swap-script.ts';

const UNREACHABLE = XML | TEXT_ONLY | INERT;
const PLAIN_TEXT = /^(?:[^<&\r]|&(?:lt|gt|amp);){1,200}$/;

interface Swap {
  readonly id: number;
  /** The name of the element around it, where that changes how its content is parsed or placed. */
  readonly around: string;
  /** No element is around it, so its content may be a whole document. */
  readonly isAtTop: boolean;
  readonly reader: Reader;
  /** Opens once it is read to its end, and so is every swap above it and in it. */
  readonly done: Latch;
  readonly chunks: Run[];
  /** The swap whose content holds this one's fallback, and so has to be sent first. */
  readonly parent: Swap | undefined;
  /** Finished swaps whose parent this is, and which wait for it to be sent. */
  readonly followers: Swap[];
  held: number;
  isSent: boolean;
}

/** An element, since the parser that htmx 2 uses can drop comments. A template may stand anywhere. */
function marker(name: string): Run {
  return runOf(`<template data-caribou="${name}"></template>`);
}

/** Values as JavaScript, with commas between them. */
function literals(...values: (string | number | undefined)[]): string {
  return JSON.stringify(values).slice(1, -1).replaceAll('<', '\\x3c');
}

function contextOf(mode: number, parent: string): string {
  if (mode & FOREIGN) return mode & MATH ? 'math' : 'svg';
  return /^t(?:able|body|head|foot|r)$/.test(parent) ? parent : '';
}

/** In a template, a parser drops these tags and their attributes. */
function refuseDocument(content: readonly Run[]): void {
  const name = documentTagIn(textOf(content));
  if (!name) return;
  fail(
    'INVALID_CONTENT',
    `A stream cannot swap <${name}> in for a fallback. Move the defer() inside the body, or leave out its fallback.`,
  );
}

export class Swaps {
  readonly #page: Page;
  /** Random, so that nothing in the page, and no other stream, can pass for a marker. */
  readonly #prefix = `caribou-${Math.random().toString(36).slice(2, 10)}-`;
  /** Those that have something new to read. The rest are not looked at. */
  readonly #ready = new Set<Swap>();
  /** Read to their end, and waiting for a place where a script may stand. */
  readonly #finished: Swap[] = [];
  #unsent = 0;
  #count = 0;
  /** The holes whose fallbacks a parser would misplace. The reader meets each many times. */
  readonly #inOrder = new WeakSet<Hole>();
  /** Code to send before the first swap. */
  #prelude = SWAP_FUNCTION;

  constructor(page: Page) {
    this.#page = page;
  }

  get isDone(): boolean {
    return !this.#unsent;
  }

  detour(hole: Hole, from: Reader, parent?: Swap): Run[] | undefined {
    const mode = hole.site?.around.mode ?? UNREACHABLE;
    if (mode & UNREACHABLE || this.#inOrder.has(hole)) return undefined;
    const fallback = hole.fallback?.();
    if (!fallback) return undefined;
    const { state } = from;
    const html = textOf(fallback);
    if (!state.canHold(html)) {
      this.#inOrder.add(hole);
      return undefined;
    }
    // The page's fallbacks go out at once. Those in a swap are kept until it is whole.
    if (parent) {
      this.#page.hold(sizeOf(fallback));
      parent.held += sizeOf(fallback);
    }
    const id = this.#count++;
    const around = contextOf(mode, state.parent);
    const reader: Reader = new Reader(
      [hole],
      new Lane(this.#page, true, from.lane, () => this.#ready.add(swap)),
      (inner) => (inner === hole ? undefined : this.detour(inner, reader, swap)),
      state,
    );
    const swap: Swap = {
      id,
      around,
      isAtTop: !state.parent,
      reader,
      done: new Latch(),
      chunks: [],
      parent,
      followers: [],
      held: 0,
      isSent: false,
    };
    from.lane.swapsAbove = swap.done;
    this.#unsent++;
    this.#ready.add(swap);
    const name = this.#prefix + id;
    if (!id && state === PAGE_START && PLAIN_TEXT.test(html)) {
      // Nothing has been sent, so an element here would be parsed into an implied head.
      const text = unescapeOwn(html);
      this.#prelude += `(${MARK_FUNCTION})("${name}",${literals(text)});`;
      const standIn = [runOf(`<!--${name}-->`), ...fallback, runOf(`<!--/${name}-->`)];
      return from.mayHold(text) ? [...standIn, marker(`${name}-anchor`)] : standIn;
    }
    return [marker(name), ...fallback, marker(`${name}-end`)];
  }

  /** Adds each finished swap to `chunks`, if a script may stand where `page` has stopped. */
  read(page: Reader, chunks: Run[]): void {
    const { blocker, isDone, isAtGuard } = page;
    if (isDone) page.lane.restOfPage.open();
    const mode = blocker?.site?.around.mode ?? UNREACHABLE;
    const mayInterrupt = isDone || (!isAtGuard && !(mode & (UNREACHABLE | CAUTIOUS)));
    for (const swap of this.#ready) {
      const { reader } = swap;
      // First, so that news which comes during the read brings it round again.
      this.#ready.delete(swap);
      // A latch that it once waited for may open after it has finished.
      if (reader.isDone) continue;
      // Reading adds to `held` too, for the fallbacks that it meets.
      const held = reader.readAll(swap.chunks);
      swap.held += held;
      if (!reader.isDone) continue;
      if (swap.isAtTop) refuseDocument(swap.chunks);
      this.#finished.push(swap);
      swap.done.openAfter(reader.lane.swapsAbove);
    }
    if (!mayInterrupt) return;
    const queue = this.#finished.splice(0).sort((a, b) => a.id - b.id);
    for (const swap of queue) {
      if (swap.parent && !swap.parent.isSent) {
        swap.parent.followers.push(swap);
        continue;
      }
      this.#send(swap, chunks);
      for (const follower of swap.followers.splice(0)) queue.push(follower);
    }
  }

  #send(swap: Swap, chunks: Run[]): void {
    // A template's content is parsed as HTML, unless this says otherwise.
    const wrapper = swap.around === 'svg' || swap.around === 'math' ? swap.around : '';
    const { nonce } = this.#page.render;
    const code = `${this.#prelude}$caribou(${literals(this.#prefix, swap.id, swap.around, nonce)})`;
    chunks.push(runOf(`<template>${wrapper && `<${wrapper}>`}`));
    for (const chunk of swap.chunks.splice(0)) chunks.push(chunk);
    chunks.push(
      runOf(`${wrapper && `</${wrapper}>`}</template>`),
      runOf(render(() => renderTag('script', trusted(code)), { nonce })),
    );
    this.#page.release(swap.held);
    this.#prelude = '';
    swap.isSent = true;
    this.#unsent--;
  }
}
