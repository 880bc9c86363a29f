import { enclosingTag } from '../core/attributes/open-tag.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { takeBytes } from '../core/output/edits.ts';
import { MARK_KEEPER } from '../core/output/marks.ts';
import { ScopeKey } from '../core/scope-key.ts';
import { enter, out, surroundings } from '../core/state.ts';
import type { BlockResult, Content } from '../core/types.ts';
import { SETTLED } from './agenda.ts';
import { CallSite } from './call-site.ts';
import { asCallback } from './callback.ts';
import type { Lane } from './lane.ts';
import { PAGE_START, type ParserState } from './parser-state.ts';
import {
  type Bytes,
  dropHoles,
  failCannotWait,
  type Hole,
  type Part,
  placeHole,
  sizeOf,
  WAITING,
} from './parts.ts';
import { Section } from './section.ts';
import { canWaitHere, currentSession, type Session } from './session.ts';

export interface ErrorOption {
  /** Printed in place of the content if the data fails. Without it, the render fails. */
  readonly error?:
    | ((cause: unknown) => BlockResult)
    | Exclude<Content, (...args: never) => unknown>;
}

/** Set in a wait's fallback, which is taken out of the page again. */
export const IN_FALLBACK: ScopeKey<true> = /* @__PURE__ */ new ScopeKey('place');

/** Checks the call of a wait. False for one that no render would start: a function outside the fragment. */
export function mayWait(caller: string, source: unknown, block: unknown): boolean {
  requireRender(caller);
  if (typeof block !== 'function') {
    fail('INVALID_CONTENT', `${caller} takes a function that prints, not ${describe(block)}.`);
  }
  if (canWaitHere()) return true;
  return out.scope.search && typeof source === 'function' ? false : failCannotWait(caller);
}

/** A hole that data fills: what `defer` and `each` share. */
export abstract class Wait implements Hole {
  readonly isLazy: boolean;
  protected readonly site: CallSite = new CallSite(currentSession() as Session);
  /** Known once it is opened. */
  protected state: ParserState = PAGE_START;
  readonly #inside = { scope: this.site.innerScope(enclosingTag()) };
  readonly #error: ErrorOption['error'];
  #isWaiting = false;
  #lane: Lane | undefined;

  constructor(source: unknown, { error }: ErrorOption) {
    this.isLazy = typeof source === 'function';
    this.#error = error;
  }

  abstract poll(lane: Lane): readonly Part[] | undefined;

  /** Resolves once all of it is printed. */
  protected abstract load(): Promise<void>;

  protected abstract takeUnread(): readonly Part[] | undefined;

  get mode(): number {
    return this.site.around.mode;
  }

  protected get isWanted(): boolean {
    return this.#isWaiting && !this.site.session.isOver;
  }

  place(): void {
    this.site.session.holeCount++;
    placeHole(this);
  }

  unindent(): void {
    this.site.unindent();
  }

  open(state: ParserState): void {
    const { session, section } = this.site;
    this.state = state;
    this.#isWaiting = true;
    session.beginWait();
    section?.noteChange(1);
    if (session.isOver) return;
    this.load()
      .then(() => {
        if (!this.isWanted) return;
        this.#end();
        session.agenda.run(SETTLED);
        this.tellReader();
      })
      .catch((error) => {
        // The failure of a wait that was withdrawn is not the page's.
        if (!section?.isWithdrawn) session.fail(error);
      });
  }

  drop(): void {
    const parts = this.takeUnread() ?? [];
    this.site.session.release(sizeOf(parts));
    dropHoles(parts);
    if (this.#isWaiting) this.#end();
  }

  protected keepWaiting(lane: Lane): readonly Part[] {
    this.#lane = lane;
    return WAITING;
  }

  protected tellReader(): void {
    this.#lane?.onReady();
    this.#lane = undefined;
  }

  protected callSource<T>(load: (signal: AbortSignal) => T): T {
    return this.withContexts(() => load(this.site.session.signal));
  }

  /** Runs code that loads data. It may read contexts, and may not print. */
  protected withContexts<T>(load: () => T): T {
    const outer = surroundings();
    out.scope = this.#inside.scope;
    out.frame = this.site.around.frame;
    try {
      return load();
    } finally {
      enter(outer);
    }
  }

  protected print(content: unknown, take?: (origin: number) => readonly Part[]): readonly Part[] {
    return this.site.print(content, this.#inside, take);
  }

  /** What its calls did is taken back, since the content that replaces it will do the same. */
  protected printFallback(content: unknown): Bytes {
    const section = new Section(undefined);
    const scope = IN_FALLBACK.set(true, { ...this.#inside.scope, mayLeaveHoles: false });
    const bytes = this.site.print(content, { scope: MARK_KEEPER.set(section, scope) }, takeBytes);
    section.undo();
    return bytes;
  }

  /** The content to print for a failure, which is thrown again if nothing handles it. */
  protected contentForError(cause: unknown): unknown {
    const error = this.#error;
    if (error === undefined) throw cause;
    if (this.isWanted)
      for (const section of this.site.section?.lineage() ?? []) section.hasError = true;
    return typeof error === 'function' ? () => asCallback('The option error', error)(cause) : error;
  }

  #end(): void {
    this.#isWaiting = false;
    this.site.section?.noteChange(-1);
    this.site.session.endWait();
  }
}
