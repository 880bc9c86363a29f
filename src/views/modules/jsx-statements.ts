import type { MagicString } from 'magic-string';
import type { Node } from 'oxc-parser';
import { forEachChild, nameOf, unusedPrefix, unwrap } from '../../syntax/parse.ts';

/** Whether the point of an expression is an element: one itself, a choice of one, or a mapped list. */
function givesJsx(expression: Node | null | undefined): boolean {
  const node = expression && unwrap(expression);
  switch (node?.type) {
    case 'JSXElement':
    case 'JSXFragment':
      return true;
    case 'ConditionalExpression':
      return givesJsx(node.consequent) || givesJsx(node.alternate);
    case 'LogicalExpression':
      return givesJsx(node.right);
    case 'ChainExpression':
      return givesJsx(node.expression);
    case 'CallExpression': {
      const [callback] = node.arguments;
      const isMap =
        node.callee.type === 'MemberExpression' && nameOf(node.callee.property) === 'map';
      return isMap && callback?.type === 'ArrowFunctionExpression' && givesJsx(callback.body);
    }
    default:
      return false;
  }
}

/** In a template file, JSX that stands as a statement prints, as a tag there would. */
export function printJsxStatements(program: Node, edited: MagicString): void {
  const print = unusedPrefix(edited.original, '$print');
  let isUsed = false;
  const printExpression = (expression: Node): void => {
    const node = unwrap(expression);
    // Only the element is printed, so `count && <b />` never prints a zero, nor a tag's token.
    if (node.type === 'ConditionalExpression') {
      for (const branch of [node.consequent, node.alternate].filter(givesJsx))
        printExpression(branch);
    } else if (node.type === 'LogicalExpression') {
      printExpression(node.right);
    } else {
      edited.prependRight(node.start, `${print}(`).appendLeft(node.end, ')');
      isUsed = true;
    }
  };
  const visit = (node: Node): void => {
    forEachChild(node, visit);
    if (node.type === 'ExpressionStatement' && givesJsx(node.expression))
      printExpression(node.expression);
  };
  if (edited.original.includes('<')) visit(program);
  if (isUsed) edited.prepend(`import { print as ${print} } from 'caribou';\n`);
}
