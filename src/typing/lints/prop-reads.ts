// Which props and arguments some code depends on, through the variables and functions of its file.
import type { Node } from 'oxc-parser';
import { bare, callOf, keyOf } from '../../syntax/expressions.ts';
import { forEachChild, isFunction, nameOf } from '../../syntax/parse.ts';
import type { Names } from './names.ts';

/** Stands in a path for a call. */
export const CALL = '()';

/** Stands for the path of a variable that may be given another value. */
export const CHANGEABLE = 'changeable';

const ROOT = /^(?:props|args|self)$/;

export interface Read {
  /** Such as `['props', 'user', 'id']`. It starts with `props`, `args`, `self` or `CHANGEABLE`. */
  readonly path: readonly string[];
  /** What leads to it in the code that was asked about. */
  readonly node: Node;
}

/** The pattern that holds a declared name, and the keys that lead from its value to the name's. */
function patternOf(name: Node, names: Names, keys: string[] = []): [Node, string[]] {
  const parent = names.parentOf(name) as Node;
  if (parent.type === 'Property') {
    const key = keyOf(parent.key, parent.computed);
    return patternOf(parent, names, key ? [key, ...keys] : []);
  }
  return /Pattern$|^RestElement$/.test(parent.type) ? patternOf(parent, names, keys) : [name, keys];
}

/** What the file shows a parameter to come from: the call that takes its function, or the calls of it. */
function givenTo(holder: Node, index: number, names: Names): Node[] {
  const call = callOf(names.parentOf(holder) as Node);
  if (call) return [call.receiver ?? [], call.args.filter((each) => !isFunction(each))].flat();
  return names.usesOf(holder).flatMap((use) => {
    const call = callOf(names.parentOf(use) as Node);
    return (call?.callee === use && call.args[index]) || [];
  });
}

function isAddedTo(name: Node, names: Names): boolean {
  return names.usesOf(names.constantOf(name) ?? name).some((use) => {
    const member = names.parentOf(use);
    return member?.type === 'MemberExpression' && nameOf(member.property) === 'push';
  });
}

const isWithin = (inner: Node, outer: Node): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

export function readsIn(code: Node, names: Names): Read[] {
  const reads: Read[] = [];
  const followed = new Map<Node, Set<string>>();

  function note(path: readonly string[], node: Node): void {
    reads.push({ path: path[0] === 'self' && path[1] === 'props' ? path.slice(1) : path, node });
  }

  function follow(value: Node, keys: readonly string[], place?: Node): void {
    const seen = followed.get(value) ?? new Set();
    const start = keys.slice(0, 3).join();
    if (seen.has(start)) return;
    followed.set(value, seen.add(start));
    visit(value, keys, place);
  }

  function followVariable(name: Node, keys: readonly string[], place: Node): void {
    const [pattern, inner] = patternOf(name, names);
    const holder = names.parentOf(pattern) as Node;
    const path = [...inner, ...keys];
    if (holder.type === 'VariableDeclarator') {
      const declaration = names.parentOf(holder) as Node;
      const statement = names.parentOf(declaration) as Node;
      const isConstant = 'kind' in declaration && declaration.kind === 'const';
      if (!isConstant || isAddedTo(name, names)) note([CHANGEABLE], place);
      if (holder.init) follow(holder.init, path, place);
      else if ('right' in statement) follow(statement.right, [], place);
    } else if ('params' in holder) {
      const parameters: readonly Node[] = holder.params as Node[];
      const index = parameters.indexOf(pattern);
      if (index < 0) follow(holder, [], place);
      // The parameters of a function in the code itself hold what that code passes.
      else if (![...followed.keys()].some((each) => isWithin(holder, each)))
        followParameter(holder, parameters, index, path, place);
    }
  }

  function followParameter(
    holder: Node,
    parameters: readonly Node[],
    index: number,
    path: readonly string[],
    place: Node,
  ): void {
    const isTemplate = nameOf(parameters[0] as Node) === 'self';
    const given = isTemplate ? [] : givenTo(holder, index, names);
    for (const value of given) follow(value, [], place);
    const name = isTemplate && index === 1 ? 'args' : nameOf(parameters[index] as Node);
    if (!given.length && name && ROOT.test(name)) note([name, ...path], place);
  }

  function visit(wrapped: Node, keys: readonly string[], place?: Node): void {
    const node = bare(wrapped);
    const call = callOf(node);
    if (node.type === 'MemberExpression') {
      const key = keyOf(node.property, node.computed);
      visit(node.object, key ? [key, ...keys] : [], place ?? node);
      if (node.computed) visit(node.property, [], place);
    } else if (call) {
      visit(call.callee, [CALL], place);
      for (const argument of call.args) visit(argument, [], place);
    } else if (node.type === 'ThisExpression') {
      note(['self', ...keys], place ?? node);
    } else if (node.type === 'Identifier') {
      const declared = names.declarationOf(node);
      const name = names.freeName(node);
      if (declared && declared !== node) followVariable(declared, keys, place ?? node);
      else if (name && ROOT.test(name)) note([name, ...keys], place ?? node);
    } else {
      forEachChild(node, (child) => visit(child, [], place));
    }
  }

  follow(code, []);
  return reads;
}
