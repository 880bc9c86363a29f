// Text has no mark, so only the source can show that it stands in for an element, as in
// `ok ? <b /> : 'none'`. This looks for such an element, through the file's own names.
import type { Node } from 'oxc-parser';
import { bare, callOf, isJsx, returnsOf } from '../syntax/expressions.ts';
import { forEachChild, isFunction } from '../syntax/parse.ts';
import type { Binding, Reference } from '../syntax/scope.ts';

/** Methods that give some of a list's own items. */
const SELECTS = /^(?:at|filter|find|flat|reverse|slice|sort|toReversed|toSorted)$/;

function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  forEachChild(node, (child) => children.push(child));
  return children;
}

/** A list stands for its items, and a function for its results. */
function sourcesOf(node: Node): readonly (Node | null | undefined)[] {
  if (isFunction(node)) return returnsOf(node);
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate];
  if (node.type === 'LogicalExpression')
    return [node.operator === '&&' ? null : node.left, node.right];
  if (node.type === 'SequenceExpression') return node.expressions.slice(-1);
  if (node.type === 'ArrayExpression' || node.type === 'SpreadElement') return childrenOf(node);
  const { callee, args = [], receiver, method = '' } = callOf(node) ?? {};
  if (method === 'map' || method === 'flatMap') return [args[0]];
  if (method === 'from') return [args[1]];
  if (method === 'concat') return [receiver, ...args];
  return [SELECTS.test(method) ? receiver : callee];
}

export class WrittenJsx {
  readonly #references: ReadonlyMap<Node, Reference>;
  /** What each of the file's variables is given, or has pushed to it. */
  readonly #values = new Map<Binding | undefined, Node[]>();
  #hasJsx = false;

  constructor(program: Node, references: ReadonlyMap<Node, Reference>) {
    this.#references = references;
    const visit = (node: Node): void => {
      forEachChild(node, visit);
      this.#hasJsx ||= isJsx(node);
      if (node.type === 'VariableDeclarator' && node.init) this.#assign(node.id, node.init);
      else if (node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern')
        this.#assign(node.left, node.right);
      else if (node.type === 'FunctionDeclaration' && node.id) this.#assign(node.id, node);
      const { method, receiver, args = [] } = callOf(node) ?? {};
      if (receiver && method === 'push') for (const item of args) this.#assign(receiver, item);
    };
    visit(program);
  }

  /** Whether an element is among the values that `node` may have, or that it returns if it is a function. */
  isIn(node: Node | undefined): boolean {
    return !!node && this.#reaches(node, sourcesOf);
  }

  /** Whether JSX has any part in working out `node`. */
  isUsedBy(node: Node): boolean {
    return this.#reaches(node, childrenOf);
  }

  #assign(target: Node, value: Node): void {
    const binding = this.#references.get(target)?.binding;
    if (binding && !this.#values.get(binding)?.push(value)) this.#values.set(binding, [value]);
  }

  #reaches(start: Node, partsOf: typeof sourcesOf): boolean {
    const nodes = new Set(this.#hasJsx ? [bare(start)] : []);
    for (const node of nodes) {
      if (isJsx(node)) return true;
      const parts = this.#values.get(this.#references.get(node)?.binding) ?? partsOf(node);
      for (const part of parts) if (part) nodes.add(bare(part));
    }
    return false;
  }
}
