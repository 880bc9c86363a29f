import { enclosingTag } from '../core/attributes/open-tag.ts';
import { type Effect, noteEffect } from '../core/elements/effects.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { ScopeKey } from '../core/scope-key.ts';
import { enter, out, type Scope, surroundings } from '../core/state.ts';
import type { BlockResult, Content } from '../core/types.ts';
import { CallSite } from './call-site.ts';
import { asCallback } from './callback.ts';
import type { Lane } from './lane.ts';
import { canWaitHere, currentPage, type Page } from './page.ts';
import { failCannotWait, type Hole, type Part, placeHole } from './parts.ts';

export interface ErrorOption {
  /** Printed in place of the content if the data fails. Without it, the render fails. */
  readonly error?:
    | ((cause: unknown) => BlockResult)
    | Exclude<Content, (...args: never) => unknown>;
}

/** Set in a wait's fallback, which is taken out of the page again. */
export const IN_FALLBACK: ScopeKey<true> = /* @__PURE__ */ new ScopeKey('place');

/** Set in content that the page may drop after its waits have started. */
export const DROPPABLE: ScopeKey<{ readonly isDropped: boolean }> = /* @__PURE__ */ new ScopeKey(
  'place',
);

/** The unfinished waits in such content. */
class DroppableWaits extends Set<Wait> {}

/** Ends the waits in content that has been dropped. */
export function endDroppedWaits(page: Page): void {
  if (page.startedSession) for (const wait of page.own(DroppableWaits)) wait.endIfDropped();
}

/** Checks the call of a wait. False for one that no render would start: a function outside the fragment. */
export function mayWait(caller: string, source: unknown, block: unknown): boolean {
  requireRender(caller);
  if (typeof block !== 'function') {
    fail('INVALID_CONTENT', `${caller} takes a function that prints, not ${describe(block)}.`);
  }
  if (out.scope.search && typeof source === 'function') return false;
  return canWaitHere() || failCannotWait(caller);
}

/** A hole that data fills: what `defer` and `each` share. */
export abstract class Wait implements Hole, Effect {
  readonly site: CallSite = new CallSite(currentPage() as Page);
  protected readonly inside: { scope: Scope } = {
    scope: this.site.innerScope(undefined, enclosingTag()),
  };
  protected hasError = false;
  readonly #error: ErrorOption['error'];
  readonly #owner = DROPPABLE.get();
  #ownController: AbortController | undefined;
  #isWaiting = false;
  #lane: Lane | undefined;

  constructor({ error }: ErrorOption) {
    this.#error = error;
  }

  abstract read(lane: Lane): readonly Part[] | undefined;

  /** Resolves once all of it is printed. */
  protected abstract load(): Promise<void>;

  protected get isWanted(): boolean {
    return this.#isWaiting && !this.site.page.session.isOver;
  }

  place(): void {
    this.site.noteWait();
    placeHole(this);
    noteEffect(this);
  }

  /** A wait in output that was undone never starts. */
  commit(): void {
    const { page } = this.site;
    const { session } = page;
    this.#isWaiting = true;
    session.beginWait();
    if (session.isOver) return;
    if (this.#owner) page.own(DroppableWaits).add(this);
    this.load().then(
      () => this.#end(),
      (error) => this.#isWaiting && session.fail(error),
    );
  }

  endIfDropped(): void {
    if (!this.#owner?.isDropped) return;
    this.#end();
    this.#ownController?.abort();
  }

  protected waitFor(lane: Lane): undefined {
    this.#lane = lane;
  }

  protected tellReader(): void {
    this.#lane?.onReady?.();
    this.#lane = undefined;
  }

  protected callSource<T>(load: (signal: AbortSignal) => T): T {
    const { session } = this.site.page;
    this.#ownController = this.#owner && session.addController();
    return this.withContexts(() => load(this.#ownController?.signal ?? session.signal));
  }

  /** Runs code that loads data. It may read contexts, and may not print. */
  protected withContexts<T>(load: () => T): T {
    const outer = surroundings();
    out.scope = this.inside.scope;
    out.frame = this.site.around.frame;
    try {
      return load();
    } finally {
      enter(outer);
    }
  }

  /** The content to print for a failure, which is thrown again if nothing handles it. */
  protected contentForError(cause: unknown): unknown {
    const error = this.#error;
    if (error === undefined) throw cause;
    this.hasError = true;
    return typeof error === 'function' ? () => asCallback('The option error', error)(cause) : error;
  }

  #end(): void {
    if (!this.#isWaiting) return;
    const { page } = this.site;
    this.#isWaiting = false;
    if (this.#owner) page.own(DroppableWaits).delete(this);
    this.tellReader();
    page.session.endWait();
  }
}
