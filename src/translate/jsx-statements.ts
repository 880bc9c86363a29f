// In a template file, a statement prints its value if that is an element or a list of them.
// One that is written to give an element prints text too.
import type { MagicString } from 'magic-string';
import type { Node, Program } from 'oxc-parser';
import { isBodyMarker } from '../files/find.ts';
import { bare, callOf, isJsx, outcomesOf, returnsOf } from '../syntax/expressions.ts';
import { errorAt, type Source } from '../syntax/location.ts';
import { forEachChild, isFunction, stringValue, unusedPrefix } from '../syntax/parse.ts';
import type { Reference } from '../syntax/scope.ts';
import type { StatementKind } from '../views/statement-values.ts';
import { isEffect, mayGiveChangedList } from './effects.ts';
import { jsxMistakes } from './jsx-mistakes.ts';
import { WrittenJsx } from './jsx-written.ts';

const MAY_BE_CONTENT =
  /^(?:Identifier|(?:Array|ArrowFunction|Call|Function|Logical|Member|New|TaggedTemplate)Expression)$/;

export const DIRECTIVE: RegExp = /^use [a-z]+$/;

export interface StatementContext {
  readonly source: Source;
  readonly program: Program;
  readonly edited: MagicString;
  readonly references: ReadonlyMap<Node, Reference>;
  /** Whether Caribou gives a name that the file does not declare. */
  isInScope(name: string): boolean;
}

/** The parts of a statement that may give its value, and those before its commas. */
function partsOf(expression: Node): Node[] {
  const node = bare(expression);
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap(partsOf);
  if (node.type === 'SequenceExpression') return node.expressions.flatMap(partsOf);
  if (node.type !== 'LogicalExpression') return [expression];
  const givesLeft = node.operator !== '&&' && !isEffect(node);
  return [...(givesLeft ? [node.left] : []), ...partsOf(node.right)];
}

function isWrittenAsText(expression: Node): boolean {
  const node = bare(expression);
  if (node.type === 'BinaryExpression') return node.operator === '+';
  return node.type === 'TemplateLiteral' || !!stringValue(node);
}

/** Whether text from this outcome can only be meant for the page, since working it out does nothing. */
function showsText(outcome: Node): boolean {
  if (outcome.type === 'Identifier') return outcome.name !== 'undefined';
  return outcome.type === 'MemberExpression' || isWrittenAsText(outcome);
}

export class JsxStatements {
  /** The expressions that are written to give an element, and print whatever they give. */
  readonly printing: Set<Node> = new Set();
  readonly mistakes: ReadonlyMap<Node, string>;
  readonly #written: WrittenJsx;
  readonly #context: StatementContext;
  readonly #prefix: string;
  readonly #imported = new Set<string>();

  constructor(context: StatementContext) {
    this.#context = context;
    this.#written = new WrittenJsx(context.program, context.references);
    this.#prefix = unusedPrefix(context.source.text, '$statement');
    this.mistakes = jsxMistakes(context.program, this.#written);
    const visit = (node: Node): void => {
      forEachChild(node, visit);
      if (node.type === 'ExpressionStatement' && this.#prints(node.expression))
        this.#print(node.expression);
    };
    visit(context.program);
  }

  /** Whether a statement prints its value, or is a mistake that is reported anyway. */
  isJudged(expression: Node): boolean {
    return this.printing.has(expression) || this.mistakes.has(expression);
  }

  /**
   * Hands the values of all other statements to the run-time. Only code that will run is edited
   * so, since a wrapped `assert(x)` would narrow no type. `last` gives the template's result.
   */
  watchValues(last: Node | undefined): void {
    for (const [{ start }, problem] of this.mistakes)
      throw errorAt('INVALID_CONTENT', problem, this.#context.source, start);
    const visit = (node: Node, mayPrint: boolean): void => {
      forEachChild(node, (child) => visit(child, mayPrint || isFunction(node)));
      if (!mayPrint) return;
      const { method, args = [] } = callOf(node) ?? {};
      if (method === 'forEach') for (const each of args) this.#watchCallback(each, args.length);
      if (node.type === 'ExpressionStatement') this.#watch(node.expression, node === last);
    };
    // A declaration file is run outside any render, as a module is.
    visit(this.#context.program, !isBodyMarker(this.#context.source.file));
  }

  #watch(expression: Node, isLast: boolean): void {
    if (isLast ? isFunction(bare(expression)) : DIRECTIVE.test(stringValue(expression) ?? ''))
      return;
    const parts = partsOf(expression).filter((each) => !this.printing.has(each));
    const isStrict = outcomesOf(expression).some(showsText) || this.#written.isUsedBy(expression);
    const kind = isLast ? 'last' : isStrict ? 'strict' : undefined;
    for (const part of parts) {
      if (mayGiveChangedList(part)) this.#hand(part, 'change');
      else if (this.#mayBeContent(part) || (isStrict && isWrittenAsText(part)))
        this.#hand(part, kind);
    }
    // `price.add(tax)` changes no list, and is the result after all.
    if (isLast && mayGiveChangedList(expression)) this.#surround(expression, ';return ', '');
  }

  /** Only a lone argument is sure to be the callback, since `_.forEach` takes the list first. */
  #watchCallback(callback: Node, argumentCount: number): void {
    if (isFunction(bare(callback))) {
      for (const result of returnsOf(bare(callback)).flatMap(outcomesOf))
        if (this.#mayBeContent(result)) this.#hand(result, 'forEach');
    } else if (argumentCount === 1 && this.#mayBeContent(callback)) {
      const watched = `${this.#import('printStatement')}(f.apply(this, arguments), 'forEach')`;
      this.#surround(callback, `((f) => function () { return ${watched}; })(`, ')');
    }
  }

  #mayBeContent(expression: Node): boolean {
    const node = bare(expression);
    const isSuper = callOf(node)?.callee.type === 'Super';
    return MAY_BE_CONTENT.test(node.type) && !isSuper && !isEffect(node) && !this.#isOurs(node);
  }

  /** Whether it names or calls a function of Caribou's that does its own printing. */
  #isOurs(expression: Node): boolean {
    let node = callOf(expression)?.callee ?? expression;
    if (node.type === 'MemberExpression') node = bare(node.object);
    const { name, binding } = this.#context.references.get(node) ?? {};
    if (name === undefined || name === 'capture' || name === 'trusted') return false;
    if (!binding) return this.#context.isInScope(name);
    return /^caribou(?:\/|$)/.test(binding.from?.module ?? '');
  }

  #prints(expression: Node): boolean {
    const givesJsx = (part: Node): boolean =>
      !isFunction(bare(part)) && !isEffect(part) && this.#written.isIn(part);
    return partsOf(expression).some(givesJsx);
  }

  #print(expression: Node): void {
    this.printing.add(expression);
    const node = bare(expression);
    if (node.type === 'ConditionalExpression') {
      for (const branch of [node.consequent, node.alternate]) this.#print(branch);
    } else if (node.type === 'LogicalExpression' && node.operator === '&&') {
      this.#print(node.right);
    } else if (node.type === 'SequenceExpression') {
      for (const each of node.expressions) {
        const isValue = each === node.expressions.at(-1);
        if (isValue || isWrittenAsText(each) || this.#prints(each)) this.#print(each);
      }
    } else if (isJsx(node)) {
      this.#surround(node, `${this.#import('print')}(`, ')');
    } else if (!isEffect(node) && !this.#isOurs(node)) {
      for (const part of partsOf(node)) this.printing.add(part);
      this.#dropLeftovers(node);
      this.#hand(expression, 'jsx');
    }
  }

  /** Within a value that is printed, an assignment gives nothing, and `count && …` no zero. */
  #dropLeftovers(expression: Node): void {
    const node = bare(expression);
    if (isEffect(node)) {
      this.#surround(node, 'void (', ')');
    } else if (node.type === 'LogicalExpression') {
      if (node.operator === '&&') this.#surround(node.left, '!!(', ')');
      this.#dropLeftovers(node.right);
    } else if (/^(?:Array|Conditional|Sequence)Expression$/.test(node.type)) {
      forEachChild(node, (part, key) => key === 'test' || this.#dropLeftovers(part));
    }
  }

  #hand(node: Node, kind: StatementKind | undefined): void {
    this.#surround(node, `${this.#import('printStatement')}(`, kind ? `, '${kind}')` : ')');
  }

  /** Surround what is inside a node before the node. */
  #surround({ start, end }: Node, before: string, after: string): void {
    this.#context.edited.prependRight(start, before).appendLeft(end, after);
  }

  /** Gives the function's name in the file. */
  #import(name: 'print' | 'printStatement'): string {
    if (!this.#imported.has(name))
      this.#context.edited.prepend(
        `import { ${name} as ${this.#prefix}${name} } from 'caribou';\n`,
      );
    this.#imported.add(name);
    return this.#prefix + name;
  }
}
