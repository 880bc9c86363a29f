// A tree of HTML as the calls that print it. They can be both written as source and run.
import { elementNamed, modeInside } from '../core/elements/elements.ts';
import { sealRawText } from '../core/elements/raw-text.ts';
import { render } from '../core/elements/render.ts';
import { isAttributeName, isTagName, isXmlName } from '../core/names.ts';
import { FOREIGN, SCRIPT, STYLE, TEXT_ONLY, XML } from '../core/state.ts';
import { AttributeForms } from './attributes.ts';
import type { ElementNode, HtmlNode } from './tree.ts';
import type { Helper, Vocabulary, Word } from './vocabulary.ts';

/** A call that gives a value: `trusted('…')`. */
export interface Wrapped {
  readonly wrapper: Word;
  readonly text: string;
}

export type Value = string | true | Wrapped;

export interface Call {
  readonly word: Word;
  readonly attributes: readonly (readonly [name: string, value: Value])[];
  readonly content: readonly Item[];
}

export type Item = string | Wrapped | Call;

export function isCall(item: Item): item is Call {
  return typeof item === 'object' && 'word' in item;
}

const READ_AS_RAW_TEXT = /^(?:noscript|iframe|xmp|noembed|noframes|plaintext)$/;

function textOf({ children }: ElementNode): string {
  return children.map((child) => (child.kind === 'text' ? child.text : '')).join('');
}

/** Whether a tag can print it exactly. What one cannot is printed as raw markup. */
function fitsTag(node: ElementNode, outer: number): boolean {
  const { name, attributes, children } = node;
  if (!isTagName(name) || !attributes.every((each) => isAttributeName(each.name))) return false;
  const mode = modeInside(name, outer);
  if (mode & XML) {
    // A tag takes two names that differ only in case for one.
    const distinct = new Set(attributes.map((each) => each.name.toLowerCase()));
    return (
      distinct.size === attributes.length &&
      [node, ...attributes].every((each) => isXmlName(each.name)) &&
      (!(mode & TEXT_ONLY) || children.every(({ kind }) => kind === 'text'))
    );
  }
  if (elementNamed(name).isVoid && children.length) return false;
  if (mode & TEXT_ONLY && children.some(({ kind }) => kind !== 'text')) return false;
  if (!(mode & (SCRIPT | STYLE))) return true;
  const isEscaped = node.isForeign || !/^(?:script|style)$/.test(name);
  return mode & FOREIGN
    ? isEscaped
    : !isEscaped && sealRawText(textOf(node), mode) === textOf(node);
}

export class CallMaker {
  readonly #vocabulary: Vocabulary;
  readonly #forms: AttributeForms;
  readonly #outermostMode: number;

  constructor(vocabulary: Vocabulary, format: 'html' | 'xml') {
    this.#vocabulary = vocabulary;
    this.#forms = new AttributeForms({ format });
    this.#outermostMode = format === 'xml' ? XML : 0;
  }

  items(nodes: readonly HtmlNode[], mode: number = this.#outermostMode): Item[] {
    return nodes.map((node) => {
      if (node.kind === 'element')
        return fitsTag(node, mode) ? this.#element(node, mode) : this.#helper('raw', node.markup());
      if (node.kind === 'comment' || node.kind === 'cdata')
        return this.#helper(node.kind, node.text);
      if (node.kind === 'verbatim')
        return /^<\?xml version="1\.0" encoding="UTF-8"\?>$/.test(node.text)
          ? this.#helper('xmlDeclaration')
          : this.#helper('raw', node.text);
      if (node.kind === 'doctype')
        return node.text === '<!DOCTYPE html>'
          ? this.#helper('doctype')
          : this.#helper('raw', node.text);
      // A parser would turn a bare carriage return into a newline.
      return node.text.includes('\r')
        ? this.#trusted(render(node.text).replaceAll('\r', '&#13;'))
        : node.text;
    });
  }

  /** Items as statements, in which text needs a call of its own. */
  statement(item: Item): Call {
    return isCall(item)
      ? item
      : { word: this.#vocabulary.helper('print'), attributes: [], content: [item] };
  }

  #helper(name: Helper, ...content: string[]): Call {
    return { word: this.#vocabulary.helper(name), attributes: [], content };
  }

  #trusted(text: string): Wrapped {
    return { wrapper: this.#vocabulary.helper('trusted'), text };
  }

  #element(node: ElementNode, outer: number): Call {
    const forms = this.#forms.of(node);
    const attributes = node.attributes.map(({ name, value }, index): [string, Value] => [
      name,
      forms[index] === 'trusted' ? this.#trusted(value) : forms[index] === 'bare' || value,
    ]);
    // In XML, `link` or `source` may have content, which the types of HTML's tags refuse.
    const needsOwnTag = node.children.length > 0 && elementNamed(node.name).isVoid;
    return {
      word: needsOwnTag ? this.#vocabulary.ownTag(node.name) : this.#vocabulary.tag(node.name),
      attributes,
      content: this.#content(node, modeInside(node.name, outer)),
    };
  }

  #content(node: ElementNode, mode: number): Item[] {
    const text = textOf(node);
    if (mode & STYLE) return text ? [text] : [];
    const isVerbatim =
      mode & SCRIPT || (!node.isForeign && READ_AS_RAW_TEXT.test(node.name) && /[<>&]/.test(text));
    return isVerbatim && text ? [this.#trusted(text)] : this.items(node.children, mode);
  }
}

/** An item as content, for the run-time to print. */
export function contentOf(item: Item | true): unknown {
  if (typeof item !== 'object') return item;
  if (!isCall(item)) return item.wrapper.call(item.text as never);
  const attributes = Object.fromEntries(
    item.attributes.map(([name, value]) => [name, contentOf(value)]),
  );
  const args = [...(item.attributes.length ? [attributes] : []), ...item.content.map(contentOf)];
  return () => item.word.call(...(args as never[]));
}
