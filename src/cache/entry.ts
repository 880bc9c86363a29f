// What a store holds: data that JSON can carry, with nothing of the request that made it.

import { raw } from '../core/elements/print.ts';
import { writeScoped } from '../core/elements/scoped.ts';
import { fail } from '../core/errors.ts';
import { out } from '../core/state.ts';
import { type Call, loaded, printingKey } from '../outlets/call.ts';
import { writeNonce } from './nonce.ts';

/** A call of `into` or `once`, to be made again. */
export interface SavedCall extends Call {
  /** The mode at the call. */
  readonly mode: number;
  /** Text, which can be escaped for any place, or else finished HTML with its `printingKey`. */
  readonly content: string | { readonly mode: number; readonly steps: readonly Step[] } | null;
}

/** HTML, a call, or `null` for the nonce attribute. */
export type Step = string | SavedCall | null;

export interface CacheEntry {
  readonly size: number;
  /** `null` for never. */
  readonly expires: number | null;
  readonly steps: readonly Step[];
  /** In place of steps: the contexts whose values complete the key. */
  readonly contexts?: readonly number[];
}

export function isUsable(entry: CacheEntry | undefined): entry is CacheEntry {
  if (!entry || (entry.expires !== null && entry.expires <= Date.now())) return false;
  return !!loaded.outlets || entry.steps.every((step) => !step || typeof step === 'string');
}

export function writeSteps(steps: readonly Step[]): void {
  for (const step of steps) {
    if (typeof step === 'string') raw(step);
    else if (!step) writeNonce();
    else writeScoped(out.scope, () => loaded.outlets?.make(withContent(step)), step.mode);
  }
}

function withContent(saved: SavedCall): Call {
  const { name, content } = saved;
  if (!content || typeof content === 'string') return saved;
  const write = (): void => {
    if (printingKey(out.mode) === content.mode) writeSteps(content.steps);
    else if (!out.scope.search) failOtherPlace(name);
  };
  return { ...saved, content: write };
}

function failOtherPlace(name: string): never {
  return fail(
    'INVALID_CONTENT',
    `A cached block kept HTML for the outlet "${name}", which now stands in another kind of element, such as a script, a select or an svg. Give each place its own outlet, or add the difference to the key.`,
  );
}
