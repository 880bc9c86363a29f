// Removes a source's own indentation, and only where a browser would not show it.
import { isBlock, isUnseen, restyles } from '../core/elements/layout.ts';
import { attributeOf, type ElementNode, type HtmlNode } from './tree.ts';

const KEEPS_WHITE_SPACE =
  /^(?:pre|textarea|listing|plaintext|xmp|script|style|title|noscript|iframe|noembed|noframes|code)$/;
const HOLDS_NO_TEXT =
  /^(?:html|head|frameset|table|t(?:head|body|foot|r)|colgroup|select|optgroup|datalist)$/;
const FOREIGN_WITH_TEXT =
  /^(?:text|tspan|textPath|a|desc|foreignObject|metadata|m[ions]|mtext|annotation.*)$/;
const SPACE = /[ \t\n]+/g;

function isBlank(text: string): boolean {
  return !/[^ \t\n]/.test(text);
}

function isEdge(node: HtmlNode): boolean {
  if (node.kind !== 'element') return node.kind === 'doctype';
  return !node.isForeign && isBlock(node.name) && !restyles((name) => attributeOf(node, name));
}

/** For each node, whether the nearest thing before it that shows is the edge of a block. */
function followsEdge(nodes: readonly HtmlNode[], startsAtEdge: boolean): boolean[] {
  let isAtEdge = startsAtEdge;
  return nodes.map((node) => {
    const follows = isAtEdge;
    const isHidden =
      node.kind === 'element'
        ? isUnseen(node.name)
        : node.kind === 'comment' || node.kind === 'verbatim' || isBlank(node.text);
    if (!isHidden) isAtEdge = isEdge(node);
    return follows;
  });
}

export function dropIndentation(nodes: readonly HtmlNode[], parent?: ElementNode): HtmlNode[] {
  const holdsNoText =
    !!parent &&
    (parent.isForeign ? !FOREIGN_WITH_TEXT.test(parent.name) : HOLDS_NO_TEXT.test(parent.name));
  const isInBlock = !parent || isEdge(parent);
  const isAfterEdge = followsEdge(nodes, isInBlock);
  const isBeforeEdge = followsEdge([...nodes].reverse(), isInBlock).reverse();
  return nodes.flatMap((node, index): HtmlNode | [] => {
    if (node.kind === 'element') {
      const keeps =
        KEEPS_WHITE_SPACE.test(node.name) ||
        /white-space/i.test(attributeOf(node, 'style') ?? '') ||
        attributeOf(node, 'xml:space');
      return keeps ? node : { ...node, children: dropIndentation(node.children, node) };
    }
    if (node.kind !== 'text') return node;
    if (holdsNoText && isBlank(node.text)) return [];
    const text = node.text.replace(SPACE, (space, start: number) => {
      if (!space.includes('\n')) return space;
      const isLeading = start === 0 && isAfterEdge[index];
      const isTrailing = start + space.length === node.text.length && isBeforeEdge[index];
      return isLeading || isTrailing ? '' : ' ';
    });
    return text ? { kind: 'text', text } : [];
  });
}

/** XML's text is data, so only lines between the children of an element with no text are dropped. */
export function dropXmlIndentation(nodes: readonly HtmlNode[]): HtmlNode[] {
  const isIndentation = (node: HtmlNode): boolean =>
    node.kind === 'text' && isBlank(node.text) && node.text.includes('\n');
  const hasText = nodes.some((node) => node.kind === 'text' && !isBlank(node.text));
  if (hasText || nodes.every(isIndentation)) return [...nodes];
  return nodes.flatMap((node): HtmlNode | [] => {
    if (node.kind !== 'element') return isIndentation(node) ? [] : node;
    const keeps =
      (node.name !== 'metadata' && FOREIGN_WITH_TEXT.test(node.name)) ||
      (attributeOf(node, 'xml:space') === 'preserve' && node.name !== 'svg') ||
      attributeOf(node, 'xmlns') === 'http://www.w3.org/1999/xhtml';
    return keeps ? node : { ...node, children: dropXmlIndentation(node.children) };
  });
}
