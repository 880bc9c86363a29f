// Generates the code that writes one tree of elements.

import type { Element } from '../core/elements/elements.ts';
import { encoder } from '../core/output/buffer.ts';
import { fixed } from '../core/output/fixed.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';

/** Fixed markup up to this size becomes stores in the code; more is copied from a constant. */
const MOST_INLINE = 64;
const MOST_IN_CONSTANT = /[\s\S]{1,1000}/gu;

/** An element that is open in the generated code. */
export interface Frame {
  /** The variable that holds the offset of its open tag. */
  readonly open: string;
  readonly depth: number;
}

/**
 * The write position is kept in a variable, and fixed markup is held back to be merged. Before any
 * of the template's own code runs, `sync` makes the engine's state exactly what plain tags would
 * have left. That is why helpers, getters and exceptions all behave the same.
 */
export class Writer {
  /** The modes in which some element here needs more than this code does. */
  #unusualModes = 0;
  #deepest = 0;
  frame: Frame;
  /** The source offset of the call being written, to which its errors point. */
  at = 0;
  readonly #output: Output;
  readonly #names: Names;
  readonly #pos: string;
  readonly #room: string;
  readonly #outside: Frame;
  #pending = '';
  #holdsPosition = false;
  #synced: Frame;

  constructor(output: Output, names: Names) {
    this.#output = output;
    this.#names = names;
    this.#pos = names.fresh();
    this.#room = names.fresh();
    this.#outside = { open: names.fresh(), depth: 0 };
    this.frame = this.#outside;
    this.#synced = this.#outside;
  }

  get #out(): string {
    return this.#names.runtime('out');
  }

  /** The room that is left inside the current element. */
  get room(): string {
    return `${this.#room} - ${this.frame.depth}`;
  }

  /** Opens the branch that is taken when nothing that was written needs the general path. */
  condition(): string {
    const fits = `(${this.#out}.mode & ${this.#unusualModes}) === 0 && ${this.#out}.room >= ${this.#deepest}`;
    return `if (${this.#names.isReady} && ${fits}) { `;
  }

  /** Generates `write` so that, if it throws, it leaves no trace. */
  guarded(write: () => void): void {
    const [out, start, error] = [this.#out, this.#names.fresh(), this.#names.fresh()];
    const { open } = this.#outside;
    this.#emit(
      `let ${this.#pos}; const ${start} = ${out}.base + ${out}.pos, ${open} = ${out}.open, ${this.#room} = ${out}.room; try {`,
    );
    write();
    this.#storePosition();
    const rewind = this.#names.runtime('rewind');
    this.#emit(
      `} catch (${error}) { ${rewind}(${start}); throw ${error}; } finally { ${out}.open = ${open}; ${out}.room = ${this.#room}; }`,
    );
  }

  markup(html: string): void {
    this.#pending += html;
  }

  choice(test: string, options: readonly [string, string]): void {
    const [ifTrue, ifFalse] = options.map((html) => this.#names.constant('fixed', html));
    this.call('fixedAt', `${test} ? ${ifTrue} : ${ifFalse}`);
  }

  /** Calls a run-time function that takes the position and returns the next. */
  call(
    name: 'attributeAt' | 'contentAt' | 'fixedAt' | 'openWithAt' | 'pieceAt',
    ...args: (string | number)[]
  ): void {
    this.#flush();
    this.#loadPosition();
    this.#emit(`${this.#pos} = ${this.#names.runtime(name)}(${[this.#pos, ...args].join(', ')});`);
  }

  /** Declares a variable with the offset of the next byte. */
  offset(): string {
    const name = this.#names.fresh();
    this.#loadPosition();
    this.#emit(
      `const ${name} = ${this.#out}.base + ${this.#pos} + ${encoder.encode(this.#pending).length};`,
    );
    return name;
  }

  /** Runs `write` inside an element. Only one that `isEntered` by code needs its offset kept. */
  within(element: Element, isEntered: boolean, write: () => void): void {
    const outer = this.frame;
    this.frame = { open: isEntered ? this.offset() : '', depth: outer.depth + 1 };
    this.#unusualModes |= element.unusualModes;
    this.#deepest = Math.max(this.#deepest, this.frame.depth);
    write();
    this.frame = outer;
  }

  sync(): void {
    this.#storePosition();
    if (this.#synced === this.frame) return;
    this.#emit(`${this.#out}.open = ${this.frame.open}; ${this.#out}.room = ${this.room};`);
    this.#synced = this.frame;
  }

  #emit(code: string): void {
    this.#output.add(`${code} `, this.at);
  }

  #loadPosition(): void {
    if (!this.#holdsPosition) this.#emit(`${this.#pos} = ${this.#names.runtime('position')}();`);
    this.#holdsPosition = true;
  }

  #storePosition(): void {
    this.#flush();
    if (this.#holdsPosition) this.#emit(`${this.#out}.pos = ${this.#pos};`);
    this.#holdsPosition = false;
  }

  #flush(): void {
    const html = this.#pending;
    if (!html) return;
    this.#pending = '';
    if (encoder.encode(html).length > MOST_INLINE) {
      for (const [part] of html.matchAll(MOST_IN_CONSTANT))
        this.call('fixedAt', this.#names.constant('fixed', part));
      return;
    }
    const { size, words } = fixed(html);
    const view = this.#names.runtime('scratchView');
    const stores = words
      .slice(0, Math.ceil(size / 8))
      .map((word, index) => `${view}.setFloat64(${this.#pos} + ${8 * index}, ${word}, true);`);
    this.#loadPosition();
    this.#emit(
      `/* ${html.replace(/[^\w <>="/-]/g, '_')} */ ${stores.join(' ')} ${this.#pos} += ${size};`,
    );
  }
}
