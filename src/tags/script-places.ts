// Finds where each hole of a script stands. It is no parser, so safety never rests on its answer.
import { type Expected, ScriptSyntax } from './script-syntax.ts';

type TextKind = 'string' | 'template' | 'comment' | 'regExp';

/** A hole inside a token, or after code that can be read in two ways. `glued` is in a name or a number. */
interface WrongPlace {
  readonly kind: TextKind | 'glued' | 'unknown';
}

/** A hole between tokens. */
export interface CodePlace {
  readonly kind: Expected;
  /** The statement on the line above has no semicolon. */
  readonly isAfterOpenStatement: boolean;
  /** The next token, once it is known. */
  next: string;
}

export type Place = WrongPlace | CodePlace;

/** What opened the text that is being read. `[` is a class in a regular expression. */
type Opener = '"' | "'" | '`' | '//' | '/*' | '/' | '[';

const TEXTS: Readonly<Record<Opener, { kind: TextKind; stops: RegExp }>> = {
  '"': { kind: 'string', stops: /\\[\s\S]|["\n]/g },
  "'": { kind: 'string', stops: /\\[\s\S]|['\n]/g },
  '`': { kind: 'template', stops: /\\[\s\S]|`|\$\{/g },
  '//': { kind: 'comment', stops: /[\n\r\u2028\u2029]/g },
  '/*': { kind: 'comment', stops: /\*\/|[\n\r\u2028\u2029]/g },
  '/': { kind: 'regExp', stops: /\\.|[[\n]|\/[a-z]*/g },
  '[': { kind: 'regExp', stops: /\\.|[\]\n]/g },
};

const LINE_BREAK = /[\n\r\u2028\u2029]/;
const TOKEN =
  /(\s+)|(\.\d\w*|\d\w*(?:\.\w*)?)|([\p{ID_Continue}$#\\]+)|<!--|\/[/*]|\.\.\.|\?\?|\?\.(?!\d)|=>|\+\+|--|\*\*|./suy;
/** What runs on from a hole as part of one word. A dot does unless a property's name follows. */
const TAIL = /^(?:\.(?:[\d.]|$|\s*[-+*,;)\]}])|(?!in(?:stanceof)?\b)[\p{ID_Continue}$])/u;
/** Words that may stand before the key of a member. */
const MODIFIER = /^(?:async|get|set|static)$/;

class PlaceFinder {
  readonly #syntax = new ScriptSyntax();
  #opener: Opener | undefined;
  /** Only a parser could tell how the rest is read. */
  #isLost = false;
  /** The code so far ends in a name or a number. */
  #endsInWord = false;
  #isAfterModifier = false;
  #lastHole: CodePlace | undefined;

  read(code: string): void {
    let at = 0;
    while (at < code.length)
      at = this.#opener ? this.#readText(code, at, this.#opener) : this.#readToken(code, at);
  }

  /** Gives the place of the hole between two pieces of code, and reads the second. */
  pass(after: string): Place {
    const place = this.#placeBefore(after);
    if (!this.#opener) {
      this.#endsInWord = true;
      this.#isAfterModifier = false;
      this.#syntax.literal();
    }
    this.read(after);
    return place;
  }

  #placeBefore(after: string): Place {
    this.#lastHole = undefined;
    if (this.#isLost) return { kind: 'unknown' };
    if (this.#opener) return { kind: TEXTS[this.#opener].kind };
    if (this.#endsInWord || TAIL.test(after)) return { kind: 'glued' };
    const { expected, isAfterOpenStatement } = this.#syntax;
    const kind = isAfterOpenStatement ? 'statement' : this.#isAfterModifier ? 'key' : expected;
    this.#lastHole = { kind, isAfterOpenStatement, next: '' };
    return this.#lastHole;
  }

  #readText(code: string, at: number, opener: Opener): number {
    const { stops, kind } = TEXTS[opener];
    stops.lastIndex = at;
    const stop = stops.exec(code)?.[0];
    if (stop === undefined) return code.length;
    if (kind === 'comment') {
      if (stop !== '*/') this.#syntax.lineBreak();
      if (stop === '*/' || opener === '//') this.#opener = undefined;
    } else if (stop === '[' || stop === ']') {
      this.#opener = stop === '[' ? '[' : '/';
    } else if (stop[0] !== '\\') {
      this.#opener = undefined;
      if (stop === '${') this.#syntax.sign(stop);
      else this.#syntax.literal();
    }
    return stops.lastIndex;
  }

  #readToken(code: string, at: number): number {
    const syntax = this.#syntax;
    TOKEN.lastIndex = at;
    const [token, space, number, word] = TOKEN.exec(code) as RegExpExecArray;
    this.#endsInWord = false;
    if (space) {
      if (LINE_BREAK.test(space)) syntax.lineBreak();
    } else if (token === '/*') {
      this.#opener = token;
    } else if (this.#startsLineComment(code, at)) {
      this.#opener = '//';
    } else {
      if (this.#lastHole) this.#lastHole.next = token;
      this.#lastHole = undefined;
      this.#isAfterModifier = MODIFIER.test(token);
      if (word) this.#readWord(word);
      else if (number) this.#readNumber();
      else this.#readSign(token);
    }
    return at + token.length;
  }

  #startsLineComment(code: string, at: number): boolean {
    const openers = this.#syntax.isAtLineStart ? ['//', '<!--', '-->', '#!'] : ['//', '<!--'];
    return openers.some((opener) => code.startsWith(opener, at));
  }

  #readWord(word: string): void {
    const syntax = this.#syntax;
    const { expected, isAfterOpenStatement } = syntax;
    syntax.word(word);
    // `return${1}` is a keyword and a value, but `let in${1}` makes a name.
    const isKeyword =
      /^(?:await|typeof|void|yield)$/.test(word) ||
      (/^(?:in|instanceof|of)$/.test(word) && expected === 'operator') ||
      (/^(?:case|else|return|throw)$/.test(word) &&
        (expected === 'statement' || isAfterOpenStatement));
    this.#endsInWord = !isKeyword || syntax.expected === 'operator';
  }

  #readNumber(): void {
    this.#syntax.literal();
    this.#endsInWord = true;
  }

  #readSign(sign: string): void {
    const syntax = this.#syntax;
    const isAfterOperand = syntax.expected === 'operator';
    // Each is a keyword in some functions, and may be a variable in others.
    this.#isLost ||= sign === '/' && /^(?:await|yield)$/.test(syntax.previous);
    if (sign === '"' || sign === "'" || sign === '`' || (sign === '/' && !isAfterOperand)) {
      this.#opener = sign;
      return;
    }
    if (sign === '}' && syntax.isInSubstitution) this.#opener = '`';
    this.#endsInWord = sign === '.' && !isAfterOperand;
    syntax.sign(sign);
  }
}

/** A backtick and `${` have to be escaped to be typed at all. Other backslashes are the script's. */
export function asTyped(raw: string): string {
  return raw.replace(/\\(?:(`|\$(?=\{))|[\s\S])/g, (pair, sign?: string) => sign ?? pair);
}

/** The place of each hole between these pieces of code. */
export function placesBetween(pieces: readonly string[]): Place[] {
  const finder = new PlaceFinder();
  finder.read(pieces[0] ?? '');
  return pieces.slice(1).map((after) => finder.pass(after));
}
