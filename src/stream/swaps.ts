// Out-of-order streaming: a fallback goes in place, and its content follows whenever it is ready.
import { encoder } from '../core/buffer.ts';
import { renderTag } from '../core/custom-tags.ts';
import { trusted } from '../core/markup.ts';
import { renderBytes } from '../core/render.ts';
import { CAUTIOUS, FOREIGN, INERT, MATH, TEXT_ONLY, XML } from '../core/state.ts';
import type { Bytes, Hole } from './parts.ts';
import { Reader } from './reader.ts';
import type { Session } from './session.ts';
import { SWAP_FUNCTION } from './swap-script.ts';

const UNREACHABLE = XML | TEXT_ONLY | INERT;

interface Swap {
  readonly id: string;
  readonly mode: number;
  readonly reader: Reader;
  readonly chunks: Bytes[];
  /** The swap whose content holds this one's fallback, and so has to be sent first. */
  readonly parent: Swap | undefined;
  held: number;
  isSent: boolean;
}

function encode(html: string): Bytes {
  return encoder.encode(html) as Bytes;
}

export class Swaps {
  readonly #session: Session;
  readonly #nonce: string | undefined;
  /** Random, so that no comment in the page, and no other stream, can pass for a marker. */
  readonly #prefix = `caribou-${Math.random().toString(36).slice(2, 10)}-`;
  readonly #unsent = new Set<Swap>();
  #count = 0;
  #hasSentFunction = false;

  constructor(session: Session, nonce: string | undefined) {
    this.#session = session;
    this.#nonce = nonce;
  }

  get isDone(): boolean {
    return !this.#unsent.size;
  }

  detour(hole: Hole, parent?: Swap): Bytes[] | undefined {
    const fallback = hole.mode & UNREACHABLE ? undefined : hole.fallback?.();
    if (!fallback) return undefined;
    const id = this.#prefix + this.#count++;
    const reader = new Reader(this.#session, [hole], (inner) =>
      inner === hole ? undefined : this.detour(inner, swap),
    );
    const swap: Swap = { id, mode: hole.mode, reader, chunks: [], parent, held: 0, isSent: false };
    this.#unsent.add(swap);
    return [encode(`<!--${id}-->`), fallback, encode(`<!--/${id}-->`)];
  }

  /** Adds each finished swap to `chunks`, if a script may stand where `page` has stopped. */
  read(page: Reader, chunks: Bytes[]): void {
    const { blocker, isDone, isAtGuard } = page;
    const mayInterrupt =
      isDone || (!!blocker && !isAtGuard && !(blocker.mode & (UNREACHABLE | CAUTIOUS)));
    for (const swap of this.#unsent) {
      const { reader, parent } = swap;
      do swap.held += reader.read(swap.chunks);
      while (!reader.isDone && !reader.blocker);
      if (mayInterrupt && reader.isDone && (!parent || parent.isSent)) this.#send(swap, chunks);
    }
  }

  #send(swap: Swap, chunks: Bytes[]): void {
    // A template's content is parsed as HTML, unless this says otherwise.
    const wrapper = swap.mode & FOREIGN ? (swap.mode & MATH ? 'math' : 'svg') : '';
    const code = `${this.#hasSentFunction ? '' : SWAP_FUNCTION}$caribou("${swap.id}"${wrapper && ',1'})`;
    chunks.push(encode(`<template>${wrapper && `<${wrapper}>`}`));
    for (const chunk of swap.chunks.splice(0)) chunks.push(chunk);
    chunks.push(
      encode(`${wrapper && `</${wrapper}>`}</template>`),
      renderBytes(() => renderTag('script', trusted(code)), { nonce: this.#nonce }),
    );
    this.#session.release(swap.held);
    this.#hasSentFunction = true;
    swap.isSent = true;
    this.#unsent.delete(swap);
  }
}
