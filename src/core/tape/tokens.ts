// A site's markup, read as the steps that would print it.
import { unescapeOwn } from './escape.ts';
import { type Site, SLOT } from './site.ts';

/** What a reader of markup stands in. */
export type Within = 'content' | 'tag' | 'value';

export interface Token {
  readonly type:
    | 'open'
    | 'bare'
    | 'name'
    | 'end of value'
    | 'end of tag'
    | 'text'
    | 'slot'
    | 'close';
  /** A name, or unescaped text. */
  readonly text: string;
  /** Where it ends in the markup, and what the reader then stands in. */
  readonly end: number;
  readonly within: Within;
}

type Rule = readonly [pattern: RegExp, type: Token['type'], next: Within];

const GRAMMAR: Record<Within, readonly Rule[]> = {
  content: [
    [/<\/[^>]*>/y, 'close', 'content'],
    [/<([^ >]+)/y, 'open', 'tag'],
    [/([^\0<]+)/y, 'text', 'content'],
  ],
  tag: [
    [/>/y, 'end of tag', 'content'],
    [/ ([^ =>]+)="/y, 'name', 'value'],
    [/ ([^ =>]+)/y, 'bare', 'tag'],
  ],
  value: [
    [/"/y, 'end of value', 'tag'],
    [/([^\0"]+)/y, 'text', 'value'],
  ],
};

function tokenAt(markup: string, at: number, within: Within): Token {
  if (markup[at] !== SLOT) {
    for (const [pattern, type, next] of GRAMMAR[within]) {
      pattern.lastIndex = at;
      const text = pattern.exec(markup)?.[1] ?? '';
      const end = pattern.lastIndex;
      if (end) return { type, text: type === 'text' ? unescapeOwn(text) : text, end, within: next };
    }
  }
  return { type: 'slot', text: '', end: at + 1, within };
}

/** Markup that holds an end of a tag says where it starts. Inside a tag, every quote is a value's. */
function startOf(markup: string, otherwise: Within): Within {
  const angle = markup.search(/[<>]/);
  if (angle < 0) return otherwise;
  if (markup[angle] === '<') return 'content';
  return markup.slice(0, angle).split('"').length % 2 ? 'tag' : 'value';
}

/** `within` is where the site before it ended. The same words may be text, or part of a tag. */
export function tokensOf(site: Site, within: Within): readonly Token[] {
  if (site.tokensWithin !== within) {
    const { markup } = site;
    const tokens: Token[] = [];
    for (let at = 0, now = startOf(markup, within); at < markup.length; ) {
      const token = tokenAt(markup, at, now);
      tokens.push(token);
      [at, now] = [token.end, token.within];
    }
    site.tokens = tokens;
    site.tokensWithin = within;
  }
  return site.tokens as Token[];
}

/** Puts an open tag's attributes together from its tokens. */
export abstract class TagReader {
  #name = '';
  #value: unknown;
  #hasValue = false;

  protected abstract addAttribute(name: string, value: unknown): void;

  /** `value` is that of the token's site. */
  protected readAttribute({ type, text }: Token, value: unknown): void {
    if (type === 'bare') {
      this.addAttribute(text, true);
    } else if (type === 'name') {
      this.#name = text;
      this.#value = '';
      this.#hasValue = false;
    } else if (type === 'end of value') {
      this.addAttribute(this.#name, this.#value);
    } else {
      const piece = type === 'slot' ? value : text;
      this.#value = this.#hasValue ? `${this.#value}${piece}` : piece;
      this.#hasValue = true;
    }
  }
}
