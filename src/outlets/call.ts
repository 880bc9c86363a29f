// A call whose effect depends on the rest of the page, as the cache sees it.
import { CONTROLLED, INDENT } from '../core/state.ts';
import type { CallSite } from '../stream/holes.ts';
import type { Recorder } from '../stream/recorder.ts';

export interface Call {
  readonly kind: 'into' | 'once';
  /** An outlet's name, or the key of a `once`. */
  readonly name: string;
  readonly content: unknown;
  readonly key?: string | undefined;
  readonly orHere?: boolean | undefined;
  readonly replace?: boolean | undefined;
}

export interface CallRecorder extends Recorder {
  /** Stands between a call and its being made. */
  noteCall(call: Call, make: (call: Call) => void): void;
}

/** Content prints the same in two modes that have the same key. */
export function printingKey(mode: number): number {
  return mode & ~(INDENT | CONTROLLED);
}

interface Outlets {
  make(call: Call): void;
  /** Where an outlet of this name stands, for the page of `site`. */
  siteOf(name: string, site: CallSite): CallSite | undefined;
}

/** Set by the first call, so that a bundle with a cache and no outlets does without their code. */
export const loaded: { outlets?: Outlets } = {};
