// Generates a tag call, with the tags and blocks inside it.
import type { ArrowFunctionExpression, Node } from 'oxc-parser';
import { CONTROLLED, NONCE } from '../core/state.ts';
import { findOwn, isFunction, unwrap } from '../syntax/parse.ts';
import { inlinableBlock, looksLikeCallback, type TagCall, tagCallOf } from './calls.ts';
import { writeElement } from './elements.ts';
import { attributeOf, type Child, contentOf, type Named } from './evaluated.ts';
import type { Evaluator, Use } from './expressions.ts';
import type { References } from './imports.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';
import { Variables } from './variables.ts';
import { joinsTree, Writer } from './writer.ts';

/** What becomes of an expression's value: the code that goes before and after it. */
export interface Sink {
  readonly before: string;
  readonly after: string;
  /** The code that follows a tag, whose value is known. */
  readonly printed: string;
}

export interface Around {
  /** Present where a tag can join the tree being written, with no check of its own. */
  readonly writer?: Writer | undefined;
  /** Present inside an inlined block, where `return` only ends the block. */
  readonly returns?: Sink | undefined;
}

/** What generates the template's own code, which may hold more tags. */
export interface Walker {
  node(node: Node, around: Around): void;
  statement(expression: Node, sink: Sink, around: Around): void;
  /** Declares a variable with an expression's value. */
  declare(name: string, expression: Node, use?: Use): void;
}

/** A control, an element that takes a nonce, and what may be a callback's call may have to be called after all. */
function mayNeedItsTag({ unusualModes, node }: TagCall): boolean {
  return !!(unusualModes & (CONTROLLED | NONCE)) || looksLikeCallback(node);
}

export class Trees {
  readonly #output: Output;
  readonly #names: Names;
  readonly #references: References;
  readonly #walker: Walker;

  constructor(output: Output, names: Names, references: References, walker: Walker) {
    this.#output = output;
    this.#names = names;
    this.#references = references;
    this.#walker = walker;
  }

  /** Writes a call as part of the writer's tree if it can be, else as a tree of its own. */
  write(call: TagCall, writer: Writer | undefined): void {
    const { node } = call;
    if (writer && !mayNeedItsTag(call) && joinsTree(call.unusualModes, writer.knownMode)) {
      this.#arguments(call, writer, this.#evaluatorFor(writer))();
      return;
    }
    writer?.sync();
    const own = new Writer(this.#output, this.#names, node.start);
    if (!mayNeedItsTag(call)) {
      own.tree(this.#arguments(call, own, this.#evaluatorFor(undefined)));
      return;
    }
    const variables = new Variables(this.#names, this.#references);
    const print = this.#arguments(call, own, variables);
    for (const each of variables.all) this.#walker.declare(each.name, each.node, each.use);
    own.treeIfFits(print);
    this.#output.add(' else ', node.start);
    variables.copyWithThem(node, this.#output);
    this.#output.add(';');
  }

  #evaluatorFor(writer: Writer | undefined): Evaluator {
    return {
      evaluate: (expression, use) => {
        const name = this.#names.fresh('value');
        const node = unwrap(expression);
        const runsCode = use || (node.type !== 'Identifier' && !isFunction(node));
        if (runsCode) writer?.sync();
        else writer?.settleValue();
        this.#walker.declare(name, expression, use);
        return name;
      },
      runtime: (name) => this.#names.runtime(name),
    };
  }

  /** As in any call, all arguments are evaluated before the tag prints. Gives what then prints it. */
  #arguments(call: TagCall, writer: Writer, evaluator: Evaluator): () => void {
    const { element, unusualModes } = call;
    const named: Named[] = [];
    const children: Child[] = [];
    let either: string | undefined;
    for (const argument of call.args) {
      const { node, role } = argument;
      const block = role === 'content' && !mayNeedItsTag(call) && inlinableBlock(node);
      if (role === 'either') either = evaluator.evaluate(node);
      else if (role !== 'content') named.push(attributeOf(element, argument, evaluator));
      else if (block) children.push({ kind: 'inlined', write: () => this.#block(block, writer) });
      else children.push(contentOf(node, evaluator));
    }
    const last = children.at(-1);
    if (last?.kind === 'variable' && looksLikeCallback(call.node))
      writer.require(`typeof ${last.code} !== 'object'`);
    const [at, attributes] = [call.node.start, either ?? named];
    return () =>
      writeElement(writer, this.#names, { element, unusualModes, at, attributes, children });
  }

  #block({ body }: ArrowFunctionExpression, writer: Writer): void {
    const listed = unwrap(body);
    const items =
      listed.type === 'ArrayExpression' && listed.elements.length ? listed.elements : [body];
    const calls = items.flatMap((item) => (item && tagCallOf(item, this.#references)) ?? []);
    if (calls.length === items.length) {
      for (const call of calls) this.write(call, writer);
    } else if (body.type !== 'BlockStatement') {
      this.#withResult(writer, (returns) =>
        this.#walker.statement(body, returns, { writer, returns }),
      );
    } else if (findOwn(body, ({ type }) => type === 'ReturnStatement')) {
      this.#withResult(writer, (returns) =>
        this.#output.braced(undefined, () => {
          this.#statements(body.body, writer, returns);
          // Every way out of the block has to leave the same state.
          writer.sync();
        }),
      );
    } else if (body.body.some(({ type }) => type.endsWith('Declaration'))) {
      this.#output.line('');
      this.#output.braced(undefined, () => {
        this.#statements(body.body, writer);
        // The value is a variable of these braces.
        writer.settleValue();
      });
    } else {
      this.#statements(body.body, writer);
    }
  }

  #statements(statements: readonly Node[], writer: Writer, returns?: Sink): void {
    for (const statement of statements) {
      const call =
        statement.type === 'ExpressionStatement' &&
        tagCallOf(statement.expression, this.#references);
      if (call) this.write(call, writer);
      else {
        writer.sync();
        this.#output.line('');
        this.#walker.node(statement, { writer, returns });
        this.#output.endStatement();
      }
    }
  }

  /** For a block whose value may have to be printed. */
  #withResult(writer: Writer, writeBody: (returns: Sink) => void): void {
    const [start, result, label] = [
      writer.printedSize(),
      this.#names.fresh('result'),
      this.#names.fresh('block'),
    ];
    const { at } = writer;
    const leave = `break ${label};`;
    this.#output.line(`let ${result};`);
    this.#output.line(`${label}: `);
    writeBody({ before: `${result} = (`, after: `); ${leave}`, printed: leave });
    writer.at = at;
    writer.value({ method: 'result', maker: 'aroundText', args: [result, start] });
  }
}
