// A miss: runs the block, and notes its calls and what it reads.
import { writeContent } from '../core/elements/content.ts';
import { currentRequest, type RequestInfo } from '../core/request.ts';
import { bindingOf, ScopeKey } from '../core/scope-key.ts';
import { CAUTIOUS, CONTROLLED, FOREIGN, out, type Scope } from '../core/state.ts';
import { isNothing } from '../core/values.ts';
import { type Call, type CallRecorder, loaded, printingKey } from '../outlets/call.ts';
import {
  type CallSite,
  callSite,
  type Holder,
  NOTHING,
  type Part,
  placeAround,
  printKeeping,
} from '../stream/holes.ts';
import { RECORDER } from '../stream/recorder.ts';

/** Set in content that runs only for an entry. Its calls are noted, and not made. */
const ON_TRIAL: ScopeKey<true> = /* @__PURE__ */ new ScopeKey('call');

/** Marks the place of a call, and keeps what its content printed. */
export class Note implements Holder {
  readonly isQuiet = true;
  readonly site: CallSite = callSite();
  readonly call: Call;
  /** What the call printed in this page. */
  parts: readonly Part[] | undefined;
  #content: { readonly mode: number; readonly parts: readonly Part[] } | undefined;
  readonly #recorder: CallRecorder;

  constructor(call: Call, recorder: CallRecorder) {
    this.call = call;
    this.#recorder = recorder;
  }

  /** Text needs no printing to be kept. */
  get isText(): boolean {
    const { content } = this.call;
    return isNothing(content) || typeof content === 'string' || typeof content === 'number';
  }

  read(): readonly Part[] {
    return this.parts ?? NOTHING;
  }

  readonly write = (): void => {
    const mode = printingKey(out.mode);
    // In a `select`, what it prints depends on the outlet's value.
    const isChosen = this.call.kind === 'into' && (mode & (CAUTIOUS | FOREIGN)) === CAUTIOUS;
    if (isChosen || (this.#content && this.#content.mode !== mode)) this.#recorder.refuse();
    if (this.#content) writeContent(this.call.content);
    else this.#content = { mode, parts: printKeeping(out.scope, this.call.content) };
  };

  /** Content that this page did not need runs for the entry alone, since the next page may. */
  printed(): { readonly mode: number; readonly parts: readonly Part[] } {
    const { site, call } = this;
    if (!this.#content) {
      const outlet = call.kind === 'into' ? loaded.outlets?.siteOf(call.name, site) : undefined;
      const { mode } = (outlet ?? site).around;
      site.printAside(this.write, { mode, scope: ON_TRIAL.set(true, site.innerScope()) });
    }
    return this.#content as { mode: number; parts: Part[] };
  }
}

export class Recording implements CallRecorder {
  isRefused = false;
  /** The ids of the contexts that it has read, and that were not provided inside it. */
  readonly contexts: Set<number> = new Set();
  readonly scope: Scope = out.scope;
  /** The one in which `cached` is called. */
  readonly request: RequestInfo | undefined = currentRequest();
  readonly #outer = RECORDER.get();

  refuse(): void {
    this.isRefused = true;
    this.#outer?.refuse();
  }

  noteContext(id: number): void {
    if (bindingOf(id, out.scope) !== bindingOf(id, this.scope)) return;
    this.contexts.add(id);
    this.#outer?.noteContext(id);
  }

  noteCall(call: Call, make: (call: Call) => void): void {
    // In a form, what the other controls show depends on whether and when this call prints.
    if (!out.scope.mayLeaveHoles || out.mode & CONTROLLED) {
      this.refuse();
      make(call);
      return;
    }
    const note = new Note(call, this);
    const isOnTrial = ON_TRIAL.get();
    placeAround(note, () => {
      if (!isOnTrial) make(note.isText ? call : { ...call, content: note.write });
    });
    if (call.kind !== 'once' || note.isText || note.site.isBelowWait) return;
    // Now, while the variables that it reads are as they should be.
    try {
      note.printed();
    } catch (error) {
      if (isOnTrial) throw error;
      this.refuse();
    }
  }
}
