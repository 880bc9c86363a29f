// Follows values through one file, to tell which expressions may give an element.
import type { Node } from 'oxc-parser';
import { forEachChild, isFunction, nameOf } from '../../syntax/parse.ts';
import { type Binding, patternNames, type Reference } from '../../syntax/scope.ts';

const WRAPPER =
  /^(?:Parenthesized|Chain|TSAs|TSSatisfies|TSNonNull|TSInstantiation)Expression$|^TSTypeAssertion$/;
/** Methods that give some of a list's own items. */
const SELECTS =
  /^(?:at|concat|drop|filter|find|findLast|flat|pop|reverse|shift|slice|sort|take|toArray|toReversed|toSorted|toSpliced|values|with)$/;

/** The expression inside any parentheses and casts. */
export function bare(node: Node): Node {
  return WRAPPER.test(node.type) && 'expression' in node ? bare(node.expression as Node) : node;
}

export function isJsx(node: Node): boolean {
  return node.type === 'JSXElement' || node.type === 'JSXFragment';
}

export interface Call {
  readonly callee: Node;
  readonly args: readonly Node[];
  readonly receiver: Node | undefined;
  /** Empty unless a method is called by name. */
  readonly method: string;
}

export function callOf(node: Node): Call | undefined {
  const isCall = node.type === 'CallExpression';
  if (!isCall && node.type !== 'TaggedTemplateExpression') return undefined;
  const callee = bare(isCall ? node.callee : node.tag);
  const member = callee.type === 'MemberExpression' ? callee : undefined;
  return {
    callee,
    args: isCall ? node.arguments : node.quasi.expressions,
    receiver: member && bare(member.object),
    method: (member && keyOf(member.property, member.computed)) ?? '',
  };
}

function mayBeJsx(origin: Node): boolean {
  return isJsx(origin) || !!callOf(origin);
}

function keyOf(key: Node, isComputed: boolean): string | undefined {
  return isComputed && key.type === 'Identifier' ? undefined : nameOf(key);
}

function returnsOf(node: Node): Node[] {
  const body = isFunction(node) && 'body' in node ? (node.body as Node | null) : null;
  if (body?.type !== 'BlockStatement') return body ? [body] : [];
  const returned: Node[] = [];
  const visit = (each: Node): void => {
    if (each.type === 'ReturnStatement' && each.argument) returned.push(each.argument);
    else if (!isFunction(each)) forEachChild(each, visit);
  };
  visit(body);
  return returned;
}

/**
 * An origin is an element, a function or an object, as written; or a call that was given JSX and
 * may give it back. A list stands for its items.
 */
export class JsxOrigins {
  readonly #references: ReadonlyMap<Node, Reference>;
  /** What each variable is given, anywhere in the file. */
  readonly #given = new Map<Binding, Node[]>();
  readonly #parameters = new Set<Binding>();
  readonly #origins = new Map<Node | Binding, Set<Node>>();
  readonly #visited = new Set<Node | Binding>();
  readonly #isTag: (callee: Node) => boolean;
  #hasGrown = false;

  constructor(
    program: Node,
    references: ReadonlyMap<Node, Reference>,
    isTag: (callee: Node) => boolean,
  ) {
    this.#isTag = isTag;
    this.#references = references;
    this.#collect(program);
    // Functions may call each other, so this goes round until nothing more is learnt.
    do {
      this.#hasGrown = false;
      this.#visited.clear();
      for (const [binding, values] of this.#given) this.#remember(binding, () => this.#all(values));
    } while (this.#hasGrown);
  }

  givesJsx(node: Node): boolean {
    return this.#of(node).some(isJsx);
  }

  mayGiveJsx(node: Node): boolean {
    return this.#of(node).some(mayBeJsx);
  }

  returnsJsx(node: Node | undefined): boolean {
    return this.#results(node).some(isJsx);
  }

  /** Whether JSX could reach `node` by some way that cannot be followed. */
  touchesJsx(node: Node, seen = new Set<Binding>()): boolean {
    const binding = this.#references.get(node)?.binding;
    if (binding && !seen.has(binding)) {
      seen.add(binding);
      if (this.#given.get(binding)?.some((value) => this.touchesJsx(value, seen))) return true;
    }
    let found = isJsx(node);
    forEachChild(node, (child) => {
      found ||= this.touchesJsx(child, seen);
    });
    return found;
  }

  isParameter(node: Node): boolean {
    const binding = this.#references.get(node)?.binding;
    return !!binding && this.#parameters.has(binding);
  }

  #bindingsOf(pattern: Node): Binding[] {
    const names = patternNames(pattern);
    const bindings: Binding[] = [];
    const visit = (node: Node): void => {
      const { name = '', binding } = this.#references.get(node) ?? {};
      if (binding && names.includes(name)) bindings.push(binding);
      forEachChild(node, visit);
    };
    visit(pattern);
    return bindings;
  }

  #give(pattern: Node | null | undefined, value: Node | null): void {
    if (!pattern || !value) return;
    for (const binding of this.#bindingsOf(pattern)) {
      if (!this.#given.get(binding)?.push(value)) this.#given.set(binding, [value]);
    }
  }

  #collect(node: Node): void {
    forEachChild(node, (child) => this.#collect(child));
    const call = callOf(node);
    if (node.type === 'VariableDeclarator') this.#give(node.id, node.init);
    else if (node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern')
      this.#give(node.left, node.right);
    else if (node.type === 'ForOfStatement' && node.left.type === 'VariableDeclaration')
      this.#give(node.left.declarations[0]?.id, node.right);
    else if (/^(?:Function|Class)/.test(node.type) && 'id' in node) this.#give(node.id, node);
    else if (call?.method === 'push' || call?.method === 'unshift')
      for (const item of call.args) this.#give(call.receiver, item);
    if (isFunction(node) && 'params' in node) {
      for (const binding of node.params.flatMap((each) => this.#bindingsOf(each)))
        this.#parameters.add(binding);
    }
  }

  #remember(key: Node | Binding, find: () => Node[]): Node[] {
    const origins = this.#origins.get(key) ?? new Set();
    this.#origins.set(key, origins);
    if (!this.#visited.has(key)) {
      this.#visited.add(key);
      const before = origins.size;
      const found = find();
      // One element says as much as all of them.
      const element = [...origins, ...found].find(isJsx);
      for (const origin of found) if (!isJsx(origin) || origin === element) origins.add(origin);
      this.#hasGrown ||= origins.size > before;
    }
    return [...origins];
  }

  #all(nodes: readonly (Node | null | undefined)[]): Node[] {
    return nodes.flatMap((node) => (node ? this.#of(node) : []));
  }

  /** The origins of what calling `callee` gives. */
  #results(callee: Node | undefined): Node[] {
    return this.#all([callee]).flatMap((origin) =>
      isFunction(origin) ? this.#remember(origin, () => this.#all(returnsOf(origin))) : [],
    );
  }

  #of(expression: Node): Node[] {
    const node = bare(expression);
    switch (node.type) {
      case 'Identifier': {
        const binding = this.#references.get(node)?.binding;
        return binding
          ? this.#remember(binding, () => this.#all(this.#given.get(binding) ?? []))
          : [];
      }
      case 'ConditionalExpression':
        return this.#all([node.consequent, node.alternate]);
      case 'LogicalExpression':
        return this.#all(node.operator === '&&' ? [node.right] : [node.left, node.right]);
      case 'SequenceExpression':
        return this.#all(node.expressions.slice(-1));
      case 'ArrayExpression':
        return this.#all(node.elements);
      case 'SpreadElement':
        return this.#of(node.argument);
      case 'MemberExpression':
        return this.#member(node.object, keyOf(node.property, node.computed));
      default: {
        const call = callOf(node);
        if (call) return this.#remember(node, () => this.#called(node, call));
        return isJsx(node) || isFunction(node) || node.type === 'ObjectExpression' ? [node] : [];
      }
    }
  }

  /** With no `key`, any member. */
  #member(object: Node, key: string | undefined): Node[] {
    return this.#of(object).flatMap((origin) => {
      if (origin.type !== 'ObjectExpression') return key === undefined ? [origin] : [];
      return origin.properties.flatMap((each) =>
        each.type === 'Property' && (key === undefined || keyOf(each.key, each.computed) === key)
          ? this.#remember(each, () => this.#of(each.value))
          : [],
      );
    });
  }

  #called(node: Node, { callee, args, receiver, method }: Call): Node[] {
    const isArray = receiver?.type === 'Identifier' && receiver.name === 'Array';
    if (isArray && method === 'from') return args[1] ? this.#results(args[1]) : this.#all(args);
    if ((isArray && method === 'of') || method === 'concat') return this.#all([receiver, ...args]);
    if (/^(?:map|flatMap)$/.test(method)) return this.#results(args[0]);
    if (method === 'call' || method === 'apply') return this.#results(receiver);
    if (SELECTS.test(method)) return this.#all([receiver]);
    const known = this.#of(callee);
    const givesNothing = (each: Node): boolean => isFunction(each) && !returnsOf(each).length;
    if (this.#isTag(callee) || (known.length && known.every(givesNothing))) return [];
    const given = args.flatMap((each) => [...this.#of(each), ...this.#results(each)]);
    return [...this.#results(callee), ...(given.some(mayBeJsx) ? [node] : [])];
  }
}
