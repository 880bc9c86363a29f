// Finds the innermost open element by walking back along the tape. No stretch is walked twice.
import { out } from '../state.ts';
import type { Site } from './site.ts';
import { entries } from './tape.ts';

export interface OpenElement {
  /** The entry in which its tag starts, and the place in that site's markup. */
  readonly start: number;
  readonly from: number;
  /** How many elements inside it that site leaves open. */
  readonly inner: number;
  /** The latest offset at which it was found. */
  seen: number;
  /** Set once its tag has been asked for. */
  tag: unknown;
}

const NONE: OpenElement = { start: -2, from: 0, inner: 0, seen: 0, tag: undefined };

/** Those that were found, in that order. Some may have closed since. */
const found: OpenElement[] = [NONE];

export function innermostElement(): OpenElement | undefined {
  const { end } = out;
  let latest = found[found.length - 1] as OpenElement;
  let closed = 0;
  for (let at = end; ; ) {
    if (latest.seen < at) {
      at -= 2;
      const { closes, opens } = entries[at] as Site;
      if (opens.length > closed) {
        const from = opens[opens.length - 1 - closed] as number;
        const element = { start: at, from, inner: closed, seen: end, tag: undefined };
        found.push(element);
        return element;
      }
      closed += closes - opens.length;
    } else if (closed === 0 || latest === NONE) {
      latest.seen = end;
      return latest === NONE ? undefined : latest;
    } else {
      closed += latest.inner;
      at = latest.start + 2;
      found.pop();
      latest = found[found.length - 1] as OpenElement;
    }
  }
}

/** The entries from `start` on are gone. They closed no element that was open before them. */
export function forgetElementsFrom(start: number): void {
  let latest = found[found.length - 1] as OpenElement;
  for (; latest.start >= start; latest = found[found.length - 1] as OpenElement) found.pop();
  if (latest.seen > start) latest.seen = start;
}
