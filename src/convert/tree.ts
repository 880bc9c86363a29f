// HTML as plain data.
import {
  defaultTreeAdapter,
  html,
  type DefaultTreeAdapterTypes as Parsed,
  parse,
  parseFragment,
  serializeOuter,
} from 'parse5';
import { fail } from '../core/errors.ts';

export interface Attribute {
  readonly name: string;
  value: string;
  /** Written with no `=`. */
  readonly isBare: boolean;
}

export interface ElementNode {
  readonly kind: 'element';
  readonly name: string;
  readonly isForeign: boolean;
  readonly attributes: readonly Attribute[];
  children: HtmlNode[];
  readonly line: number | undefined;
  /** Its markup, for what no tag can print. */
  markup(): string;
}

export type HtmlNode =
  ElementNode | { readonly kind: 'text' | 'comment' | 'doctype'; readonly text: string };

const DEEPEST = 400;

/** Stops a parse that nests too deeply, before its time grows with the square of the depth. */
function depthLimited(): { treeAdapter: typeof defaultTreeAdapter; sourceCodeLocationInfo: true } {
  let depth = 0;
  const onItemPush = (): void => {
    if (++depth > DEEPEST)
      fail(
        'MAX_DEPTH',
        `The HTML nests deeper than ${DEEPEST} elements. Look for missing end tags.`,
      );
  };
  return {
    treeAdapter: { ...defaultTreeAdapter, onItemPush, onItemPop: () => void depth-- },
    sourceCodeLocationInfo: true,
  };
}

function doctypeText({ name, publicId, systemId }: Parsed.DocumentType): string {
  const quoted = (id: string): string => (id.includes('"') ? ` '${id}'` : ` "${id}"`);
  const ids = publicId
    ? ` PUBLIC${quoted(publicId)}${systemId && quoted(systemId)}`
    : systemId && ` SYSTEM${quoted(systemId)}`;
  return `<!DOCTYPE ${name}${ids}>`;
}

function nodeOf(node: Parsed.ChildNode): HtmlNode {
  if (defaultTreeAdapter.isTextNode(node)) return { kind: 'text', text: node.value };
  if (defaultTreeAdapter.isCommentNode(node)) return { kind: 'comment', text: node.data };
  if (defaultTreeAdapter.isDocumentTypeNode(node))
    return { kind: 'doctype', text: doctypeText(node) };
  const attributes = node.attrs.map(({ prefix, name: local, value }) => {
    const name = prefix ? `${prefix}:${local}` : local;
    const written = node.sourceCodeLocation?.attrs?.[name.toLowerCase()];
    return {
      name,
      value,
      isBare: !value && !!written && written.endOffset - written.startOffset === name.length,
    };
  });
  return {
    kind: 'element',
    name: node.tagName,
    isForeign: node.namespaceURI !== html.NS.HTML,
    attributes,
    children: ('content' in node ? node.content : node).childNodes.map(nodeOf),
    line: node.sourceCodeLocation?.startLine,
    markup: () => serializeOuter(node),
  };
}

/** It is a page if it has a doctype, or one of a page's own tags. Otherwise it is a part. */
export function parseHtml(
  text: string,
  isKnownPage?: boolean,
): { nodes: HtmlNode[]; isPage: boolean } {
  const page = isKnownPage === false ? [] : parse(text, depthLimited()).childNodes.map(nodeOf);
  // After stray text the parser implies html and body, but still gives them their attributes.
  const isWritten = (node: HtmlNode): boolean =>
    node.kind === 'element' && (node.line !== undefined || node.attributes.length > 0);
  const isPage =
    isKnownPage ??
    page.some(
      (node) =>
        node.kind === 'doctype' ||
        isWritten(node) ||
        (node.kind === 'element' && node.children.some(isWritten)),
    );
  return {
    nodes: isPage ? page : parseFragment(text, depthLimited()).childNodes.map(nodeOf),
    isPage,
  };
}

/** The first of `expected` that `actual` does not have, or else the element that has too much. */
export function firstDifference(
  expected: readonly HtmlNode[],
  actual: readonly HtmlNode[],
  parent?: ElementNode,
): { in: ElementNode | undefined } | undefined {
  const own = (node?: HtmlNode): string =>
    JSON.stringify(
      node?.kind === 'element'
        ? [node.name, node.attributes.map(({ name, value }) => [name, value]).sort()]
        : node,
    );
  for (const [index, node] of expected.entries()) {
    const other = actual[index];
    if (own(node) !== own(other)) return { in: node.kind === 'element' ? node : parent };
    const inside =
      node.kind === 'element' &&
      firstDifference(node.children, (other as ElementNode).children, node);
    if (inside) return inside;
  }
  return actual.length > expected.length ? { in: parent } : undefined;
}
