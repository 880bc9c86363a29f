import type { ImportDeclaration, Node, Program } from 'oxc-parser';
import { forEachChild, nameOf } from './parse.ts';

export interface Binding {
  /** For an import: its module, and the exported name, or `*` for the namespace. */
  readonly from?: { readonly module: string; readonly name: string };
}

export interface Reference {
  readonly name: string;
  readonly parent: Node;
  /** Undefined for a global. */
  binding: Binding | undefined;
}

interface Scope {
  readonly names: Map<string, Binding>;
  readonly outer: Scope | undefined;
  readonly holdsVars: boolean;
}

const TYPE_KEYS =
  /^(?:typeAnnotation|typeParameters|typeArguments|returnType|superTypeArguments|implements)$/;
const TYPE_ONLY =
  /^TS(?:InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction|IndexSignature)$/;
const BLOCK_SCOPE =
  /^(?:BlockStatement|For(?:In|Of)?Statement|SwitchStatement|CatchClause|Class.+n)$/;
const VAR_SCOPE = /^(?:StaticBlock|TSModuleBlock|TSEnumBody)$/;

/** The names that a pattern such as `{ a, b: [c] }` declares. */
export function patternNames(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ObjectPattern':
      return node.properties.flatMap(patternNames);
    case 'ArrayPattern':
      return node.elements.flatMap(patternNames);
    case 'Property':
      return patternNames(node.value);
    case 'AssignmentPattern':
      return patternNames(node.left);
    case 'RestElement':
      return patternNames(node.argument);
    case 'TSParameterProperty':
      return patternNames(node.parameter);
    default:
      return [];
  }
}

/** Whether an identifier at `parent[key]` is a variable, rather than a key or a label. */
function isVariable(parent: Node, key: string): boolean {
  if (key === 'key' || key === 'property') return 'computed' in parent && parent.computed;
  return key !== 'label' && key !== 'exported' && key !== 'meta';
}

/**
 * Resolves every variable in a program, declarations included, to its binding. The map is keyed
 * by identifier node.
 */
export function resolveReferences(program: Program): Map<Node, Reference> {
  const references = new Map<Node, Reference>();
  const pending: [Reference, Scope][] = [];
  const inside = (outer: Scope | undefined, holdsVars: boolean): Scope => ({
    names: new Map(),
    outer,
    holdsVars,
  });

  function declare(scope: Scope, pattern: Node | null | undefined, isHoisted = false): void {
    let holder = scope;
    while (isHoisted && !holder.holdsVars) holder = holder.outer as Scope;
    for (const name of patternNames(pattern)) {
      if (!holder.names.has(name)) holder.names.set(name, {});
    }
  }

  function declareImports({ specifiers, source }: ImportDeclaration, scope: Scope): void {
    for (const specifier of specifiers) {
      const name =
        specifier.type === 'ImportSpecifier'
          ? (nameOf(specifier.imported) as string)
          : specifier.type === 'ImportDefaultSpecifier'
            ? 'default'
            : '*';
      scope.names.set(specifier.local.name, { from: { module: source.value, name } });
    }
  }

  /** Declares what `node` declares, and returns the scope of its children. */
  function enter(node: Node, outer: Scope, parent: Node): Scope {
    const isFunctionBody = node.type === 'BlockStatement' && 'params' in parent;
    const holdsVars = isFunctionBody || VAR_SCOPE.test(node.type);
    const opensScope = holdsVars || 'params' in node || BLOCK_SCOPE.test(node.type);
    const scope = opensScope ? inside(outer, holdsVars) : outer;
    if (node.type === 'VariableDeclaration') {
      for (const { id } of node.declarations) declare(scope, id, node.kind === 'var');
    } else if (node.type === 'CatchClause') {
      declare(scope, node.param);
    } else if ('id' in node && node.type !== 'VariableDeclarator') {
      declare(node.type.endsWith('Expression') ? scope : outer, node.id);
    }
    if ('params' in node) for (const parameter of node.params) declare(scope, parameter);
    return scope;
  }

  function visit(node: Node, outer: Scope, parent: Node, key: string): void {
    if (TYPE_KEYS.test(key) || TYPE_ONLY.test(node.type)) return;
    if (node.type === 'ImportDeclaration') {
      declareImports(node, outer);
      return;
    }
    if (node.type === 'ExportNamedDeclaration' && node.source) return;
    if (node.type === 'Identifier' && isVariable(parent, key)) {
      const reference: Reference = { name: node.name, parent, binding: undefined };
      references.set(node, reference);
      pending.push([reference, outer]);
    }
    const scope = enter(node, outer, parent);
    forEachChild(node, (child, childKey) =>
      visit(child, childKey === 'discriminant' ? outer : scope, node, childKey),
    );
  }

  const top = inside(undefined, true);
  for (const statement of program.body) visit(statement, top, program, 'body');
  for (const [reference, start] of pending) {
    let scope: Scope | undefined = start;
    while (scope && !scope.names.has(reference.name)) scope = scope.outer;
    reference.binding = scope?.names.get(reference.name);
  }
  return references;
}
