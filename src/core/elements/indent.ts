import { enclosingTag } from '../attributes/open-tag.ts';
import { INDENT, out, XML } from '../state.ts';
import { editsFrom, Placeholder } from '../tape/edits.ts';
import { LOOSE, type Site } from '../tape/site.ts';
import { offset, writeVerbatim } from '../tape/tape.ts';
import type { Element } from './elements.ts';
import { isBlock, isUnseen, restyles } from './layout.ts';

// In XML any other element is taken to hold data, so the inline ones need naming.
const INLINE =
  /^(?:[abiqsu]|abbr|bd[io]|w?br|button|cite|code|del|dfn|em|img|input|ins|kbd|label|mark|output|ruby|samp|select|small|span|strong|su[bp]|text(?:area)?|time|var)$/;

/** An edit, so that it can be withdrawn if the element turns out to need leaving alone. */
class LineBreak extends Placeholder {
  text: string = `\n${' '.repeat(out.level * out.scope.render.indentWidth)}`;

  write(): void {
    writeVerbatim(this.text);
  }

  unindent(): void {
    this.text = '';
  }
}

function breakLine(): void {
  if (offset() === out.origin && !out.level) return;
  new LineBreak().place(LOOSE[0] as Site, '\n');
}

function withdrawBreaks(start: number): void {
  for (const edit of editsFrom(start)) edit.unindent?.();
}

function isRestyled(): boolean {
  const tag = enclosingTag();
  return restyles((name) => tag?.get(name));
}

/** The white space around and inside one element. */
export class Indentation {
  /** Whether its children may be indented. */
  readonly inside: boolean;
  readonly #start: number = offset();
  readonly #level: number = out.level;
  readonly #atBoundary: boolean = this.#start === out.boundary;
  readonly #parentWasBroken: boolean = out.broken;
  readonly #isBlock: boolean;
  readonly #isInline: boolean;
  #contentStart = 0;

  /** Breaks the line before the element, where that is safe. `indent` is the tag's own option. */
  constructor({ local, dropsFirstNewline }: Element, indent: boolean | undefined) {
    const isHidden = isUnseen(local);
    const isData = !!(out.mode & XML) && !INLINE.test(local);
    this.#isBlock = indent ?? isBlock(local);
    this.#isInline = indent === false || !(this.#isBlock || isHidden || isData);
    this.inside = !this.#isInline && !isHidden && !dropsFirstNewline;
    if (
      this.#isBlock ||
      (this.#atBoundary && (!this.#isInline || (out.broken && indent !== false)))
    ) {
      breakLine();
    }
  }

  /** Call after the open tag. */
  enter(): void {
    if (!this.inside) out.mode &= ~INDENT;
    this.#contentStart = offset();
    out.boundary = this.#contentStart;
    out.broken = false;
    out.level++;
  }

  /** Call before the close tag. Says whether white space may follow that tag. */
  leave(): boolean {
    out.level = this.#level;
    const isRestyledBlock = this.#isBlock && isRestyled();
    const holdsText = !this.#isBlock && offset() !== out.boundary;
    if (isRestyledBlock || holdsText || (!this.#isInline && isRestyled())) {
      withdrawBreaks(this.#atBoundary ? this.#contentStart : this.#start);
    } else if (out.broken) {
      breakLine();
    }
    const standsApart = !this.#isInline && !isRestyledBlock && (this.#isBlock || this.#atBoundary);
    out.broken = this.#parentWasBroken || standsApart || (isRestyledBlock && this.#atBoundary);
    out.boundary = -1;
    return standsApart;
  }
}

/** Lets the next element start a line, as after a doctype. */
export function markBoundary(): void {
  out.boundary = offset();
}

export function setLine(boundary: number, broken: boolean): void {
  out.boundary = boundary;
  out.broken = broken;
}
