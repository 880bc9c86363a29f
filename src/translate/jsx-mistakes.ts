// The ways to lose an element that a file's source shows. `check` reports them, and loading refuses them.
import type { Node } from 'oxc-parser';
import { bare, callOf, isJsx } from '../syntax/expressions.ts';
import { forEachChild } from '../syntax/parse.ts';
import { LOST_IN_FOR_EACH } from '../views/statement-values.ts';
import type { WrittenJsx } from './jsx-written.ts';

const HOLDS_VALUES = /^(?:Array|Conditional|Logical|Sequence)Expression$/;

/** The operands that an operator consumes, and never gives as its value. */
function consumedBy(node: Node, isInValue: boolean): Node[] {
  if (node.type === 'ConditionalExpression') return [node.test];
  if (node.type === 'LogicalExpression') return node.operator === '&&' ? [node.left] : [];
  if (node.type === 'BinaryExpression') return [node.left, node.right];
  if (node.type === 'ObjectExpression')
    return node.properties.flatMap((each) => (each.type === 'Property' ? each.value : []));
  if (node.type === 'UnaryExpression') return node.operator === 'void' ? [] : [node.argument];
  // A statement's own commas drop nothing, but those inside its value do.
  return node.type === 'SequenceExpression' && isInValue ? node.expressions.slice(0, -1) : [];
}

function mistakeIn(expression: Node, written: WrittenJsx, isInValue = false): string | undefined {
  const node = bare(expression);
  if (consumedBy(node, isInValue).some((each) => isJsx(bare(each))))
    return 'An element here is not printed. Make it a statement, or put it in <>…</>.';
  const { method, args = [] } = callOf(node) ?? {};
  if (method === 'then' && args.some((each) => written.isIn(each)))
    return 'then drops the elements that its function returns. Use defer(promise, (value) => …).';
  if (!HOLDS_VALUES.test(node.type)) return undefined;
  const isValue = node.type === 'ArrayExpression' || ('operator' in node && node.operator !== '&&');
  let found: string | undefined;
  forEachChild(node, (part) => {
    found ??= mistakeIn(part, written, isInValue || isValue);
  });
  return found;
}

/** The problem and its fix, by the expression that has it. */
export function jsxMistakes(program: Node, written: WrittenJsx): Map<Node, string> {
  const mistakes = new Map<Node, string>();
  const visit = (node: Node): void => {
    const { method, args = [] } = callOf(node) ?? {};
    if (method === 'forEach' && written.isIn(args.at(-1))) mistakes.set(node, LOST_IN_FOR_EACH);
    const mistake = node.type === 'ExpressionStatement' && mistakeIn(node.expression, written);
    if (mistake) mistakes.set(node.expression, mistake);
    forEachChild(node, visit);
  };
  visit(program);
  return mistakes;
}
