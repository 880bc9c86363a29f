// Generates the code that writes one tree of elements.
import { type Element, elementNamed, modeWithin } from '../core/elements/elements.ts';
import { FOREIGN } from '../core/state.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';

/** The modes in which no element goes on the tape as it is. */
const ALWAYS_UNUSUAL = elementNamed('div').unusualModes;

/** An element that is open in the generated code. */
interface Frame {
  /** An expression for the mode inside it. */
  readonly mode: string;
  /** That mode, if the tree stands in plain HTML. */
  readonly knownMode: number;
  readonly depth: number;
}

/** A call of the pen that waits for the markup after its value. */
interface Call {
  readonly method: 'attribute' | 'content' | 'first' | 'piece' | 'result';
  readonly maker: 'aroundPiece' | 'aroundText' | 'aroundValue';
  /** What the site's maker takes first, and what the pen takes after the site. */
  readonly local?: string;
  readonly args: readonly string[];
}

/** Markup that is held back, with the source offsets of the tags that end in it. */
interface Held {
  html: string;
  places: number[];
}

/**
 * Whether an element can be part of a tree in `knownMode`. What a nonce or a form's values would change
 * gets a check of its own, so that the rest of the tree stays as it is.
 */
export function joinsTree(unusualModes: number, knownMode: number): boolean {
  return !(unusualModes & (knownMode | ~(ALWAYS_UNUSUAL | FOREIGN)));
}

/**
 * Fixed markup is held back, to become the site of a value beside it. Before any of the template's
 * own code runs, `sync` makes the engine's state exactly what plain tags would have left. That is
 * why helpers, getters and exceptions all behave the same.
 */
export class Writer {
  /** The source offset of the call being written, to which its errors point. */
  at: number;
  readonly #output: Output;
  readonly #names: Names;
  readonly #pen: string;
  readonly #outside: Frame;
  /** The modes in which something here cannot go on the tape as it is. */
  #unusualModes = 0;
  #deepest = 1;
  #frame: Frame;
  #syncedMode: string;
  #hasChangedMode = false;
  #required = '';
  #declared = '';
  #held: Held = { html: '', places: [] };
  #waiting: (Call & { readonly before: Held; readonly at: number }) | undefined;

  constructor(output: Output, names: Names, at: number) {
    this.at = at;
    this.#output = output;
    this.#names = names;
    this.#pen = names.local('pen');
    this.#outside = { mode: names.local('mode'), knownMode: 0, depth: 0 };
    this.#frame = this.#outside;
    this.#syncedMode = this.#outside.mode;
  }

  get knownMode(): number {
    return this.#frame.knownMode;
  }

  /** Generates `write` for any mode. If it throws, it leaves no trace. */
  tree(write: () => void): void {
    this.#prepare();
    this.line('');
    this.#output.braced(this.at, () => this.#guarded(write));
  }

  /** As `tree`, under the condition that no rule changes it. The caller adds what to do otherwise. */
  treeIfFits(write: () => void, after?: string): void {
    this.#prepare();
    this.line('');
    const condition = this.#output.add('', this.at);
    this.#output.add(') ', this.at);
    this.#output.braced(this.at, () => {
      this.#guarded(write);
      if (after) this.line(after);
    });
    condition.text = `${this.#declared}if (${this.#names.runtime('fits')}(${this.#limits})${this.#required}`;
  }

  /** Adds to that condition. */
  require(test: string): void {
    this.#required += ` && ${test}`;
  }

  /** Adds a value to that condition, and gives its variable. */
  requireValue(hint: string, code: string): string {
    const name = this.#names.fresh(hint);
    this.#declared += `let ${name}; `;
    this.require(`(${name} = ${code})`);
    return name;
  }

  line(code: string): void {
    this.#output.line(code, this.at);
  }

  markup(html: string): void {
    this.#held.html += html;
  }

  endTag(): void {
    this.markup('>');
    this.#held.places.push(this.at);
  }

  /** Prints a value after the markup so far. */
  value(call: Call): void {
    if (this.#waiting) {
      // An attribute's site has to hold its closing quote.
      const quoteMark = this.#waiting.method === 'attribute' ? '"' : '';
      this.#held.html = this.#held.html.slice(quoteMark.length);
      this.#writeWaiting({ html: quoteMark, places: [] });
    }
    if (call.maker === 'aroundText') this.#syncMode();
    this.#waiting = { ...call, before: this.#takeHeld(), at: this.at };
  }

  /** Prints the attributes in an object. */
  attributes(element: Element, code: string): void {
    this.#flush();
    this.line(`${this.#pen}.attributes(${this.#names.element(element)}, ${code});`);
  }

  /** Generates two ways to go on from here. */
  branch(test: string, ifTrue: () => void, ifFalse: () => void): void {
    this.settleValue();
    const { html, places } = this.#takeHeld();
    const way = (write: () => void) => () => {
      this.#held = { html, places: [...places] };
      write();
      this.#flush();
    };
    this.line(`if (${test}) `);
    this.#output.braced(this.at, way(ifTrue));
    this.#output.add(' else ');
    this.#output.braced(this.at, way(ifFalse));
  }

  /** Declares a variable with what `printedSize` gives here. */
  printedSize(): string {
    this.sync();
    const name = this.#names.fresh('printed');
    this.line(`const ${name} = ${this.#names.runtime('printedSize')}();`);
    return name;
  }

  /** Runs `write` inside an element. */
  within(element: Element, unusualModes: number, write: () => void): void {
    const outer = this.#frame;
    const mode = element.changesMode
      ? `${this.#names.runtime('modeWithin')}(${this.#names.element(element)}, ${outer.mode})`
      : outer.mode;
    this.#frame = { mode, knownMode: modeWithin(element, outer.knownMode), depth: outer.depth + 1 };
    this.#unusualModes |= unusualModes;
    this.#deepest = Math.max(this.#deepest, this.#frame.depth);
    write();
    this.#frame = outer;
  }

  /** Enough before code that only reads a variable: a value may be a block, which could change that. */
  settleValue(): void {
    if (this.#waiting) this.#flush();
  }

  sync(): void {
    this.#flush();
    this.#syncMode();
  }

  get #limits(): string {
    return `${this.#unusualModes}, ${this.#deepest}`;
  }

  #prepare(): void {
    this.line(`if (!${this.#names.local('isReady')}) ${this.#names.local('prepare')}();`);
  }

  #guarded(write: () => void): void {
    const [pen, start, error] = [this.#pen, this.#names.local('start'), this.#names.local('error')];
    const { at } = this;
    this.line('');
    const declarations = this.#output.add('', at);
    this.line('try {');
    this.#output.indented(() => {
      write();
      this.#flush();
    });
    this.at = at;
    this.line(`} catch (${error}) { ${pen}.undo(${start}); throw ${error}; }`);
    const { mode } = this.#outside;
    if (this.#hasChangedMode) this.line(`finally { ${pen}.mode = ${mode}; }`);
    const saved = this.#hasChangedMode ? `, ${mode} = ${pen}.mode` : '';
    declarations.text = `const ${pen} = ${this.#names.runtime('begin')}(${this.#limits}), ${start} = ${pen}.offset${saved};`;
  }

  #syncMode(): void {
    const { mode } = this.#frame;
    if (this.#syncedMode === mode) return;
    this.#hasChangedMode = true;
    this.#syncedMode = mode;
    this.line(`${this.#pen}.mode = ${mode};`);
  }

  #takeHeld(): Held {
    const held = this.#held;
    this.#held = { html: '', places: [] };
    return held;
  }

  #flush(): void {
    const held = this.#takeHeld();
    if (this.#waiting) {
      this.#writeWaiting(held);
    } else if (held.html) {
      const at = held.places[0] ?? this.at;
      const site = this.#names.site('markup', [held.html], placesOtherThan(at, held.places));
      this.#output.line(`${this.#pen}.markup(${site}); /* ${shown(held.html)} */`, at);
    }
  }

  #writeWaiting(after: Held): void {
    if (!this.#waiting) return;
    const { method, maker, local, args, before, at } = this.#waiting;
    this.#waiting = undefined;
    const texts = [...(local ? [local] : []), before.html, after.html];
    const places = placesOtherThan(at, [...before.places, ...after.places]);
    const site = this.#names.site(maker, texts, places);
    const comment = `/* ${shown(before.html)}…${shown(after.html)} */`;
    this.#output.line(`${this.#pen}.${method}(${[site, ...args].join(', ')}); ${comment}`, at);
  }
}

function placesOtherThan(at: number, places: readonly number[]): readonly number[] {
  return places.every((place) => place === at) ? [] : places;
}

function shown(html: string): string {
  const short = html.length > 60 ? `${html.slice(0, 30)} ${html.slice(-29)}` : html;
  return short.replace(/[^ -)+-~]/g, '_');
}
