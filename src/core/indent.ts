import { offset } from './buffer.ts';
import { addEdit, type Edit, editsFrom } from './edits.ts';
import type { Element } from './elements.ts';
import { writeVerbatim } from './escape.ts';
import { enclosingTag } from './open-tag.ts';
import { INDENT, out, XML } from './state.ts';

// White space never shows beside a block, nor between two things that it does not show beside.
const BLOCK =
  /^(?:html|head|body|address|article|aside|blockquote|caption|col(?:group)?|d[dlt]|details|div|fieldset|fig(?:caption|ure)|footer|form|h[1-6r]|header|hgroup|legend|li|main|menu|nav|[ou]l|p|pre|search|section|summary|table|t(?:body|[dhr]|foot|head))$/;
const UNSEEN = /^(?:base|link|meta|script|style|template|title)$/;
// In XML any other element is taken to hold data, so the inline ones need naming.
const INLINE =
  /^(?:[abiqsu]|abbr|bd[io]|w?br|button|cite|code|del|dfn|em|img|input|ins|kbd|label|mark|output|ruby|samp|select|small|span|strong|su[bp]|text(?:area)?|time|var)$/;

/** An edit, so that it can be withdrawn if the element turns out to need leaving alone. */
class LineBreak implements Edit {
  readonly start: number = offset();
  readonly end: number = this.start + 1;
  text: string = `\n${' '.repeat(out.level * out.scope.indentWidth)}`;

  write(): void {
    writeVerbatim(this.text);
  }

  unindent(): void {
    this.text = '';
  }
}

function breakLine(): void {
  if (offset() === out.origin && !out.level) return;
  addEdit(new LineBreak());
  writeVerbatim('\n');
}

function withdrawBreaks(start: number): void {
  for (const edit of editsFrom(start)) edit.unindent?.();
}

/** Whether its own attributes may stop the enclosing element from being laid out as a block. */
function isRestyled(): boolean {
  const tag = enclosingTag();
  return (
    (tag?.get('hidden') ?? tag?.get('popover') ?? tag?.get('xml:space')) !== undefined ||
    /display|white-space|float|position/i.test(`${tag?.get('style')}`)
  );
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
    const isUnseen = UNSEEN.test(local);
    const isData = !!(out.mode & XML) && !INLINE.test(local);
    this.#isBlock = indent ?? BLOCK.test(local);
    this.#isInline = indent === false || !(this.#isBlock || isUnseen || isData);
    this.inside = !this.#isInline && !isUnseen && !dropsFirstNewline;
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
