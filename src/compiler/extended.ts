// Reads a call of an extended tag as the ordinary tag that it prints.
import type { Node } from 'oxc-parser';
import { attributeRule } from '../core/attributes/attribute-rules.ts';
import { unwrap } from '../syntax/parse.ts';
import { type Argument, propertiesOf } from './values.ts';

interface Shape {
  readonly tag: string;
  readonly preset?: readonly [name: string, value: string];
  /** What the arguments before the attributes are: an attribute's name, or null for content. */
  readonly takes: readonly (string | null)[];
}

const SHAPES: ReadonlyMap<string, Shape> = new Map<string, Shape>([
  ['anchor', { tag: 'a', takes: ['href', null] }],
  ['cssInclude', { tag: 'link', preset: ['rel', 'stylesheet'], takes: ['href'] }],
  ['favicon', { tag: 'link', preset: ['rel', 'icon'], takes: ['href'] }],
  ['image', { tag: 'img', takes: ['src'] }],
  ['javascriptInclude', { tag: 'script', takes: ['src'] }],
  ['submit', { tag: 'input', preset: ['type', 'submit'], takes: ['value'] }],
]);

function attributesIn(name: string, last: Node): [name: string, value: Node][] | undefined {
  const node = unwrap(last);
  const isText =
    node.type === 'TemplateLiteral' || (node.type === 'Literal' && typeof node.value === 'string');
  if (name === 'image' && isText) return [['alt', last]];
  return node.type === 'ObjectExpression' ? propertiesOf(node) : undefined;
}

/** Undefined unless its attributes are written out, and none replaces one that the tag sets. */
export function extendedCallOf(
  name: string,
  nodes: readonly Node[],
): { tag: string; args: Argument[] } | undefined {
  const shape = SHAPES.get(name);
  if (!shape || nodes.length > shape.takes.length + 1) return undefined;
  const { tag, preset, takes } = shape;
  const last = nodes[takes.length];
  const added = last ? attributesIn(name, last) : [];
  const isFree = (key: string): boolean =>
    attributeRule(key).isCanonical && key !== preset?.[0] && !takes.includes(key);
  if (!added?.every(([key]) => isFree(key))) return undefined;
  const args = nodes.slice(0, takes.length).map((node, index): Argument => {
    const attribute = takes[index];
    return attribute ? { role: 'attribute', name: attribute, node } : { role: 'content', node };
  });
  if (preset) {
    const node = { type: 'Literal', value: preset[1], start: 0, end: 0 } as Node;
    args.unshift({ role: 'attribute', name: preset[0], node });
  }
  for (const [key, node] of added) args.push({ role: 'attribute', name: key, node });
  return { tag, args };
}
