// Ties each element of the finished page to the call that printed it. A mark goes before the element
// as an edit, so it takes no room while templates run, and is left out of any text that they read.
import { tagAt } from '../core/attributes/open-tag.ts';
import { endOfTag } from '../core/attributes/read-tag.ts';
import type { Printed } from '../core/markup.ts';
import { byteAtOffset, offset, peek } from '../core/output/buffer.ts';
import { addEdit, takeEdits } from '../core/output/edits.ts';
import { writeVerbatim } from '../core/output/escape.ts';
import { decode } from '../core/output/primitives.ts';
import { type Finisher, out, templatePath } from '../core/state.ts';
import { type PrintElement, WATCHER, type Watcher } from '../core/watcher.ts';
import { stackHere } from './caller.ts';
import { WAIVER } from './waivers.ts';

const [NEWLINE, LESS_THAN] = [10, 60];

export function withoutTagEnd(tag: string): string {
  return tag.replace(/(?: \/)?>$/, '');
}

/** What one audit knows of the calls in its render. */
export class CallLog {
  /** Ids, the targets of labels and the names of maps that a render of a fragment printed outside it. */
  readonly outside: Record<'id' | 'for' | 'map', Set<string>> = {
    id: new Set(),
    for: new Set(),
    map: new Set(),
  };
  /** Elements whose content is done and which have not closed. A groom reads its content then. */
  closing = 0;
  /** Where the JSX element that is about to print was written. */
  written: Error | undefined;
  readonly #prefix = `<!--audit${Math.random().toString(36).slice(2)}:`;
  readonly #marked: Call[] = [];
  /** Calls whose output a template read as text, by their open tag. */
  readonly #unmarked = new Map<string, { calls: Call[]; used: number }>();

  markFor(call: Call): string {
    return `${this.#prefix}${this.#marked.push(call) - 1}-->`;
  }

  noteUnmarked(tag: string, call: Call): void {
    const known = this.#unmarked.get(tag);
    if (known) known.calls.push(call);
    else this.#unmarked.set(tag, { calls: [call], used: 0 });
  }

  /** Alike tags are given their calls in turn; captured markup may be printed many times. */
  nextUnmarked(tag: string): Call | undefined {
    const known = this.#unmarked.get(tag);
    return known?.calls[known.used++ % known.calls.length];
  }

  /** Takes the marks out of content that came late, before a groom reads it. */
  hideMarksFrom(finisher: Finisher): void {
    const postpone = finisher.postpone.bind(finisher);
    finisher.postpone = (start, finish, isGroomed) =>
      postpone(
        start,
        (marked) => {
          const { html, calls } = this.removeMarks(marked);
          for (const [at, call] of calls)
            this.noteUnmarked(withoutTagEnd(html.slice(at, html.indexOf('>', at) + 1)), call);
          finish(html);
        },
        isGroomed,
      );
  }

  /** The page as it is without an audit, and the calls by the offsets of their elements in it. */
  removeMarks(marked: string): { html: string; calls: Map<number, Call> } {
    const [first = '', ...pieces] = marked.split(this.#prefix);
    const calls = new Map<number, Call>();
    let html = first;
    for (const piece of pieces) {
      calls.set(html.length, this.#marked[Number.parseInt(piece, 10)] as Call);
      html += piece.slice(piece.indexOf('>') + 1);
    }
    return { html, calls };
  }
}

/** One call of a tag, or of `audit`. It watches all that prints inside it. */
export class Call implements Watcher {
  readonly stack: Error;
  readonly path: readonly string[];
  readonly parent: Call | undefined;
  /** The properties whose values a guard left out of its style. */
  leftOut: Set<string> | undefined;
  /** Noted only in a render of a fragment, whose output lacks the tags around it. */
  #waiver: string | undefined;
  readonly #log: CallLog;
  readonly #frame = out.frame;

  constructor(log: CallLog, parent?: Call) {
    this.#log = log;
    this.parent = parent;
    this.stack = log.written ?? stackHere();
    this.path = parent && parent.#frame === out.frame ? parent.path : templatePath();
    log.written = undefined;
  }

  waivers(): string[] {
    const waivers: string[] = [];
    for (let call: Call | undefined = this; call; call = call.parent)
      if (call.#waiver) waivers.push(call.#waiver);
    return waivers;
  }

  noteLeftOut(property: string): void {
    this.leftOut = (this.leftOut ?? new Set<string>()).add(property);
  }

  writtenHere(print: () => Printed): () => Printed {
    const stack = stackHere();
    return () => {
      this.#log.written = stack;
      return print();
    };
  }

  intercept<Element extends { readonly name: string; readonly local: string }>(
    print: PrintElement<Element>,
    ...[element, attributes, content]: Parameters<PrintElement<Element>>
  ): Printed {
    const log = this.#log;
    const call = new Call(log, this);
    const { scope } = out;
    const { closing } = log;
    const before = offset();
    const noteClosing = (): void => {
      log.closing++;
    };
    const isText = element.local === 'script' || element.local === 'style';
    out.scope = WATCHER.set(call);
    try {
      const printed = print(element, attributes, isText ? content : [content, noteClosing]);
      call.#mark(before, element.name);
      return printed;
    } finally {
      out.scope = scope;
      log.closing = closing;
    }
  }

  #mark(before: number, name: string): void {
    const log = this.#log;
    const start = byteAtOffset(before) === NEWLINE ? before + 1 : before;
    if (byteAtOffset(start) !== LESS_THAN) {
      // It waits for its content, and will be written again.
      log.noteUnmarked(name.toLowerCase(), this);
      return;
    }
    if (out.scope.search) this.#noteOutside(start);
    const isCaptured = !out.scope.mayLeaveHoles;
    const [changed] = takeEdits(start, start + 1);
    addEdit({
      start,
      end: changed?.end ?? start + 1,
      get growth() {
        return changed?.growth ?? 0;
      },
      write: () => {
        const isRead = isCaptured || log.closing > 0;
        if (!isRead) writeVerbatim(log.markFor(this));
        const from = offset();
        if (changed) changed.write();
        else writeVerbatim('<');
        if (!isRead) return;
        log.noteUnmarked(
          decode(changed ? peek(from, offset()) : peek(start, endOfTag(start))),
          this,
        );
      },
    });
  }

  #noteOutside(start: number): void {
    const tag = tagAt(start);
    this.#waiver = tag.text(WAIVER);
    for (const name of ['id', 'for'] as const) {
      const value = tag.get(name);
      if (typeof value === 'string') this.#log.outside[name].add(value);
    }
    if (tag.name.toLowerCase() !== 'map') return;
    for (const name of [tag.text('name'), tag.text('id')])
      if (name) this.#log.outside.map.add(name);
  }
}
