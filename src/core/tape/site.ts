import { VERBATIM } from './escape.ts';

/** Where a site's value stands in its `markup`. Escaped text never holds it. */
export const SLOT: string = '\0';

/** Ends an element that has no end tag. It is not printed. */
export const VOID_END: string = '</>';

export type Place = (run: () => void) => void;

/**
 * The fixed markup around one value. It holds only tags and escaped text, so each `<` in it starts
 * or ends an element, and its structure can be read when that is needed.
 */
export class Site {
  readonly markup: string;
  /** Where its value stands in that, or -1. */
  readonly slot: number;
  /** How its value is escaped. */
  readonly rule: number;
  /** What is printed on each side of the value. */
  readonly before: string;
  readonly after: string;
  readonly size: number;
  /** How many more elements it opens than it closes. */
  readonly depth: number;
  /** How many elements it closes that were open before it, and where those start that it leaves open. */
  readonly closes: number;
  readonly opens: readonly number[];
  /** Its address and rule in WebAssembly's memory, or -1 while it is not there. */
  word = -1;
  /** In compiled code: for each tag that ends in it, a function that calls its argument from that tag's place. */
  places: readonly Place[] | undefined;
  /** For `tokensOf`. */
  tokens: unknown;
  tokensWithin: unknown;
  /** For `appendAttribute`. */
  tagPart: unknown;
  #head: Site | undefined;
  #tail: Site | undefined;
  #cuts: Map<number, Site> | undefined;

  /** With no `after`, it has no value. */
  constructor(before: string, after?: string, rule: number = VERBATIM) {
    this.markup = after === undefined ? before : before + SLOT + after;
    this.slot = after === undefined ? -1 : before.length;
    this.rule = rule;
    this.before = printed(before);
    this.after = printed(after ?? '');
    this.size = this.before.length + this.after.length;
    const { markup } = this;
    const opens: number[] = [];
    let closes = 0;
    for (let at = markup.indexOf('<'); at >= 0; at = markup.indexOf('<', at + 1)) {
      if (markup[at + 1] !== '/') opens.push(at);
      else if (opens.pop() === undefined) closes++;
    }
    this.opens = opens;
    this.closes = closes;
    this.depth = opens.length - closes;
  }

  /** A stretch of its markup, which has the value if that stands in it. */
  cut(from: number, to: number = this.markup.length): Site {
    const key = from * (this.markup.length + 1) + to;
    this.#cuts ??= new Map();
    let cut = this.#cuts.get(key);
    if (!cut) {
      const [before = '', after] = this.markup.slice(from, to).split(SLOT);
      cut = new Site(before, after, this.rule);
      this.#cuts.set(key, cut);
    }
    return cut;
  }

  /** The markup before its value, and that after it. */
  get head(): Site {
    this.#head ??= this.cut(0, this.slot);
    return this.#head;
  }

  get tail(): Site {
    this.#tail ??= this.cut(this.slot + 1);
    return this.#tail;
  }
}

function printed(markup: string): string {
  return markup.replaceAll(VOID_END, '').replace(/\p{Cs}/gu, '\ufffd');
}

/** By rule, the site of a value with no markup. */
export const LOOSE: readonly Site[] = /* @__PURE__ */ Array.from(
  { length: 5 },
  (_, rule) => new Site('', '', rule),
);
