// Walks a module, copying it and replacing each tag call that stands where a statement can.
import type { ArrowFunctionExpression, Node, Program } from 'oxc-parser';
import { findOwn, forEachChild, isFunction, unwrap } from '../syntax/parse.ts';
import { inlinableBlock, type References, type TagCall, tagCallOf } from './calls.ts';
import {
  attributesOf,
  type Child,
  contentOf,
  type Evaluated,
  type Evaluator,
  writeElement,
} from './elements.ts';
import { evaluateJsx, type JsxCall, jsxCallOf } from './jsx.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';
import { Writer } from './writer.ts';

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
      printed: () => `return ${names.runtime('PRINTED')};`,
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
      this.#jsx(jsx);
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
    const add = (code: string): unknown => this.#output.add(code, expression?.start);
    const node = expression && unwrap(expression);
    const call = node && tagCallOf(node, this.#references);
    add('{ ');
    if (call) {
      if (around.writer) this.#join(call, around.writer);
      else this.#tree(call);
      around.writer?.sync();
      add(sink.printed());
    } else if (node?.type === 'ConditionalExpression' && this.#holdsTag(node)) {
      this.#wrap('if (', node.test, ') ');
      this.#statement(node.consequent, sink, around);
      add(' else ');
      this.#statement(node.alternate, sink, around);
    } else if (node?.type === 'LogicalExpression' && this.#holdsTag(node)) {
      const left = this.#evaluate(node.left);
      add(`if (${left}) `);
      this.#statement(node.right, sink, around);
      add(` else { ${sink.before}${left}${sink.after} }`);
    } else if (expression) {
      this.#wrap(sink.before, expression, sink.after);
    } else {
      add(`${sink.before}undefined${sink.after}`);
    }
    add(' }');
  }

  #wrap(before: string, expression: Node, after: string): void {
    this.#output.add(before, expression.start);
    this.#node(expression, {});
    this.#output.add(after, expression.start);
  }

  #evaluate(expression: Node): string {
    const name = this.#names.fresh();
    this.#wrap(`const ${name} = (`, expression, '); ');
    return name;
  }

  /** A tag on its own: inlined if the render is a plain one, else called as it was written. */
  #tree(call: TagCall): void {
    const { start, end } = call.node;
    const writer = new Writer(this.#output, this.#names);
    const condition = this.#output.add('', start);
    const evaluated = this.#arguments(call, writer);
    writer.guarded(() => writeElement(writer, this.#names, evaluated));
    condition.text = writer.condition();
    this.#output.add('} else ', start);
    this.#output.copy(start, end);
    this.#output.add('; ');
  }

  /** A function of the tree's expressions, called with them at once, that returns the block. */
  #jsx(call: JsxCall): void {
    const { start, end } = call.node;
    const writer = new Writer(this.#output, this.#names);
    const variables = new Map<Node, string>();
    const evaluate = (node: Node): string =>
      variables.set(node, this.#names.fresh()).get(node) as string;
    const write = (evaluated: Evaluated): void => writeElement(writer, this.#names, evaluated);
    const tree = evaluateJsx(call, this.#references, { evaluate }, write);
    // Led by a name, since an opening parenthesis would continue a line that has no semicolon.
    this.#output.add(
      `${this.#names.runtime('bindValues')}((${[...variables.values()].join(', ')}) => () => { `,
      start,
    );
    const condition = this.#output.add('', start);
    writer.guarded(() => write(tree));
    condition.text = writer.condition();
    this.#output.add(`${this.#realReturn.printed()} } return `, start);
    let copied = start;
    for (const [node, name] of variables) {
      const { parent, name: key } = this.#references.get(node) ?? {};
      this.#output.copy(copied, node.start);
      this.#output.add(
        parent?.type === 'Property' && parent.shorthand ? `${key}: ${name}` : name,
        node.start,
      );
      copied = node.end;
    }
    this.#output.copy(copied, end);
    this.#output.add('(); }', start);
    for (const node of variables.keys()) this.#wrap(', (', node, ')');
    this.#output.add(')', start);
  }

  #join(call: TagCall, writer: Writer): void {
    writeElement(writer, this.#names, this.#arguments(call, writer));
  }

  /** As in any call, all arguments are evaluated before the tag prints. */
  #arguments({ node, element }: TagCall, writer: Writer): Evaluated {
    const evaluate = (expression: Node): string => {
      writer.sync();
      return this.#evaluate(expression);
    };
    const evaluator: Evaluator = {
      evaluate,
      evaluatePiece: (expression) => {
        const [value, piece] = [evaluate(expression), this.#names.fresh()];
        this.#output.add(
          `const ${piece} = typeof ${value} === 'number' ? ${value} : \`\${${value}}\`; `,
          expression.start,
        );
        return piece;
      },
    };
    const [first] = node.arguments;
    const attributes = first && attributesOf(element, first, evaluator);
    const children = node.arguments
      .slice(attributes === undefined ? 0 : 1)
      .map((argument): Child => {
        const block = inlinableBlock(argument);
        return block
          ? { kind: 'inlined', write: () => this.#block(block, writer) }
          : contentOf(argument, evaluator);
      });
    return { element, at: node.start, attributes: attributes ?? [], children };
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
    this.#output.add('{ ');
    for (const statement of statements) {
      const call =
        statement.type === 'ExpressionStatement' &&
        tagCallOf(statement.expression, this.#references);
      if (call) {
        this.#join(call, writer);
        continue;
      }
      writer.sync();
      this.#node(statement, around);
      this.#output.add('; ');
    }
    // Every way out of the block has to leave the same state.
    if (around.returns) writer.sync();
    this.#output.add('} ');
  }

  #blockWithResult(body: Node, writer: Writer): void {
    const [start, result, label] = [writer.offset(), this.#names.fresh(), this.#names.fresh()];
    const { at } = writer;
    const leave = `break ${label};`;
    const returns: Sink = { before: `${result} = (`, after: `); ${leave}`, printed: () => leave };
    writer.sync();
    this.#output.add(`let ${result}; ${label}: `);
    if (body.type === 'BlockStatement') this.#statements(body.body, { writer, returns }, writer);
    else this.#statement(body, returns, { writer, returns });
    this.#output.add(` ${this.#names.runtime('writeResult')}(${result}, ${start}); `, at);
  }
}
