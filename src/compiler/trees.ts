// Generates a tag call, with the tags and blocks inside it.
import type { ArrowFunctionExpression, Node } from 'oxc-parser';
import type { Element } from '../core/elements/elements.ts';
import { CONTROLLED } from '../core/state.ts';
import { findOwn, unwrap } from '../syntax/parse.ts';
import { inlinableBlock, looksLikeCallback, type TagCall, tagCallOf } from './calls.ts';
import { writeAttribute, writeElement } from './elements.ts';
import {
  attributeOf,
  type Child,
  contentOf,
  type Evaluator,
  type Named,
  type Use,
} from './evaluated.ts';
import type { References } from './imports.ts';
import { type AttrCall, leadingAttrCalls } from './leading-attr.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';
import { constantAttribute, constantOf } from './values.ts';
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

/** The calls of `attr` that start a block, and what they need to lengthen its tag. */
interface Leading {
  readonly element: Element;
  readonly calls: Map<Node, AttrCall>;
  /** The variable with the offset at which the tag ends. */
  readonly end: string;
}

/** Whether only the values of its arguments tell if it can be inlined. */
function dependsOnArguments(call: TagCall): boolean {
  if (!call.element) return false;
  return call.args.some(({ role }) => role === 'spread') || looksLikeCallback(call.node);
}

export class Trees {
  readonly #output: Output;
  readonly #names: Names;
  readonly #references: References;
  readonly #walker: Walker;
  /** Inside an element that holds controls: its tree, which runs only where nothing fills them. */
  #unfilled: Writer | undefined;

  constructor(output: Output, names: Names, references: References, walker: Walker) {
    this.#output = output;
    this.#names = names;
    this.#references = references;
    this.#walker = walker;
  }

  /** Writes a call as part of the writer's tree if it can be, else as a tree of its own. */
  write(given: TagCall, writer: Writer | undefined): void {
    const isUnfilled = !!writer && writer === this.#unfilled;
    const unfilledModes = given.unusualModes & ~CONTROLLED;
    const joins =
      isUnfilled && joinsTree(unfilledModes, writer.knownMode) && !dependsOnArguments(given);
    const call = joins ? { ...given, unusualModes: unfilledModes } : given;
    if (call.element?.holdsControls && !joins) {
      writer?.sync();
      this.#holder(call);
      return;
    }
    const dependsOnValues =
      (!!call.element && !!(call.unusualModes & CONTROLLED)) || dependsOnArguments(call);
    if (writer && !dependsOnValues && joinsTree(call.unusualModes, writer.knownMode)) {
      this.#arguments(call, writer, this.#evaluatorFor(writer))();
      return;
    }
    writer?.sync();
    const { node } = call;
    const own = new Writer(this.#output, this.#names, node.start);
    if (dependsOnValues) {
      // Whether it can be inlined depends on an object's keys, a control's state or an argument's type.
      const variables = new Variables(this.#names, this.#references);
      const print = this.#arguments(call, own, variables);
      for (const each of variables.all) this.#walker.declare(each.name, each.node, each.use);
      own.ifInlinable(() => own.guarded(print));
      this.#otherwise(node, () => variables.copyWithThem(node, this.#output));
    } else {
      own.ifInlinable(() => own.guarded(this.#arguments(call, own, this.#evaluatorFor(own))));
      this.#otherwise(node, () => this.#output.copy(node.start, node.end));
    }
  }

  /**
   * A form, or the like, is one tree where nothing fills its controls. Otherwise it is called, with its
   * blocks compiled apart. Only the outermost gets both, or the code would double at each level.
   */
  #holder(call: TagCall): void {
    const { node } = call;
    const writeCall = (): void => this.#walker.node(node, {});
    if (this.#unfilled) {
      this.#output.line('');
      writeCall();
      this.#output.add(';');
      return;
    }
    const own = new Writer(this.#output, this.#names, node.start);
    this.#unfilled = own;
    own.constant('', CONTROLLED);
    const plain = { ...call, unusualModes: call.unusualModes & ~CONTROLLED };
    own.ifInlinable(() => own.guarded(this.#arguments(plain, own, this.#evaluatorFor(own))));
    this.#otherwise(node, writeCall);
    this.#unfilled = undefined;
  }

  #otherwise({ start }: Node, copyCall: () => void): void {
    this.#output.add(' else ', start);
    copyCall();
    this.#output.add(';');
  }

  #evaluatorFor(writer: Writer): Evaluator {
    return {
      evaluate: (expression, use) => {
        const name = this.#names.fresh('value');
        writer.sync();
        this.#walker.declare(name, expression, use);
        return name;
      },
    };
  }

  /** As in any call, all arguments are evaluated before the tag prints. Gives what then prints it. */
  #arguments(call: TagCall, writer: Writer, evaluator: Evaluator): () => void {
    const { element, unusualModes } = call;
    if (!element) return () => writer.constant(call.html, unusualModes);
    const named: Named[] = [];
    const added: Named[] = [];
    const children: Child[] = [];
    let either: string | undefined;
    for (const argument of call.args) {
      const { node, role } = argument;
      const block = role === 'content' && inlinableBlock(node);
      if (role === 'either') either = evaluator.evaluate(node);
      else if (role !== 'content') named.push(attributeOf(element, argument, evaluator));
      else if (!block) children.push(contentOf(node, evaluator));
      else {
        const { body } = block;
        const own = body.type === 'BlockStatement' ? body.body : [];
        const calls = leadingAttrCalls(call.args, children.length ? [] : own, this.#references);
        const statements = this.#withoutConstantAttr(own, calls, element, added);
        const write = (): void => {
          const end = calls.size ? writer.offset('tag end', 'let') : '';
          this.#block(block, statements, writer, { element, calls, end });
        };
        children.push({ kind: 'inlined', write });
      }
    }
    const last = children.at(-1);
    if (last?.kind === 'variable' && looksLikeCallback(call.node))
      writer.require(`typeof ${last.name} !== 'object'`);
    const at = call.node.start;
    return () =>
      writeElement(writer, this.#names, {
        element,
        unusualModes,
        at,
        attributes: either ?? [...named, ...added],
        children,
      });
  }

  /** Moves to `named` the constants that are set before any other code runs. Gives the statements left. */
  #withoutConstantAttr(
    statements: readonly Node[],
    calls: Map<Node, AttrCall>,
    element: Element,
    named: Named[],
  ): readonly Node[] {
    for (const [index, statement] of statements.entries()) {
      const added = calls.get(statement)?.args.map((each) => {
        const constant = constantOf(each.node);
        return each.role === 'attribute' && constant
          ? constantAttribute(element, each.name, constant.value)
          : undefined;
      });
      if (!added || added.includes(undefined)) return statements.slice(index);
      named.push(['', { kind: 'markup', html: added.join('') }]);
      calls.delete(statement);
    }
    return [];
  }

  /** Lengthens the tag, unless evaluating the values printed something or changed it. */
  #attr({ node, args }: AttrCall, writer: Writer, { element, end }: Leading): void {
    const variables = new Variables(this.#names, this.#references);
    const named = args.map((each) => attributeOf(element, each, variables));
    writer.sync();
    for (const each of variables.all) this.#walker.declare(each.name, each.node, each.use);
    writer.at = node.start;
    writer.line(`if (${this.#names.runtime('isAtTagEnd')}(${end})) `);
    this.#output.braced(node.start, () => {
      writer.reopenTag();
      for (const attribute of named) writeAttribute(writer, this.#names, element, attribute);
      writer.markup('>');
      writer.sync();
      writer.line(`${end} = ${this.#names.runtime('extendedTag')}(${end});`);
    });
    this.#otherwise(node, () => variables.copyWithThem(node, this.#output));
  }

  #block(
    { body }: ArrowFunctionExpression,
    statements: readonly Node[],
    writer: Writer,
    leading: Leading,
  ): void {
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
          this.#statements(statements, writer, returns, leading);
          // Every way out of the block has to leave the same state.
          writer.sync();
        }),
      );
    } else if (statements.some(({ type }) => type.endsWith('Declaration'))) {
      this.#output.line('');
      this.#output.braced(undefined, () =>
        this.#statements(statements, writer, undefined, leading),
      );
    } else {
      this.#statements(statements, writer, undefined, leading);
    }
  }

  #statements(
    statements: readonly Node[],
    writer: Writer,
    returns: Sink | undefined,
    leading: Leading,
  ): void {
    for (const statement of statements) {
      const attrCall = leading.calls.get(statement);
      const call =
        statement.type === 'ExpressionStatement' &&
        tagCallOf(statement.expression, this.#references);
      if (attrCall) this.#attr(attrCall, writer, leading);
      else if (call) this.write(call, writer);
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
    this.#output.line(`${this.#names.runtime('writeResult')}(${result}, ${start});`, at);
  }
}
