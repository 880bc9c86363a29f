import { myTag } from '../core/custom-tags.ts';
import { trusted } from '../core/markup.ts';
import { comment, print, raw } from '../core/print.ts';
import { doctype } from '../tags/extended.ts';
import { TAG_LIBRARIES, tagName } from '../tags/libraries.ts';

/** A function that generated code calls. */
export interface Word {
  readonly name: string;
  readonly call: (...args: never[]) => unknown;
  /** Where it is imported from; without one, it is a tag that the code defines. */
  readonly module?: string;
  readonly element?: string;
}

const HELPERS = {
  comment: { name: 'comment', call: comment, module: 'caribou' },
  doctype: { name: 'doctype', call: doctype, module: 'caribou/extended' },
  myTag: { name: 'myTag', call: myTag, module: 'caribou' },
  print: { name: 'print', call: print, module: 'caribou' },
  raw: { name: 'raw', call: raw, module: 'caribou' },
  trusted: { name: 'trusted', call: trusted, module: 'caribou' },
} satisfies Record<string, Word>;

/** The functions that one conversion uses. */
export class Vocabulary {
  readonly used: Set<Word> = new Set();
  readonly #tags = new Map<string, Word>();

  constructor() {
    // A name in several libraries prints the same from any, and the first is in scope in a body.
    for (const [module, library] of [...TAG_LIBRARIES].reverse()) {
      for (const [name, call] of Object.entries(library))
        this.#tags.set(tagName(call), { name, call, module });
    }
  }

  helper(name: keyof typeof HELPERS): Word {
    this.used.add(HELPERS[name]);
    return HELPERS[name];
  }

  tag(element: string): Word {
    const word = this.#tags.get(element) ?? this.#define(element);
    this.used.add(word);
    return word;
  }

  #define(element: string): Word {
    this.helper('myTag');
    const camelCase = element.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase());
    // The ending keeps it apart from every keyword and every import.
    let name = `${camelCase}Tag`;
    while (name === 'myTag' || [...this.used].some((word) => word.name === name)) name += '_';
    const word = { name, call: myTag({ tag: element }), element };
    this.#tags.set(element, word);
    return word;
  }
}
