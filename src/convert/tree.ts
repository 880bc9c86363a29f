// A document as plain data.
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

export interface LeafNode {
  /** `verbatim` is markup kept as written: `<![if !mso]>`, `<?xml …?>`, an entity of a DTD. */
  readonly kind: 'text' | 'cdata' | 'comment' | 'doctype' | 'verbatim';
  text: string;
}

export type HtmlNode = ElementNode | LeafNode;

const DEEPEST = 400;

export function requireDepth(depth: number): void {
  if (depth > DEEPEST)
    fail('MAX_DEPTH', `The HTML nests deeper than ${DEEPEST} elements. Look for missing end tags.`);
}

export function attributeOf(node: ElementNode, name: string): string | undefined {
  return node.attributes.find((each) => each.name === name)?.value;
}

export function forEachElement(
  nodes: readonly HtmlNode[],
  visit: (node: ElementNode) => void,
): void {
  for (const node of nodes) {
    if (node.kind !== 'element') continue;
    visit(node);
    forEachElement(node.children, visit);
  }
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
