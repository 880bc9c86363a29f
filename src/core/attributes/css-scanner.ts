// Reads CSS as the tokenizer of CSS Syntax Level 3 does, in one pass.

/** What stands between two semicolons that are outside every string, comment and bracket. */
export interface Declaration {
  /** Its first word, unescaped. In lower case, unless it names a custom property. */
  readonly name: string;
  /** Trimmed, and with whatever it left open closed, so that a semicolon can follow. */
  readonly text: string;
  readonly isImportant: boolean;
  /** It closes all that it opens, and holds nothing that two parsers could end differently. */
  readonly isSound: boolean;
}

// An escape, a run of name characters, or one character. Nothing nests, so nothing backtracks.
const PIECE = /\\(?:([\da-f]{1,6})(?:\r\n|[ \t\n\r\f])?|\r\n|.)?|([\w\-\x80-\uffff]+)|./isy;
const QUOTED = /[ \t\n\r\f]*["']/y;
const NEWLINES = '\n\r\f';

/** What a piece adds to a name: nothing, if it is no part of one. */
function nameText([piece, hex, run]: RegExpExecArray): string {
  if (hex) return String.fromCharCode(Math.min(Number.parseInt(hex, 16), 0xfffd));
  if (piece[0] === '\\') return NEWLINES.includes(piece[1] ?? '') ? '' : piece.slice(1);
  return run ?? (piece === '\0' ? '\ufffd' : '');
}

/** Reads the declaration at `start`, and says where its semicolon is, or else the end. */
export function scanDeclaration(css: string, start: number): [Declaration, end: number] {
  const closers: string[] = [];
  /** What ends the string or the unquoted url() that is being read. */
  let literal = '';
  let name = '';
  let word = '';
  /** The last word or sign outside brackets, with the `!` before it if there is one. */
  let last = '';
  let isSound = true;
  let ending = '';
  let at = start;
  let textEnd = start;
  while (at < css.length) {
    PIECE.lastIndex = at;
    const match = PIECE.exec(css) as RegExpExecArray;
    const piece = match[0];
    if (piece === ';' && !literal && !closers.length) break;
    at += piece.length;
    if (piece === '\\') {
      // At the very end, where it would escape what is added next.
      ending = literal && literal !== ')' ? '' : '\ufffd';
      textEnd = at - 1;
      isSound = false;
      break;
    }
    if (literal) {
      if (piece === literal) literal = '';
      else if (literal === ')') {
        // A parser that does not know url() would miss its closing bracket.
        if (`"'(`.includes(piece) || css.startsWith('/*)', at - 1)) {
          isSound = false;
        }
      } else if (NEWLINES.includes(piece)) [literal, isSound] = ['', false];
      textEnd = at;
      continue;
    }
    // XML writes a control as a letter, which would change the tokens around it.
    if (piece < ' ' && !'\t\n\r'.includes(piece)) isSound = false;
    const letters = nameText(match);
    if (letters) {
      if (!word && last !== '!') last = '';
      word += letters;
      last += letters;
      textEnd = at;
      continue;
    }
    const before = word;
    name ||= word;
    word = piece === '#' || piece === '@' ? piece : '';
    if (piece === ' ' || piece === '\t' || NEWLINES.includes(piece)) continue;
    if (piece === '/' && css[at] === '*') {
      const close = css.indexOf('*/', at + 1);
      if (close < 0) [ending, isSound] = ['*/', false];
      textEnd = at = close < 0 ? css.length : close + 2;
      continue;
    }
    if (piece === '<' && css.startsWith('!--', at)) at += 3;
    else if (piece === '"' || piece === "'") literal = piece;
    else if (piece === '(') {
      QUOTED.lastIndex = at;
      if (/^url$/i.test(before) && !QUOTED.test(css)) literal = ')';
      else closers.push(')');
      // After `u+`, some parsers read the digits as a range and the rest as a url().
      if (/^[\da-f][\da-f-]*url$/i.test(before)) isSound = false;
    } else if (piece === '[') closers.push(']');
    else if (piece === '{') {
      // Outside a custom property this can be a nested rule, after which a declaration may start.
      if (!closers.length && !name.startsWith('--')) isSound = false;
      closers.push('}');
    } else if (piece === closers.at(-1)) closers.pop();
    else if (')]}'.includes(piece)) isSound = false;
    name ||= piece;
    last = piece;
    textEnd = at;
  }
  name ||= word;
  const isClosed = !literal && !closers.length;
  const declaration = {
    name: name.startsWith('--') ? name : name.toLowerCase(),
    text:
      css.slice(start, textEnd).replace(/^[ \t\n\r\f]+/, '') +
      ending +
      literal +
      closers.reverse().join(''),
    isImportant: isClosed && /^!important$/i.test(last),
    isSound: isSound && isClosed,
  };
  return [declaration, at];
}

export function splitDeclarations(css: string): Declaration[] {
  const declarations: Declaration[] = [];
  for (let start = 0; start < css.length; ) {
    const [declaration, end] = scanDeclaration(css, start);
    if (declaration.text) declarations.push(declaration);
    start = end + 1;
  }
  return declarations;
}
