// The values that cannot reach the page: those of statements, and those that a block returns after
// it has printed. Whether they are content is for `dropped.ts` to judge.
import { basename } from 'node:path';
import type { Node } from 'oxc-parser';
import { isTemplateFile, MARKER_NAMES } from '../../files/find.ts';
import { isScript } from '../../files/module-syntax.ts';
import { bare, callOf, isJsx, outcomesOf } from '../../syntax/expressions.ts';
import { findOwn, forEachChild, isFunction, nameOf } from '../../syntax/parse.ts';
import type { Body } from '../../translate/body.ts';
import { type Names, namesIn, type ParsedFile } from './names.ts';

const ALWAYS_PRINTS = /^(?:comment|print|raw|renderTag|show|showParent)$/;
const MAY_PRINT = /^(?:attr|cached|defer|each|fillForm|fragment|into|once|outlet)$/;
const TAG_LIBRARY = /^caribou\/(?:extended|html|less|markdown|mathml|svg)$/;
const TAKES_BLOCKS = /^caribou(?:\/audit)?$/;

export interface Unused {
  readonly node: Node;
  /** Whether it is returned after printing, as opposed to a statement's. */
  readonly isResult: boolean;
  /** Whether it is printed after all if it is a JSX element, as in a template file's statement. */
  readonly printsElements: boolean;
  /** Whether it stands in a module's code that prints nothing, and so may drop what it likes. */
  readonly isOrdinary: boolean;
}

/** The function that `items.map(…)` calls. */
export function mapperOf(node: Node, names: Names): Node | undefined {
  const { method = '', args: [first] = [] } = callOf(node) ?? {};
  if (!first || !/^(?:map|flatMap)$/.test(method)) return undefined;
  return names.constantOf(first) ?? bare(first);
}

type OnResult = (result: Node | null, hasPrinted: boolean) => void;

class UnusedValues {
  readonly found: Unused[] = [];
  readonly #names: Names;
  /** Only a body prints the JSX of its statements. */
  readonly #jsx: Body['jsx'] | undefined;
  /** Every function of a view's own file is there to print. */
  readonly #isView: boolean;
  readonly #isTemplate: boolean;
  readonly #mayPrint = new Map<Node, boolean>();
  readonly #alwaysPrints = new Map<Node, boolean>();

  constructor(file: ParsedFile & Partial<Body>) {
    const { source, statements = [], onlyFunction, returnsLast, jsx } = file;
    const last = returnsLast ? statements.at(-1) : undefined;
    this.#names = namesIn(file);
    this.#jsx = jsx;
    const isDeclaration = MARKER_NAMES.includes(basename(source.file));
    this.#isView = isDeclaration || !isScript(source.file);
    this.#isTemplate = this.#isView && !isDeclaration;
    const addResult: OnResult = (result, hasPrinted) => this.#addResult(result, hasPrinted, false);
    for (const node of this.#names.nodes) {
      if (node.type === 'ExpressionStatement' && node !== last) this.#addStatement(node.expression);
      else if (isFunction(node) && (node === onlyFunction || this.#isBlock(node)))
        this.#followFunction(node, addResult);
    }
    const before = statements.filter((each) => each !== last);
    const hasPrinted = this.#followAll(before, false, addResult);
    if (last?.type === 'ExpressionStatement' && !jsx?.isJudged(last.expression))
      this.#addResult(last.expression, hasPrinted, true);
  }

  #addStatement(expression: Node): void {
    if (this.#jsx?.isJudged(expression)) return;
    for (const node of outcomesOf(expression)) {
      const isOrdinary = !this.#isTemplate && !this.#isInPrinter(node);
      this.found.push({
        node,
        isResult: false,
        printsElements: !!this.#jsx && !isOrdinary,
        isOrdinary,
      });
    }
  }

  #addResult(expression: Node | null, hasPrinted: boolean, printsElements: boolean): void {
    const whole = expression && bare(expression);
    if (whole?.type === 'SequenceExpression') {
      const before = whole.expressions.slice(0, -1);
      for (const each of before) this.#addStatement(each);
      const isAfter = hasPrinted || before.some((each) => this.#prints(each));
      this.#addResult(whole.expressions.at(-1) as Node, isAfter, printsElements);
      return;
    }
    for (const node of expression ? outcomesOf(expression) : []) {
      const mapper = mapperOf(bare(node), this.#names);
      if (hasPrinted || this.#prints(node) || this.#functionPrints(mapper))
        this.found.push({ node, isResult: true, printsElements, isOrdinary: false });
    }
  }

  /** Whether a function around a node is a block, or prints. */
  #isInPrinter(node: Node): boolean {
    const parent = this.#names.parentOf(node);
    if (!parent) return false;
    if (isFunction(parent) && this.#isView) return true;
    if (isFunction(parent) && !this.#mayPrint.has(parent)) {
      const mayPrint = (each: Node): boolean =>
        this.#prints(each) || MAY_PRINT.test(this.#names.calledBy(each)?.name ?? '');
      this.#mayPrint.set(parent, this.#isBlock(parent) || !!findOwn(parent, mayPrint));
    }
    return this.#mayPrint.get(parent) || this.#isInPrinter(parent);
  }

  /** Whether Caribou is the caller of a function, so that nothing else can use its result. */
  #isBlock(node: Node): boolean {
    const parent = this.#names.parentOf(node);
    if (parent?.type === 'MethodDefinition')
      return this.#isView && /^(?:page|inner)$/.test(nameOf(parent.key) ?? '');
    if (parent?.type === 'JSXExpressionContainer') {
      const holder = this.#names.parentOf(parent);
      if (holder?.type !== 'JSXElement') return holder?.type === 'JSXFragment';
      const { name } = holder.openingElement;
      return name.type === 'JSXIdentifier' && /^[a-z]/.test(name.name);
    }
    const { module = '' } = this.#names.calledBy(parent) ?? {};
    if (TAKES_BLOCKS.test(module) || TAG_LIBRARY.test(module)) return true;
    const uses = isFunction(node) ? this.#names.usesOf(node) : [];
    return uses.length > 0 && uses.every((use) => this.#isBlock(use));
  }

  /** Whether evaluating an expression is sure to print. */
  #prints(expression: Node): boolean {
    const node = bare(expression);
    if (isJsx(node)) return !!this.#jsx?.printing.has(expression);
    if (node.type === 'AssignmentExpression') return this.#prints(node.right);
    if (node.type === 'BinaryExpression')
      return this.#prints(node.left) || this.#prints(node.right);
    const call = callOf(node);
    if (!call) return false;
    const called = this.#names.calledBy(node);
    if (called) return TAG_LIBRARY.test(called.module) || ALWAYS_PRINTS.test(called.name);
    return (
      isTemplateFile(this.#names.references.get(call.callee)?.binding?.from?.module ?? '') ||
      this.#functionPrints(this.#names.constantOf(call.callee)) ||
      call.args.some((each) => this.#prints(each))
    );
  }

  #functionPrints(node: Node | undefined): boolean {
    if (!node || !isFunction(node) || ('generator' in node && node.generator)) return false;
    if (!this.#alwaysPrints.has(node)) {
      // It may call itself.
      this.#alwaysPrints.set(node, false);
      let isSure = true;
      const printsAtEnd = this.#followFunction(node, (result, hasPrinted) => {
        isSure &&= hasPrinted || (!!result && this.#prints(result));
      });
      this.#alwaysPrints.set(node, isSure && printsAtEnd);
    }
    return !!this.#alwaysPrints.get(node);
  }

  #followFunction(node: Node, onResult: OnResult): boolean {
    const { body } = node as Node & { body: Node | null };
    if (body?.type === 'BlockStatement') return this.#follow(body, false, onResult);
    onResult(body, false);
    return true;
  }

  #followAll(statements: readonly Node[], hasPrinted: boolean, onResult: OnResult): boolean {
    return statements.reduce((before, each) => this.#follow(each, before, onResult), hasPrinted);
  }

  /** Says whether code after `node` is sure to come after printing. If not, a result may be a fallback. */
  #follow(node: Node, hasPrinted: boolean, onResult: OnResult): boolean {
    if (node.type === 'ExpressionStatement') return hasPrinted || this.#prints(node.expression);
    if (node.type === 'BlockStatement') return this.#followAll(node.body, hasPrinted, onResult);
    if (node.type === 'ReturnStatement') {
      onResult(node.argument, hasPrinted);
      return true;
    }
    if (node.type === 'IfStatement') {
      const [first, second] = [node.consequent, node.alternate].map((branch) =>
        branch ? this.#follow(branch, hasPrinted, onResult) : hasPrinted,
      );
      return !!first && !!second;
    }
    if (node.type === 'SwitchCase') this.#followAll(node.consequent, hasPrinted, onResult);
    else if (!isFunction(node))
      forEachChild(node, (child) => this.#follow(child, hasPrinted, onResult));
    return hasPrinted;
  }
}

const unusedByFile = new WeakMap<ParsedFile, Unused[]>();

export function unusedIn(file: ParsedFile): Unused[] {
  const found = unusedByFile.get(file) ?? new UnusedValues(file).found;
  unusedByFile.set(file, found);
  return found;
}
