// Walks a module, copying it and replacing each tag call that stands where a statement can.
import type { ArrowFunctionExpression, Node, Program } from 'oxc-parser';
import { findOwn, forEachChild, isFunction, unwrap } from '../syntax/parse.ts';
import { inlinableBlock, type TagCall, tagCallOf } from './calls.ts';
import { writeElement } from './elements.ts';
import {
  type AttributeValue,
  attributeOf,
  type Child,
  contentOf,
  type Evaluator,
} from './evaluated.ts';
import type { References } from './imports.ts';
import { jsxCallOf } from './jsx.ts';
import { writeJsxFunction } from './jsx-function.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';
import { joinsTree, Writer } from './writer.ts';

/** What becomes of an expression's value: the code that goes before and after it. */
interface Sink {
  readonly before: string;
  readonly after: string;
  /** The code that follows a tag, whose value is known. */
  printed(): string;
}

const DISCARD: Sink = { before: '(', after: ');', printed: () => '' };

interface Surroundings {
  /** Present where a tag can join the tree being written, with no check of its own. */
  readonly writer?: Writer | undefined;
  /** Present inside an inlined block, where `return` only ends the block. */
  readonly returns?: Sink | undefined;
}

export class Generator {
  readonly #output: Output;
  readonly #names: Names;
  readonly #references: References;
  readonly #realReturn: Sink;

  constructor(output: Output, names: Names, references: References) {
    this.#output = output;
    this.#names = names;
    this.#references = references;
    this.#realReturn = {
      before: 'return (',
      after: ');',
      printed: () => `return ${names.namespace}.PRINTED;`,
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

  #copyAround(start: number, end: number, children: readonly Node[], around: Surroundings): void {
    let copied = start;
    for (const child of children) {
      // The key and the value of a shorthand property are the same text.
      if (child.start < copied) continue;
      this.#output.copy(copied, child.start);
      this.#node(child, around);
      copied = child.end;
    }
    this.#output.copy(copied, end);
  }

  #node(node: Node, around: Surroundings): void {
    const jsx = node.type === 'CallExpression' && jsxCallOf(node, this.#references);
    if (jsx) {
      const { name, parameters } = writeJsxFunction(
        jsx,
        this.#references,
        this.#output,
        this.#names,
      );
      this.#output.add(`${name}(`, node.start);
      parameters.forEach(({ node: given, isPiece }, index) => {
        const opening = isPiece ? `${this.#names.namespace}.piece(` : '';
        this.#wrap(`${index ? ', ' : ''}${opening}`, given, isPiece ? ')' : '');
      });
      this.#output.add(')', node.start);
    } else if (node.type === 'ExpressionStatement' && this.#holdsTag(node.expression)) {
      this.#statement(node.expression, DISCARD, around);
    } else if (
      node.type === 'ReturnStatement' &&
      (around.returns || this.#holdsTag(node.argument))
    ) {
      this.#statement(node.argument, around.returns ?? this.#realReturn, around);
    } else if (node.type === 'ArrowFunctionExpression' && this.#holdsTag(node.body)) {
      this.#output.copy(node.start, node.body.start);
      this.#statement(node.body, this.#realReturn, {});
    } else {
      const children: Node[] = [];
      forEachChild(node, (child) => children.push(child));
      const inOrder = children
        .filter(({ type }) => type !== 'TemplateElement')
        .sort((a, b) => a.start - b.start || b.end - a.end);
      this.#copyAround(node.start, node.end, inOrder, this.#inside(node, around));
    }
  }

  #inside(node: Node, around: Surroundings): Surroundings {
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
  #statement(expression: Node | null, sink: Sink, around: Surroundings): void {
    const output = this.#output;
    const at = expression?.start;
    const node = expression && unwrap(expression);
    const call = node && tagCallOf(node, this.#references);
    output.braced(at, () => {
      if (call) {
        this.#join(call, around.writer);
        around.writer?.sync();
        if (sink.printed()) output.line(sink.printed(), at);
      } else if (node?.type === 'ConditionalExpression' && this.#holdsTag(node)) {
        output.line('', at);
        this.#wrap('if (', node.test, ') ');
        this.#statement(node.consequent, sink, around);
        output.add(' else ', at);
        this.#statement(node.alternate, sink, around);
      } else if (node?.type === 'LogicalExpression' && this.#holdsTag(node)) {
        const left = this.#evaluate(node.left);
        output.line(`if (${left}) `, at);
        this.#statement(node.right, sink, around);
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
    this.#node(expression, {});
    this.#output.add((isList ? ')' : '') + after, expression.start);
  }

  #evaluate(expression: Node, isPiece = false): string {
    const name = this.#names.fresh('value');
    const opening = isPiece ? `${this.#names.runtime('piece')}(` : '';
    this.#output.line('', expression.start);
    this.#wrap(`const ${name} = ${opening}`, expression, isPiece ? ');' : ';');
    return name;
  }

  /** Writes a call as part of the writer's tree if it can be, else as a tree of its own. */
  #join(call: TagCall, writer: Writer | undefined): void {
    if (writer && joinsTree(call.unusualModes, writer.knownMode)) {
      this.#arguments(call, writer)();
      return;
    }
    writer?.sync();
    this.#tree(call);
  }

  /** A tag on its own: inlined if the render is a plain one, else called as it was written. */
  #tree(call: TagCall): void {
    const output = this.#output;
    const { start, end } = call.node;
    const writer = new Writer(output, this.#names, start);
    output.line('if (', start);
    const condition = output.add('', start);
    output.add(') ', start);
    output.braced(start, () => writer.guarded(this.#arguments(call, writer)));
    condition.text = writer.condition();
    output.add(' else ', start);
    output.copy(start, end);
    output.add(';');
  }

  /** As in any call, all arguments are evaluated before the tag prints. Gives what then prints it. */
  #arguments(call: TagCall, writer: Writer): () => void {
    const { element, unusualModes } = call;
    if (!element) return () => writer.constant(call.html, unusualModes);
    const evaluator: Evaluator = {
      evaluate: (expression, isPiece) => {
        writer.sync();
        return this.#evaluate(expression, isPiece);
      },
    };
    const named: [string, AttributeValue][] = [];
    const children: Child[] = [];
    let either: string | undefined;
    for (const argument of call.args) {
      const { node } = argument;
      const block = argument.role === 'content' && inlinableBlock(node);
      if (argument.role === 'attribute')
        named.push(attributeOf(element, argument.name, node, evaluator));
      else if (argument.role === 'either') either = evaluator.evaluate(node);
      else if (block) children.push({ kind: 'inlined', write: () => this.#block(block, writer) });
      else children.push(contentOf(node, evaluator));
    }
    const evaluated = {
      element,
      unusualModes,
      at: call.node.start,
      attributes: either ?? named,
      children,
    };
    return () => writeElement(writer, this.#names, evaluated);
  }

  #block({ body }: ArrowFunctionExpression, writer: Writer): void {
    const listed = unwrap(body);
    const items =
      listed.type === 'ArrayExpression' && listed.elements.length ? listed.elements : [body];
    const calls = items.flatMap((item) => (item && tagCallOf(item, this.#references)) ?? []);
    if (calls.length === items.length) {
      for (const call of calls) this.#join(call, writer);
    } else if (
      body.type === 'BlockStatement' &&
      !findOwn(body, ({ type }) => type === 'ReturnStatement')
    ) {
      this.#statements(body.body, { writer }, writer);
    } else {
      this.#blockWithResult(body, writer);
    }
  }

  #statements(statements: readonly Node[], around: Surroundings, writer: Writer): void {
    const write = (): void => {
      for (const statement of statements) {
        const call =
          statement.type === 'ExpressionStatement' &&
          tagCallOf(statement.expression, this.#references);
        if (call) {
          this.#join(call, writer);
          continue;
        }
        writer.sync();
        this.#output.line('');
        this.#node(statement, around);
        this.#output.endStatement();
      }
      // Every way out of the block has to leave the same state.
      if (around.returns) writer.sync();
    };
    const needsScope =
      around.returns || statements.some(({ type }) => type.endsWith('Declaration'));
    if (!around.returns && needsScope) this.#output.line('');
    if (needsScope) this.#output.braced(undefined, write);
    else write();
  }

  #blockWithResult(body: Node, writer: Writer): void {
    const [start, result, label] = [
      writer.offset('block'),
      this.#names.fresh('result'),
      this.#names.fresh('block'),
    ];
    const { at } = writer;
    const leave = `break ${label};`;
    const returns: Sink = { before: `${result} = (`, after: `); ${leave}`, printed: () => leave };
    writer.sync();
    this.#output.line(`let ${result};`);
    this.#output.line(`${label}: `);
    if (body.type === 'BlockStatement') this.#statements(body.body, { writer, returns }, writer);
    else this.#statement(body, returns, { writer, returns });
    this.#output.line(`${this.#names.runtime('writeResult')}(${result}, ${start});`, at);
  }
}
