// Decides which calls and blocks can be inlined. Whatever it cannot prove is left alone.
import type { ArrowFunctionExpression, CallExpression, Node } from 'oxc-parser';
import { type Element, elementNamed } from '../core/elements/elements.ts';
import { ANY } from '../core/state.ts';
import { findOwn, isAwait, isFunction, nameOf, stringValue, unwrap } from '../syntax/parse.ts';
import type { Binding, Reference } from '../syntax/scope.ts';
import { TAG_LIBRARIES, tagName } from '../tags/libraries.ts';

export type References = ReadonlyMap<Node, Reference>;

export interface TagCall {
  readonly node: CallExpression;
  readonly element: Element;
}

/** The export that an expression names: `x` imported under any name, or `namespace.x`. */
export function importedAs(expression: Node, references: References): Binding['from'] {
  const node = unwrap(expression);
  if (node.type !== 'MemberExpression') return references.get(node)?.binding?.from;
  const from = references.get(node.object)?.binding?.from;
  const name = node.computed ? stringValue(node.property) : nameOf(node.property);
  return from?.name === '*' && name ? { module: from.module, name } : undefined;
}

/** Whether it is only an open tag, content and a close tag, at least in a plain render. */
export function isUsual(element: Element): boolean {
  return !(element.unusualModes & ANY);
}

/** Across a pause, the render that was checked for is over. */
function pauses(node: Node): boolean {
  return (
    !isFunction(node) && !!findOwn(node, (each) => isAwait(each) || each.type === 'YieldExpression')
  );
}

export function tagCallOf(expression: Node, references: References): TagCall | undefined {
  const node = unwrap(expression);
  if (node.type !== 'CallExpression' || node.optional) return undefined;
  const from = importedAs(node.callee, references);
  const tag = from && TAG_LIBRARIES.get(from.module)?.[from.name];
  if (!tag) return undefined;
  const element = elementNamed(tagName(tag));
  const [first, ...others] = node.arguments;
  if (element.isVoid && (others.length || (first && unwrap(first).type !== 'ObjectExpression')))
    return undefined;
  const isOpaque = node.arguments.some((each) => each.type === 'SpreadElement' || pauses(each));
  return isUsual(element) && !isOpaque ? { node, element } : undefined;
}

/** These would mean something else in the function around the block. */
function dependsOnItsFunction(node: Node): boolean {
  if (node.type === 'VariableDeclaration') return node.kind !== 'let' && node.kind !== 'const';
  if (node.type === 'TryStatement')
    return !!node.finalizer && !!findOwn(node, ({ type }) => type === 'ReturnStatement');
  return node.type === 'LabeledStatement';
}

export function inlinableBlock(argument: Node): ArrowFunctionExpression | undefined {
  const node = unwrap(argument);
  if (node.type !== 'ArrowFunctionExpression' || node.async || node.params.length) return undefined;
  const { body } = node;
  if (body.type !== 'BlockStatement') return node;
  const declaresFunction = body.body.some(({ type }) => type === 'FunctionDeclaration');
  return declaresFunction || findOwn(body, dependsOnItsFunction) ? undefined : node;
}
