import type { Node } from 'oxc-parser';
import { nameOf, stringValue, unwrap } from '../syntax/parse.ts';
import type { Binding, Reference } from '../syntax/scope.ts';

export type References = ReadonlyMap<Node, Reference>;

export type Imported = NonNullable<Binding['from']>;

/** The export that an expression names: `x` imported under any name, or `namespace.x`. */
export function importedAs(expression: Node, references: References): Imported | undefined {
  const node = unwrap(expression);
  if (node.type !== 'MemberExpression') return references.get(node)?.binding?.from;
  const from = references.get(node.object)?.binding?.from;
  const name = node.computed ? stringValue(node.property) : nameOf(node.property);
  return from?.name === '*' && name ? { module: from.module, name } : undefined;
}
