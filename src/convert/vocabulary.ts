import { myTag } from '../core/elements/custom-tags.ts';
import { comment, print, raw } from '../core/elements/print.ts';
import { trusted } from '../core/markup.ts';
import { cdata, doctype, xmlDeclaration } from '../tags/extended.ts';
import { ATTRIBUTE_NAMES } from '../tags/generated/attribute-names.ts';
import { TAG_LIBRARIES, tagName } from '../tags/libraries.ts';

/** A function that generated code calls. */
export interface Word {
  readonly name: string;
  readonly call: (...args: never[]) => unknown;
  /** Where it is imported from; without one, it is a tag that the code defines. */
  readonly module?: string;
  readonly element?: string;
  /** Whether its type has this attribute. Without it, any is taken. */
  readonly takes?: (attribute: string) => boolean;
}

const HELPERS = {
  cdata: { name: 'cdata', call: cdata, module: 'caribou/extended' },
  comment: { name: 'comment', call: comment, module: 'caribou' },
  doctype: { name: 'doctype', call: doctype, module: 'caribou/extended' },
  myTag: { name: 'myTag', call: myTag, module: 'caribou' },
  print: { name: 'print', call: print, module: 'caribou' },
  raw: { name: 'raw', call: raw, module: 'caribou' },
  trusted: { name: 'trusted', call: trusted, module: 'caribou' },
  xmlDeclaration: { name: 'xmlDeclaration', call: xmlDeclaration, module: 'caribou/extended' },
} satisfies Record<string, Word>;

export type Helper = keyof typeof HELPERS;

function typedAttributes(module: string, element: string): (attribute: string) => boolean {
  const lists = [
    ATTRIBUTE_NAMES.shared,
    ATTRIBUTE_NAMES[module],
    ATTRIBUTE_NAMES[`${module} ${element}`],
  ];
  let names: Set<string> | undefined;
  return (attribute) => {
    names ??= new Set(lists.join(' ').split(' '));
    return /[-:]|^@/.test(attribute) || names.has(attribute);
  };
}

/** The functions that one conversion uses. */
export class Vocabulary {
  readonly used: Set<Word> = new Set();
  readonly #tags = new Map<string, Word>();
  readonly #ownTags = new Map<string, Word>();
  /** How many tags have wanted each name. */
  readonly #wanted = new Map([['myTag', 1]]);

  constructor() {
    // A name in several libraries prints the same from any, and the first is in scope in a body.
    for (const [module, library] of [...TAG_LIBRARIES].reverse()) {
      for (const [name, call] of Object.entries(library)) {
        const element = tagName(call);
        this.#tags.set(element, { name, call, module, takes: typedAttributes(module, element) });
      }
    }
  }

  helper(name: Helper): Word {
    this.used.add(HELPERS[name]);
    return HELPERS[name];
  }

  tag(element: string): Word {
    const word = this.#tags.get(element) ?? this.ownTag(element);
    this.used.add(word);
    return word;
  }

  /** A tag that the code defines, which takes any attributes and any content. */
  ownTag(element: string): Word {
    const word = this.#ownTags.get(element) ?? this.#define(element);
    this.#ownTags.set(element, word);
    this.used.add(word);
    return word;
  }

  #define(element: string): Word {
    this.helper('myTag');
    const camelCase = element.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase());
    // The ending keeps it apart from every keyword and every import.
    const name = `${camelCase.replace(/^(?=\d)/, '_')}Tag`;
    const count = (this.#wanted.get(name) ?? 0) + 1;
    this.#wanted.set(name, count);
    return { name: count > 1 ? name + count : name, call: myTag({ tag: element }), element };
  }
}
