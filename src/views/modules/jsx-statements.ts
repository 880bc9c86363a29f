// In a template file, a statement that may give JSX prints its value, as a tag there would.
// Where the file cannot tell what a statement gives, an element that comes of it is refused.
import type { MagicString } from 'magic-string';
import type { Node, Program } from 'oxc-parser';
import { errorAt, type Source } from '../../syntax/location.ts';
import { forEachChild, unusedPrefix } from '../../syntax/parse.ts';
import type { Reference } from '../../syntax/scope.ts';
import type * as runtime from '../statement-values.ts';
import { bare, callOf, isJsx, JsxOrigins } from './jsx-origins.ts';
import { BUILT_VIEWS } from './own-entries.ts';

const CHANGES_ITS_RECEIVER =
  /^(?:add|assign|copyWithin|fill|pop|push|reverse|set|shift|sort|splice|unshift)$/;
const DROPS_RESULTS: ReadonlyMap<string, string> = new Map([
  ['forEach', 'Use map.'],
  ['then', 'Use defer(promise, (value) => …).'],
]);

export interface StatementContext {
  readonly source: Source;
  readonly program: Program;
  readonly edited: MagicString;
  readonly references: ReadonlyMap<Node, Reference>;
  /** The expression whose value the template returns. */
  readonly returned: Node | undefined;
  /** Who gives a name that the file does not declare. */
  providerOf(name: string): 'caribou' | 'view' | undefined;
}

/** The operands that an operator consumes, and never gives as its value. */
function consumedBy(node: Node): Node[] {
  if (node.type === 'ConditionalExpression') return [node.test];
  if (node.type === 'LogicalExpression') return node.operator === '&&' ? [node.left] : [];
  if (node.type === 'BinaryExpression') return [node.left, node.right];
  if (node.type === 'ObjectExpression')
    return node.properties.flatMap((each) => (each.type === 'Property' ? each.value : []));
  if (node.type === 'UnaryExpression') return [node.argument];
  return node.type === 'TemplateLiteral' ? node.expressions : [];
}

class Statements {
  readonly #context: StatementContext;
  readonly #origins: JsxOrigins;
  readonly #hasJsx: boolean;
  readonly #prefix: string;
  readonly #imports = new Set<string>();

  constructor(context: StatementContext) {
    this.#context = context;
    this.#origins = new JsxOrigins(
      context.program,
      context.references,
      (callee) => this.#providerOf(callee) === 'caribou',
    );
    this.#hasJsx = this.#origins.touchesJsx(context.program);
    this.#prefix = unusedPrefix(context.source.text, '$statement');
  }

  get imports(): string {
    return [...this.#imports].join('');
  }

  /** Says whether the statement now prints its own value. */
  rewrite(expression: Node): boolean {
    const prints = this.#prints(bare(expression));
    if (prints) this.#print(expression);
    else this.#guard(expression, expression === this.#context.returned);
    return prints;
  }

  #prints(node: Node): boolean {
    if (node.type === 'SequenceExpression')
      return node.expressions.some((each) => this.#prints(bare(each)));
    return (
      this.#branchesOf(node)?.some((each) => this.#prints(bare(each))) ??
      (!this.#isEffect(node) && this.#origins.givesJsx(node))
    );
  }

  /** Whether it is there for what it changes, so that printing its value would print that twice. */
  #isEffect(node: Node): boolean {
    if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') return true;
    const { method = '', receiver, callee } = callOf(node) ?? {};
    const isKept = receiver?.type === 'Identifier' || receiver?.type === 'MemberExpression';
    return isKept && CHANGES_ITS_RECEIVER.test(method) && !this.#origins.returnsJsx(callee);
  }

  /** The parts that can be taken as statements of their own, since nothing tests their value. */
  #branchesOf(node: Node): Node[] | undefined {
    if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate];
    return node.type === 'LogicalExpression' && node.operator === '&&' ? [node.right] : undefined;
  }

  #wrap(node: Node, name: keyof typeof runtime | 'print'): void {
    const from = name === 'print' ? 'caribou' : BUILT_VIEWS;
    this.#imports.add(`import { ${name} as ${this.#prefix}${name} } from '${from}';\n`);
    this.#context.edited
      .prependRight(node.start, `${this.#prefix}${name}(`)
      .appendLeft(node.end, ')');
  }

  #refuse(node: Node, message: string): never {
    throw errorAt('INVALID_CONTENT', message, this.#context.source, node.start);
  }

  #refuseMisuse(node: Node): void {
    const origins = this.#origins;
    const makesText =
      node.type === 'TemplateLiteral' || ('operator' in node && node.operator === '+');
    const lost = consumedBy(node).find((each) =>
      makesText ? origins.givesJsx(each) : isJsx(bare(each)),
    );
    if (lost)
      this.#refuse(
        lost,
        'This element would not be printed. Make it a statement, or put it in <>…</>.',
      );
    const { method = '', args = [], receiver } = callOf(node) ?? {};
    const fix = DROPS_RESULTS.get(method);
    if (fix && origins.returnsJsx(args[0]))
      this.#refuse(node, `${method} drops the elements that its function returns. ${fix}`);
    if (method === 'join' && receiver && origins.givesJsx(receiver))
      this.#refuse(node, 'Elements cannot be joined as text. Remove join: a list prints as it is.');
  }

  #providerOf(node: Node): string | undefined {
    const { name, binding } = this.#context.references.get(node) ?? {};
    if (name === undefined || name === 'capture') return undefined;
    if (!binding) return this.#context.providerOf(name);
    return /^caribou(?:\/|$)/.test(binding.from?.module ?? '') ? 'caribou' : undefined;
  }

  #print(expression: Node): void {
    const node = bare(expression);
    this.#refuseMisuse(node);
    const branches = this.#branchesOf(node);
    if (branches) {
      for (const branch of branches) this.#print(branch);
    } else if (node.type === 'SequenceExpression') {
      for (const each of node.expressions) {
        const isText = /Literal$/.test(bare(each).type);
        if (isText || each === node.expressions.at(-1)) this.#print(each);
        else this.rewrite(each);
      }
    } else if (isJsx(node)) {
      this.#wrap(node, 'print');
    } else if (
      !this.#isEffect(node) &&
      this.#providerOf(callOf(node)?.callee ?? this.#context.program) !== 'caribou'
    ) {
      this.#prepareValue(node);
      this.#wrap(expression, 'printValue');
    }
  }

  /** Within a value that will be printed, a failed `count && …` must not give its zero. */
  #prepareValue(expression: Node): void {
    const node = bare(expression);
    this.#refuseMisuse(node);
    if (node.type === 'SequenceExpression') {
      const lost = node.expressions.slice(0, -1).find((each) => this.#prints(bare(each)));
      if (lost) this.#refuse(lost, 'The comma drops this element. Put both in <>…</>.');
      this.#prepareValue(node.expressions.at(-1) as Node);
    } else if (node.type === 'ArrayExpression') {
      for (const item of node.elements) if (item) this.#prepareValue(item);
    } else if (node.type === 'LogicalExpression' && node.operator === '&&') {
      this.#prepareValue(node.right);
      this.#context.edited.prependRight(node.right.start, '[').appendLeft(node.right.end, ']');
      this.#wrap(node, 'rightSide');
    } else {
      const sides = node.type === 'LogicalExpression' ? [node.left, node.right] : [];
      for (const part of this.#branchesOf(node) ?? sides) this.#prepareValue(part);
    }
  }

  #guard(expression: Node, isReturned: boolean): void {
    const node = bare(expression);
    this.#refuseMisuse(node);
    if (this.#isEffect(node)) return;
    const branches = node.type === 'SequenceExpression' ? node.expressions : undefined;
    // As from `either(text, <b />)`, text may come back in the element's place.
    if (!branches && this.#origins.mayGiveJsx(node)) {
      this.#wrap(expression, isReturned ? 'printIfText' : 'refuseContent');
      return;
    }
    const parts =
      branches ?? (node.type === 'LogicalExpression' ? [node.right] : this.#branchesOf(node));
    for (const part of parts ?? []) this.#guard(part, isReturned);
    if (parts || isReturned) return;
    const callee = callOf(node)?.callee ?? node;
    const provider = this.#providerOf(callee);
    if (provider === 'view' || (!provider && this.#mayHideJsx(node, callee)))
      this.#wrap(expression, 'refuseElement');
  }

  /** A parameter, or a variable that some function fills, may hold any JSX of the file. */
  #mayHideJsx(node: Node, callee: Node): boolean {
    const isRead = node.type === 'Identifier' || node.type === 'MemberExpression';
    return (
      this.#hasJsx &&
      (isRead || this.#origins.isParameter(callee) || this.#origins.touchesJsx(node))
    );
  }
}

/** Gives the expressions of the statements that print their own value. */
export function printJsxStatements(context: StatementContext): Set<Node> {
  const statements = new Statements(context);
  const printing = new Set<Node>();
  const visit = (node: Node): void => {
    forEachChild(node, visit);
    if (node.type === 'ExpressionStatement' && statements.rewrite(node.expression))
      printing.add(node.expression);
  };
  visit(context.program);
  context.edited.prepend(statements.imports);
  return printing;
}
