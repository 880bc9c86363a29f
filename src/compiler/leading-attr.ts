// Finds the calls of `attr` that start a block, and only add attributes that its tag lacks.
import type { CallExpression, Node } from 'oxc-parser';
import { attributeRule } from '../core/attributes/attribute-rules.ts';
import { isAttributeName } from '../core/names.ts';
import { stringValue, unwrap } from '../syntax/parse.ts';
import { pauses } from './calls.ts';
import { importedAs, type References } from './imports.ts';
import { type Argument, attributesOf } from './values.ts';

export interface AttrCall {
  readonly node: CallExpression;
  readonly args: readonly Argument[];
}

function attrCallOf(statement: Node, references: References): AttrCall | undefined {
  const node = statement.type === 'ExpressionStatement' ? unwrap(statement.expression) : undefined;
  if (node?.type !== 'CallExpression' || node.optional) return undefined;
  const from = importedAs(node.callee, references);
  if (from?.module !== 'caribou' || from.name !== 'attr') return undefined;
  if (node.arguments.some((each) => each.type === 'SpreadElement' || pauses(each)))
    return undefined;
  const [first, value, ...more] = node.arguments;
  const name = stringValue(first);
  const args: Argument[] | undefined =
    first?.type === 'ObjectExpression' && !value
      ? attributesOf(first)
      : isAttributeName(name) && value && !more.length
        ? [{ role: 'attribute', name, node: value }]
        : undefined;
  return args && { node, args };
}

/** Adds the names to `taken`. False if one is there, or could be under another spelling. */
function claim(args: readonly Argument[], taken: Set<string>): boolean {
  return args.every((each) => {
    if (each.role === 'content') return true;
    const isNew =
      each.role === 'attribute' && attributeRule(each.name).isCanonical && !taken.has(each.name);
    return isNew && taken.add(each.name);
  });
}

/** By statement. `own` are the tag's arguments. Declarations may stand between the calls. */
export function leadingAttrCalls(
  own: readonly Argument[],
  statements: readonly Node[],
  references: References,
): Map<Node, AttrCall> {
  const calls = new Map<Node, AttrCall>();
  const taken = new Set<string>();
  if (!claim(own, taken)) return calls;
  for (const statement of statements) {
    if (statement.type === 'VariableDeclaration') continue;
    const call = attrCallOf(statement, references);
    if (!call || !claim(call.args, taken)) break;
    calls.set(statement, call);
  }
  return calls;
}
