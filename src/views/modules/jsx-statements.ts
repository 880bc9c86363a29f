import type { MagicString } from 'magic-string';
import type { Node } from 'oxc-parser';
import { errorAt, type Source } from '../../syntax/location.ts';
import {
  findOwn,
  forEachChild,
  isFunction,
  nameOf,
  unusedPrefix,
  unwrap,
} from '../../syntax/parse.ts';

function methodOf(node: Node): string | undefined {
  return node.type === 'CallExpression' && node.callee.type === 'MemberExpression'
    ? nameOf(node.callee.property)
    : undefined;
}

/** Finds the expressions whose point is an element, as far as one file can tell. */
class JsxFinder {
  /** The file's own functions that return an element. */
  readonly #helpers = new Set<string | undefined>();

  noteHelper(node: Node): void {
    const value =
      node.type === 'VariableDeclarator' ? node.init : node.type === 'FunctionDeclaration' && node;
    if (value && 'id' in node && node.id?.type === 'Identifier' && this.returnsJsx(value))
      this.#helpers.add(node.id.name);
  }

  returnsJsx(node: Node | undefined): boolean {
    if (node?.type === 'Identifier') return this.#helpers.has(node.name);
    const body = node && isFunction(node) && 'body' in node ? (node.body as Node) : undefined;
    return (
      !!body &&
      (this.givesJsx(body) ||
        !!findOwn(body, (each) => each.type === 'ReturnStatement' && this.givesJsx(each.argument)))
    );
  }

  givesJsx(expression: Node | null): boolean {
    const node = expression && unwrap(expression);
    switch (node?.type) {
      case 'JSXElement':
      case 'JSXFragment':
        return true;
      case 'ConditionalExpression':
        return this.givesJsx(node.consequent) || this.givesJsx(node.alternate);
      case 'LogicalExpression':
        return this.givesJsx(node.right);
      case 'ChainExpression':
        return this.givesJsx(node.expression);
      case 'CallExpression':
        return this.returnsJsx(
          /^(?:map|flatMap)$/.test(methodOf(node) ?? '') ? node.arguments[0] : node.callee,
        );
      default:
        return false;
    }
  }
}

/** In a template file, JSX that stands as a statement prints, as a tag there would. */
export function printJsxStatements(source: Source, program: Node, edited: MagicString): void {
  const print = unusedPrefix(edited.original, '$print');
  const finder = new JsxFinder();
  let isUsed = false;
  const printExpression = (expression: Node): void => {
    const node = unwrap(expression);
    // Only the element is printed, so `count && <b />` never prints a zero, nor a tag's token.
    if (node.type === 'ConditionalExpression') {
      for (const branch of [node.consequent, node.alternate].filter((each) =>
        finder.givesJsx(each),
      ))
        printExpression(branch);
    } else if (node.type === 'LogicalExpression') {
      printExpression(node.right);
    } else {
      edited.prependRight(node.start, `${print}(`).appendLeft(node.end, ')');
      isUsed = true;
    }
  };
  const statements: Node[] = [];
  const visit = (node: Node): void => {
    forEachChild(node, visit);
    finder.noteHelper(node);
    if (node.type === 'ExpressionStatement') statements.push(node.expression);
  };
  if (edited.original.includes('<')) visit(program);
  for (const node of statements) {
    if (finder.givesJsx(node)) printExpression(node);
    else if (
      node.type === 'CallExpression' &&
      methodOf(node) === 'forEach' &&
      finder.returnsJsx(node.arguments[0])
    ) {
      throw errorAt(
        'INVALID_CONTENT',
        'forEach drops the elements that its function returns. Use map.',
        source,
        node.start,
      );
    }
  }
  if (isUsed) edited.prepend(`import { print as ${print} } from 'caribou';\n`);
}
