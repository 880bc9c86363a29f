import { SourceMap, type SourceMapSegment } from 'magic-string';
import type { Source } from '../syntax/location.ts';

/** Text, with the offset in the source that it was copied from, or that it stands for. */
export interface Piece {
  text: string;
  readonly from: number | undefined;
  readonly isCopy: boolean;
}

/**
 * Code in the making. MagicString cannot serve here, since compiled code moves a call's
 * expressions before it, and may hold the rest of it twice.
 */
export class Output {
  readonly #source: Source;
  readonly #main: Piece[] = [];
  readonly #appendix: Piece[] = [];
  #pieces = this.#main;
  #indent: string | undefined;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Returns the piece, whose text may be filled in later. */
  add(text: string, from?: number): Piece {
    const piece = { text, from, isCopy: false };
    this.#pieces.push(piece);
    return piece;
  }

  /** Starts a line of generated code. */
  line(code: string, from?: number): void {
    this.add(`\n${this.#indent ?? ''}`);
    this.add(code, from);
  }

  indented(write: () => void): void {
    const outer = this.#indent;
    this.#indent = `${outer ?? ''}  `;
    write();
    this.#indent = outer;
  }

  /** A block of generated lines. The outermost is indented as the source's line at `from` is. */
  braced(from: number | undefined, write: () => void): void {
    const outer = this.#indent;
    const { text } = this.#source;
    const near = text.slice(Math.max(0, (from ?? 0) - 200), from);
    this.#indent ??= /^[ \t]*/.exec(near.slice(near.lastIndexOf('\n') + 1))?.[0];
    this.add('{', from);
    this.indented(write);
    this.line('}', from);
    this.#indent = outer;
  }

  /** Adds a semicolon, unless one is there. A closing brace may end an expression. */
  endStatement(): void {
    if (!this.#pieces.at(-1)?.text.endsWith(';')) this.add(';');
  }

  /** Puts what `write` generates after the module's own code. */
  atEnd(write: () => void): void {
    const [pieces, indent] = [this.#pieces, this.#indent];
    [this.#pieces, this.#indent] = [this.#appendix, ''];
    write();
    this.add('\n');
    [this.#pieces, this.#indent] = [pieces, indent];
  }

  copy(start: number, end: number): void {
    if (end > start)
      this.#pieces.push({ text: this.#source.text.slice(start, end), from: start, isCopy: true });
  }

  toString(): string {
    return [...this.#main, ...this.#appendix].map(({ text }) => text).join('');
  }

  map(): SourceMap {
    const { file, text: original } = this.#source;
    const lineStarts = [0, ...Array.from(original.matchAll(/\n/g), ({ index }) => index + 1)];
    const mappings: SourceMapSegment[][] = [[]];
    let column = 0;
    let line = 0;
    for (const { text, from, isCopy } of [...this.#main, ...this.#appendix]) {
      for (const { 0: token, index } of text.matchAll(
        isCopy ? /[\w$]+|[^\S\n]+|[\s\S]/g : /[^\n]+|\n/g,
      )) {
        if (token === '\n') {
          mappings.push([]);
          column = 0;
          continue;
        }
        if (from !== undefined) {
          const offset = isCopy ? from + index : from;
          while ((lineStarts[line] as number) > offset) line--;
          while ((lineStarts[line + 1] ?? Number.POSITIVE_INFINITY) <= offset) line++;
          mappings.at(-1)?.push([column, 0, line, offset - (lineStarts[line] as number)]);
        }
        column += token.length;
      }
    }
    return new SourceMap({
      sources: [file],
      sourcesContent: [original],
      names: [],
      mappings,
    } as never);
  }
}
