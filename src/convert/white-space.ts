// Removes a source's own indentation, and only where a browser would not show it.
import { isBlock, isUnseen, restyles } from '../core/layout.ts';
import type { ElementNode, HtmlNode } from './tree.ts';

const KEEPS_WHITE_SPACE =
  /^(?:pre|textarea|listing|plaintext|xmp|script|style|title|noscript|iframe|noembed|noframes|code)$/;
const HOLDS_NO_TEXT =
  /^(?:html|head|frameset|table|t(?:head|body|foot|r)|colgroup|select|optgroup|datalist)$/;
const FOREIGN_WITH_TEXT =
  /^(?:text|tspan|textPath|a|desc|foreignObject|metadata|m[ions]|mtext|annotation.*)$/;
const SPACE = /[ \t\n]+/g;

function attributeOf(node: ElementNode, name: string): string | undefined {
  return node.attributes.find((each) => each.name === name)?.value;
}

function isEdge(node: HtmlNode): boolean {
  if (node.kind !== 'element') return node.kind === 'doctype';
  return !node.isForeign && isBlock(node.name) && !restyles((name) => attributeOf(node, name));
}

/** Whether the nearest thing that shows, in the direction of `step`, is the edge of a block. */
function meetsEdge(
  nodes: readonly HtmlNode[],
  from: number,
  step: number,
  atEnd: boolean,
): boolean {
  for (let index = from + step; ; index += step) {
    const node = nodes[index];
    if (!node) return atEnd;
    const isHidden =
      node.kind === 'element'
        ? isUnseen(node.name)
        : node.kind === 'comment' || !/[^ \t\n]/.test(node.text);
    if (!isHidden) return isEdge(node);
  }
}

export function dropIndentation(nodes: readonly HtmlNode[], parent?: ElementNode): HtmlNode[] {
  const holdsNoText =
    !!parent &&
    (parent.isForeign ? !FOREIGN_WITH_TEXT.test(parent.name) : HOLDS_NO_TEXT.test(parent.name));
  const isInBlock = !parent || isEdge(parent);
  return nodes.flatMap((node, index): HtmlNode | [] => {
    if (node.kind === 'element') {
      const keeps =
        KEEPS_WHITE_SPACE.test(node.name) ||
        /white-space/i.test(attributeOf(node, 'style') ?? '') ||
        attributeOf(node, 'xml:space');
      return keeps ? node : { ...node, children: dropIndentation(node.children, node) };
    }
    if (node.kind !== 'text') return node;
    if (holdsNoText && !/[^ \t\n]/.test(node.text)) return [];
    const text = node.text.replace(SPACE, (space, start: number) => {
      if (!space.includes('\n')) return space;
      const isLeading = start === 0 && meetsEdge(nodes, index, -1, isInBlock);
      const isTrailing =
        start + space.length === node.text.length && meetsEdge(nodes, index, 1, isInBlock);
      return isLeading || isTrailing ? '' : ' ';
    });
    return text ? { kind: 'text', text } : [];
  });
}
