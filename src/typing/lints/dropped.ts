// Finds the values that never reach the page: those of statements, and those that a block
// returns after it has printed. Syntax judges what it can, and types the rest.
import { basename } from 'node:path';
import type { MagicString } from 'magic-string';
import type { Node } from 'oxc-parser';
import { isTemplateFile, MARKER_NAMES } from '../../files/find.ts';
import { isScript } from '../../files/module-syntax.ts';
import { bare, callOf, isJsx, outcomesOf } from '../../syntax/expressions.ts';
import {
  findOwn,
  forEachChild,
  isFunction,
  nameOf,
  stringValue,
  unwrap,
} from '../../syntax/parse.ts';
import type { Body } from '../../translate/body.ts';
import { type Finding, findingAt } from './finding.ts';
import { type Names, namesIn, type ParsedFile } from './names.ts';

const ALWAYS_PRINTS = /^(?:comment|print|raw|renderTag|show|showParent)$/;
const MAY_PRINT = /^(?:attr|cached|defer|each|fillForm|fragment|into|once|outlet)$/;
const GIVES_CONTENT = /^(?:allErrors|capture|fieldErrors|fieldValue|render|trusted)$/;
const TAG_LIBRARY = /^caribou\/(?:extended|html|less|markdown|mathml|svg)$/;
const TAKES_BLOCKS = /^caribou(?:\/audit)?$/;
const CHANGES_AND_GIVES_A_LIST = /^(?:add|copyWithin|fill|reverse|sort|splice)$/;
const CHANGES_AND_GIVES_ONE = /^(?:pop|push|shift|unshift)$/;
const CHANGES_ITS_ARGUMENT = /^(?:assign|defineProperty|defineProperties|freeze|seal)$/;
const MAY_BE_CONTENT = /^(?:Identifier|(?:Array|Binary|Call|Member|New|TaggedTemplate)Expression)$/;

interface Unused {
  readonly node: Node;
  /** The member of `Unprinted` that judges it. */
  readonly kind: 'statement' | 'printing' | 'result' | 'last';
  /** Whether it is what a function of `map` returns, after it has printed. */
  readonly isItem?: boolean;
  /** Whether it stands in a module's code that prints nothing, and so may drop what it likes. */
  readonly isOrdinary?: boolean;
}

/** `kind satisfies never;` is there for the types alone. */
function isExhaustivenessCheck(expression: Node): boolean {
  const node = unwrap(expression);
  return node.type === 'TSSatisfiesExpression' && node.typeAnnotation.type === 'TSNeverKeyword';
}

class UnusedValues {
  readonly found: Unused[] = [];
  readonly #names: Names;
  /** Only a body prints the JSX of its statements. */
  readonly #jsx: Body['jsx'] | undefined;
  readonly #isModule: boolean;
  readonly #printers = new Map<Node, boolean>();
  readonly #mappers = new Map<Node, boolean>();
  readonly #printingBodies = new Map<Node, boolean>();

  constructor(file: ParsedFile & Partial<Body>) {
    const { statements = [], onlyFunction, returnsLast, jsx } = file;
    const names = namesIn(file);
    const last = statements.at(-1);
    const returned = returnsLast && last?.type === 'ExpressionStatement' ? last : undefined;
    this.#names = names;
    this.#jsx = jsx;
    this.#isModule = isScript(file.source.file);

    for (const node of names.nodes) {
      if (node.type === 'ExpressionStatement' && node !== returned) {
        if (!this.#isJudged(node.expression)) this.#addStatement(node.expression);
      } else if (isFunction(node) && (node === onlyFunction || this.#isBlock(node))) {
        const inner = (node as Node & { body: Node | null }).body;
        if (inner?.type === 'BlockStatement') this.#follow(inner, false);
        else if (inner) this.#addResult(inner, false);
      }
    }
    const hasPrinted = this.#followAll(
      statements.filter((each) => each !== returned),
      false,
    );
    if (!returned) return;
    if (this.#isJudged(returned.expression)) return;
    this.#addResult(returned.expression, hasPrinted, 'last');
  }

  /** Whether a statement prints its value, or is left to the findings on JSX. */
  #isJudged(expression: Node): boolean {
    return !!this.#jsx?.isJudged(expression);
  }

  #addStatement(expression: Node): void {
    if (isExhaustivenessCheck(expression)) return;
    for (const node of outcomesOf(expression)) {
      const kind = this.#jsx ? 'printing' : 'statement';
      const isOrdinary = this.#isModule && !this.#isOnlyForPages(node) && !this.#isInPrinter(node);
      this.found.push({ node, kind, isOrdinary });
    }
  }

  /** `render` is not: a module may call it just to see whether it throws. */
  #isOnlyForPages(expression: Node): boolean {
    const node = bare(expression);
    const { name = '' } = this.#names.calledBy(node) ?? this.#names.exportOf(node) ?? {};
    return isJsx(node) || (name !== 'render' && GIVES_CONTENT.test(name));
  }

  /** Whether a function around a node is a block, or prints. */
  #isInPrinter(node: Node): boolean {
    const parent = this.#names.parentOf(node);
    if (!parent) return false;
    if (isFunction(parent) && !this.#printers.has(parent)) {
      const mayPrint = (each: Node): boolean =>
        this.#prints(each) || MAY_PRINT.test(this.#names.calledBy(each)?.name ?? '');
      const inner = (parent as Node & { body: Node }).body;
      this.#printers.set(parent, this.#isBlock(parent) || !!findOwn(inner, mayPrint));
    }
    return this.#printers.get(parent) || this.#isInPrinter(parent);
  }

  #add(expression: Node, kind: Unused['kind']): void {
    for (const node of outcomesOf(expression)) this.found.push({ node, kind });
  }

  #addResult(expression: Node, hasPrinted: boolean, kind: Unused['kind'] = 'result'): void {
    const node = bare(expression);
    if (node.type !== 'SequenceExpression') {
      if (this.#addItems(node)) return;
      if (hasPrinted) this.#add(expression, kind);
      return;
    }
    const before = node.expressions.slice(0, -1);
    for (const each of before) this.#add(each, 'statement');
    const last = node.expressions.at(-1) as Node;
    this.#addResult(last, hasPrinted || before.some((each) => this.#prints(each)), kind);
  }

  /** For `names.map((name) => { li(name); return name; })`. Says whether `node` is such a call. */
  #addItems(node: Node): boolean {
    const { method = '', args: [first] = [] } = callOf(node) ?? {};
    const mapper = first && (this.#names.constantOf(first) ?? bare(first));
    if (!/^(?:map|flatMap)$/.test(method) || !mapper || !isFunction(mapper)) return false;
    const inner = (mapper as Node & { body: Node | null }).body;
    // A function may map a list with itself.
    if (this.#mappers.has(mapper) || !inner) return !!this.#mappers.get(mapper);
    this.#mappers.set(mapper, false);
    const before = this.found.length;
    if (inner.type === 'BlockStatement') this.#follow(inner, false);
    else this.#addResult(inner, false);
    const items = this.found.splice(before).filter(({ kind }) => !isStatement(kind));
    this.found.push(...items.map((each) => ({ ...each, isItem: true })));
    this.#mappers.set(mapper, items.length > 0);
    return items.length > 0;
  }

  /** Whether Caribou is the caller of a function, so that nothing else can use its result. */
  #isBlock(node: Node): boolean {
    const parent = this.#names.parentOf(node);
    if (parent?.type === 'JSXExpressionContainer')
      return this.#names.parentOf(parent)?.type !== 'JSXAttribute' && this.#isInTag(parent);
    const { module = '' } = this.#names.calledBy(parent) ?? {};
    if (TAKES_BLOCKS.test(module) || TAG_LIBRARY.test(module)) return true;
    const uses = isFunction(node) ? this.#names.usesOf(node) : [];
    return uses.length > 0 && uses.every((use) => this.#isBlock(use));
  }

  #isInTag(child: Node): boolean {
    const parent = this.#names.parentOf(child);
    const name = parent?.type === 'JSXElement' ? parent.openingElement.name : undefined;
    return !name || (name.type === 'JSXIdentifier' && /^[a-z]/.test(name.name));
  }

  #prints(expression: Node): boolean {
    const node = bare(expression);
    if (isJsx(node)) return !!this.#jsx?.printing.has(expression);
    const called = this.#names.calledBy(node);
    if (called) return TAG_LIBRARY.test(called.module) || ALWAYS_PRINTS.test(called.name);
    const callee = callOf(node)?.callee;
    if (!callee) return false;
    const from = this.#names.references.get(callee)?.binding?.from;
    return from
      ? isTemplateFile(from.module)
      : this.#functionPrints(this.#names.constantOf(callee));
  }

  #functionPrints(node: Node | undefined): boolean {
    const inner = node && isFunction(node) && 'body' in node ? (node.body as Node | null) : null;
    if (!inner) return false;
    if (!this.#printingBodies.has(inner)) {
      // It may call itself.
      this.#printingBodies.set(inner, false);
      const first = inner.type === 'BlockStatement' ? inner.body[0] : inner;
      const opening = first?.type === 'ExpressionStatement' ? first.expression : first;
      this.#printingBodies.set(inner, !!opening && this.#prints(opening));
    }
    return !!this.#printingBodies.get(inner);
  }

  #followAll(statements: readonly Node[], hasPrinted: boolean): boolean {
    return statements.reduce((before, each) => this.#follow(each, before), hasPrinted);
  }

  /** Says whether something is sure to be printed after `node`. A result may be meant as a fallback. */
  #follow(node: Node, hasPrinted: boolean): boolean {
    if (node.type === 'ExpressionStatement') return hasPrinted || this.#prints(node.expression);
    if (node.type === 'BlockStatement') return this.#followAll(node.body, hasPrinted);
    if (node.type === 'IfStatement') {
      const first = this.#follow(node.consequent, hasPrinted);
      return (node.alternate ? this.#follow(node.alternate, hasPrinted) : hasPrinted) && first;
    }
    if (node.type === 'ReturnStatement') {
      if (node.argument) this.#addResult(node.argument, hasPrinted);
    } else if (node.type === 'SwitchCase') {
      this.#followAll(node.consequent, hasPrinted);
    } else if (!isFunction(node)) {
      forEachChild(node, (child) => this.#follow(child, hasPrinted));
    }
    return hasPrinted;
  }
}

const unusedByFile = new WeakMap<ParsedFile, Unused[]>();

function unusedIn(file: ParsedFile): Unused[] {
  const found = unusedByFile.get(file) ?? new UnusedValues(file).found;
  unusedByFile.set(file, found);
  return found;
}

/** Props and arguments are often untyped, so types cannot judge them. */
function isGiven(node: Node, names: Names): boolean {
  if (node.type !== 'MemberExpression') return false;
  const holder = bare(node.object);
  const name =
    holder.type === 'MemberExpression' ? nameOf(holder.property) : names.freeName(holder);
  return name === 'props' || name === 'args' || isGiven(holder, names);
}

function isStatement(kind: Unused['kind']): boolean {
  return kind === 'statement' || kind === 'printing';
}

/** An item of untyped props has no type either, and there is no use in returning it. */
function isLostBySyntax({ node, kind, isItem }: Unused, names: Names): boolean {
  const value = bare(node);
  const holder = isItem ? names.references.get(value)?.binding : undefined;
  const isParameter =
    !!holder &&
    [...names.references].some(
      ([name, { binding, parent }]) =>
        binding === holder && 'params' in parent && parent.params[0] === name,
    );
  return isParameter || isContent(node, names, kind);
}

function isContent(expression: Node, names: Names, kind: Unused['kind']): boolean {
  const node = bare(expression);
  const text = stringValue(node);
  if (text !== undefined) return text !== '' && !/^use [a-z]+$/.test(text);
  if (node.type === 'Literal') return typeof node.value === 'number' && node.value !== 0;
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return [node.left, node.right].some((side) => isContent(side, names, 'result'));
  if (node.type === 'Identifier' && isStatement(kind))
    return node.name !== 'undefined' && !names.exportOf(node);
  return (
    node.type === 'TemplateLiteral' ||
    isJsx(node) ||
    isFunction(node) ||
    (node.type === 'MemberExpression' && isStatement(kind)) ||
    isGiven(node, names) ||
    GIVES_CONTENT.test(names.calledBy(node)?.name ?? '')
  );
}

function problemOf(file: ParsedFile, { node, kind, isItem }: Unused): string {
  const value = bare(node);
  const name = value.type === 'Identifier' && namesIn(file).exportOf(value)?.name;
  if (name) return `${name} is never called, so it prints nothing. Write ${name}().`;
  if (isStatement(kind))
    return 'The value of this statement is never printed. Pass it to print(), or put void before it.';
  if (isItem)
    return 'This is never printed, since its function has printed already. Pass it to print(), or use forEach and return nothing.';
  const isChange = CHANGES_AND_GIVES_A_LIST.test(callOf(value)?.method ?? '');
  return `This is never printed: a result counts only if nothing was printed before it. Pass it to print()${isChange ? ', or put void before it' : ''}.`;
}

function describe(file: ParsedFile, unused: Unused): Finding {
  return findingAt(file.source, unused.node, 'DROPPED_CONTENT', problemOf(file, unused));
}

export function droppedContent(file: ParsedFile): Finding[] {
  const names = namesIn(file);
  // All of a view's own module is there to print.
  const isView = MARKER_NAMES.includes(basename(file.source.file));
  return unusedIn(file)
    .filter((each) => (isView || !each.isOrdinary) && isLostBySyntax(each, names))
    .map((each) => describe(file, each));
}

function needsTypes(unused: Unused, names: Names): boolean {
  const node = bare(unused.node);
  const { method = '', receiver, callee } = callOf(node) ?? {};
  const isKept = receiver?.type === 'Identifier' || receiver?.type === 'MemberExpression';
  const isOfObject = !!receiver && names.freeName(receiver) === 'Object';
  const isChange = method === 'add' || (isOfObject && CHANGES_ITS_ARGUMENT.test(method));
  return (
    !unused.isOrdinary &&
    MAY_BE_CONTENT.test(node.type) &&
    callee?.type !== 'Super' &&
    !(isKept && CHANGES_AND_GIVES_ONE.test(method)) &&
    // A render warns of a list that is returned after printing.
    !(isKept && isStatement(unused.kind) && CHANGES_AND_GIVES_A_LIST.test(method)) &&
    !(isStatement(unused.kind) && isChange) &&
    !names.calledBy(node) &&
    // An address is no content.
    method !== 'uriFor' &&
    !isLostBySyntax(unused, names)
  );
}

/**
 * `assert(x)` and `fail()` narrow types only as a statement or beside a comma. Beside a comma the
 * callee's type is worked out early, which for a variable in a loop would be circular.
 */
function mayNarrow(node: Node, names: Names, variables: ReadonlySet<unknown>): boolean {
  let root = node.type === 'CallExpression' ? node.callee : undefined;
  while (root?.type === 'MemberExpression') root = root.object;
  const reference = root && names.references.get(root);
  return !!reference && !variables.has(reference.binding);
}

export function markUnusedValues(file: ParsedFile, edited: MagicString): void {
  const names = namesIn(file);
  const inferred = new Set<unknown>();
  for (const node of names.nodes) {
    if (node.type !== 'VariableDeclarator' || node.id.typeAnnotation) continue;
    const visit = (each: Node): void => {
      const binding = names.references.get(each)?.binding;
      if (binding) inferred.add(binding);
      forEachChild(each, visit);
    };
    visit(node.id);
  }
  for (const unused of unusedIn(file)) {
    if (!needsTypes(unused, names)) continue;
    const { node, kind } = unused;
    // A parenthesis would continue a line that has no semicolon.
    const lead = isStatement(kind) ? 'void ' : '';
    const [open, close] = mayNarrow(node, names, inferred) ? ['(void 0, ', ')'] : ['', ''];
    edited
      .appendRight(
        node.start,
        `${lead}(0 as unknown as $.Unprinted).${kind}(${node.start}, ${open}`,
      )
      .prependLeft(node.end, `${close})`);
  }
}

/** The finding behind an error that `markUnusedValues` provoked. */
export function explainDropped(file: ParsedFile, message: string): Finding | undefined {
  const at = /ContentThatIsNeverPrinted<(\d+)>/.exec(message)?.[1];
  const unused = at && unusedIn(file).find(({ node }) => node.start === Number(at));
  return unused ? describe(file, unused) : undefined;
}
