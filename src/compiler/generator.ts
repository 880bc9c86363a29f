// Walks a module, copying it and replacing each tag call that stands where a statement can.
import type { Node, Program } from 'oxc-parser';
import { forEachChild, isFunction, unwrap } from '../syntax/parse.ts';
import { tagCallOf } from './calls.ts';
import type { Use } from './expressions.ts';
import type { References } from './imports.ts';
import { type JsxCall, jsxCallOf } from './jsx.ts';
import { writeJsxFunction } from './jsx-function.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';
import { type Around, type Sink, Trees, type Walker } from './trees.ts';

const DISCARD: Sink = { before: '(', after: ');', printed: '' };

export class Generator implements Walker {
  readonly #output: Output;
  readonly #names: Names;
  readonly #references: References;
  readonly #realReturn: Sink;
  readonly #trees: Trees;

  constructor(output: Output, names: Names, references: References) {
    this.#output = output;
    this.#names = names;
    this.#references = references;
    this.#trees = new Trees(output, names, references, this);
    this.#realReturn = {
      before: 'return (',
      after: ');',
      printed: `return ${names.namespace}.PRINTED;`,
    };
  }

  module({ body }: Program, start: number, end: number): void {
    this.#copyAround(
      start,
      end,
      body.filter((node) => node.start >= start),
      {},
    );
  }

  #copyAround(start: number, end: number, children: readonly Node[], around: Around): void {
    let copied = start;
    for (const child of children) {
      // The key and the value of a shorthand property are the same text.
      if (child.start < copied) continue;
      this.#output.copy(copied, child.start);
      this.node(child, around);
      copied = child.end;
    }
    this.#output.copy(copied, end);
  }

  node(node: Node, around: Around): void {
    const jsx = node.type === 'CallExpression' && jsxCallOf(node, this.#references);
    if (jsx) {
      this.#jsx(jsx);
    } else if (node.type === 'ExpressionStatement' && this.#holdsTag(node.expression)) {
      this.statement(node.expression, DISCARD, around);
    } else if (
      node.type === 'ReturnStatement' &&
      (around.returns || this.#holdsTag(node.argument))
    ) {
      this.statement(node.argument, around.returns ?? this.#realReturn, around);
    } else if (node.type === 'ArrowFunctionExpression' && this.#holdsTag(node.body)) {
      this.#output.copy(node.start, node.body.start);
      this.statement(node.body, this.#realReturn, {});
    } else {
      const children: Node[] = [];
      forEachChild(node, (child) => children.push(child));
      const inOrder = children
        .filter(({ type }) => type !== 'TemplateElement')
        .sort((a, b) => a.start - b.start || b.end - a.end);
      this.#copyAround(node.start, node.end, inOrder, this.#inside(node, around));
    }
  }

  #inside(node: Node, around: Around): Around {
    if (isFunction(node) || node.type === 'ClassBody' || node.type === 'TSModuleBlock') return {};
    // A tag whose exception may be caught has to undo itself.
    return node.type === 'TryStatement' ? { returns: around.returns } : around;
  }

  /** Whether an expression is a tag call, or a choice that leads to one. */
  #holdsTag(expression: Node | null): boolean {
    const node = expression && unwrap(expression);
    if (node?.type === 'ConditionalExpression')
      return this.#holdsTag(node.consequent) || this.#holdsTag(node.alternate);
    if (node?.type === 'LogicalExpression')
      return node.operator === '&&' && this.#holdsTag(node.right);
    return !!node && !!tagCallOf(node, this.#references);
  }

  /** Generates one braced statement that evaluates an expression into a sink. */
  statement(expression: Node | null, sink: Sink, around: Around): void {
    const output = this.#output;
    const at = expression?.start;
    const node = expression && unwrap(expression);
    const call = node && tagCallOf(node, this.#references);
    output.braced(at, () => {
      if (call) {
        this.#trees.write(call, around.writer);
        around.writer?.sync();
        if (sink.printed) output.line(sink.printed, at);
      } else if (node?.type === 'ConditionalExpression' && this.#holdsTag(node)) {
        output.line('', at);
        this.#wrap('if (', node.test, ') ');
        this.statement(node.consequent, sink, around);
        output.add(' else ', at);
        this.statement(node.alternate, sink, around);
      } else if (node?.type === 'LogicalExpression' && this.#holdsTag(node)) {
        const left = this.#names.fresh('value');
        this.declare(left, node.left);
        output.line(`if (${left}) `, at);
        this.statement(node.right, sink, around);
        if (sink !== DISCARD) output.add(` else { ${sink.before}${left}${sink.after} }`, at);
      } else if (expression) {
        output.line('', at);
        this.#wrap(sink.before, expression, sink.after);
      } else {
        output.line(`${sink.before}undefined${sink.after}`);
      }
    });
  }

  /** Copies an expression that must stay one, whatever stands around it. */
  #wrap(before: string, expression: Node, after: string): void {
    const isList = expression.type === 'SequenceExpression';
    this.#output.add(before + (isList ? '(' : ''), expression.start);
    this.node(expression, {});
    this.#output.add((isList ? ')' : '') + after, expression.start);
  }

  /** Copies an expression, with what its use does to its value. */
  #value(before: string, expression: Node, use: Use | undefined, after: string): void {
    const [opening, closing] =
      use === 'piece' ? [`${this.#names.namespace}.piece(`, ')'] : use ? ['{ ...', ' }'] : ['', ''];
    this.#wrap(before + opening, expression, closing + after);
  }

  declare(name: string, expression: Node, use?: Use): void {
    this.#output.line('', expression.start);
    this.#value(`const ${name} = `, expression, use, ';');
  }

  #jsx(call: JsxCall): void {
    const { name, parameters } = writeJsxFunction(
      call,
      this.#references,
      this.#output,
      this.#names,
    );
    this.#output.add(`${name}(`, call.node.start);
    for (const [index, { node, use }] of parameters.entries())
      this.#value(index ? ', ' : '', node, use, '');
    this.#output.add(')', call.node.start);
  }
}
