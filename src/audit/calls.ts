// Ties each element of the finished page to the call that printed it, by a mark before the element.
import type { Printed } from '../core/markup.ts';
import { out, templatePath } from '../core/state.ts';
import type { Watcher } from '../core/watcher.ts';
import { stackHere } from './caller.ts';
import { WAIVER } from './waivers.ts';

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
  /** Where the JSX element that is about to print was written. */
  written: Error | undefined;
  readonly #prefix = `<!--audit${Math.random().toString(36).slice(2)}:`;
  readonly #marked: Call[] = [];
  /** Calls whose output a template read as text, by their open tag. */
  readonly #unmarked = new Map<string, { calls: Call[]; used: number }>();

  markFor(call: Call): string {
    return `${this.#prefix}${this.#marked.push(call) - 1}-->`;
  }

  /** Alike tags are given their calls in turn; captured markup may be printed many times. */
  nextUnmarked(tag: string): Call | undefined {
    const known = this.#unmarked.get(tag);
    return known?.calls[known.used++ % known.calls.length];
  }

  /** Takes the marks out of HTML that a template reads, and may print again. */
  hideMarks(marked: string): string {
    const { html, calls } = this.removeMarks(marked);
    for (const [at, call] of calls) {
      const tag = withoutTagEnd(html.slice(at, html.indexOf('>', at) + 1));
      const known = this.#unmarked.get(tag) ?? { calls: [], used: 0 };
      this.#unmarked.set(tag, known);
      known.calls.push(call);
    }
    return html;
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

  enter(): Call {
    return new Call(this.#log, this);
  }

  mark(): string {
    return this.#log.markFor(this);
  }

  withoutMarks(html: string): string {
    return this.#log.hideMarks(html);
  }

  noteOutside(tag: Parameters<Watcher['noteOutside']>[0]): void {
    const { outside } = this.#log;
    this.#waiver = tag.text(WAIVER);
    for (const name of ['id', 'for'] as const) {
      const value = tag.text(name);
      if (value !== undefined) outside[name].add(value);
    }
    if (tag.name.toLowerCase() !== 'map') return;
    for (const name of [tag.text('name'), tag.text('id')]) if (name) outside.map.add(name);
  }
}
