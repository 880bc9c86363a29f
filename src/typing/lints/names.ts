// Tells which of a file's names are Caribou's, since a file may shadow or rename any of them.
import type { Node, Program } from 'oxc-parser';
import { isBodyMarker } from '../../files/find.ts';
import { isScript } from '../../files/module-syntax.ts';
import { bare, callOf } from '../../syntax/expressions.ts';
import { forEachChild, isFunction, nameOf, unwrap } from '../../syntax/parse.ts';
import { type Binding, type Reference, resolveReferences } from '../../syntax/scope.ts';
import { implicitModuleOf, KEYWORDS } from '../../translate/body.ts';
import type { ScopedSource } from '../../translate/view-scope.ts';

export interface ParsedFile {
  readonly source: ScopedSource;
  readonly program: Program;
}

/** One of Caribou's exports. The keywords of a `bou` file count as the main entry's. */
export interface Export {
  readonly module: string;
  readonly name: string;
}

export function isElement({ module }: Export): boolean {
  return /^caribou\/(?:html|svg|mathml)$/.test(module);
}

export class Names {
  readonly references: ReadonlyMap<Node, Reference>;
  /** Every node, each before those inside it. */
  readonly nodes: Node[] = [];
  readonly #parents = new Map<Node, Node>();
  readonly #source: ScopedSource;
  readonly #hasKeywords: boolean;
  readonly #values = new Map<Binding | undefined, Node>();
  readonly #declarations = new Map<Binding | undefined, Node>();
  readonly #uses = new Map<Node, Node[]>();

  constructor({ source, program }: ParsedFile) {
    this.#source = source;
    this.#hasKeywords = isBodyMarker(source.file);
    this.references = resolveReferences(program);
    const visit = (node: Node): void => {
      this.nodes.push(node);
      forEachChild(node, (child) => {
        this.#parents.set(child, node);
        visit(child);
      });
    };
    visit(program);
    for (const [node, { binding, parent }] of this.references) {
      const value = binding && this.#declaredValue(node, parent);
      if (value) this.#values.set(binding, value);
      if (binding && this.#isDeclared(node)) this.#declarations.set(binding, node);
    }
    for (const [node, { parent }] of this.references) {
      const value = 'id' in parent && parent.id === node ? undefined : this.constantOf(node);
      if (value && !this.#uses.get(value)?.push(node)) this.#uses.set(value, [node]);
    }
  }

  #declaredValue(name: Node, parent: Node): Node | undefined {
    if (!('id' in parent) || parent.id !== name) return undefined;
    if (parent.type !== 'VariableDeclarator') return isFunction(parent) ? parent : undefined;
    const declaration = this.#parents.get(parent);
    const isConstant = declaration?.type === 'VariableDeclaration' && declaration.kind === 'const';
    return isConstant && parent.init ? unwrap(parent.init) : undefined;
  }

  #isDeclared(node: Node): boolean {
    const parent = this.#parents.get(node) as Node;
    if ('id' in parent && parent.id === node) return true;
    if ('params' in parent) return (parent.params as Node[]).includes(node);
    const isPart =
      parent.type === 'Property'
        ? parent.value === node
        : parent.type === 'AssignmentPattern'
          ? parent.left === node
          : /Pattern$|^RestElement$/.test(parent.type);
    return isPart && this.#isDeclared(parent);
  }

  /** The name as it stands where the file declares it. */
  declarationOf(name: Node): Node | undefined {
    return this.#declarations.get(this.references.get(name)?.binding);
  }

  /** What a name stands for, if it is a constant or a declared function. */
  constantOf(name: Node): Node | undefined {
    return this.#values.get(this.references.get(name)?.binding);
  }

  /** The names that stand for a value. */
  usesOf(value: Node): readonly Node[] {
    return this.#uses.get(value) ?? [];
  }

  /** What holds a node, past any parentheses. */
  parentOf(node: Node): Node | undefined {
    const parent = this.#parents.get(node);
    return parent?.type === 'ParenthesizedExpression' ? this.parentOf(parent) : parent;
  }

  /** The name of a variable that neither the file nor its view declares. */
  freeName(node: Node): string | undefined {
    const { name, binding } = this.references.get(node) ?? {};
    return name && !binding && this.#source.scope?.names.get(name) !== false ? name : undefined;
  }

  exportOf(node: Node): Export | undefined {
    if (node.type === 'MemberExpression' && !node.computed) {
      const whole = this.exportOf(bare(node.object));
      return whole?.name === '*' ? { ...whole, name: nameOf(node.property) ?? '' } : undefined;
    }
    const from = this.references.get(node)?.binding?.from;
    if (from) return /^caribou(?:\/|$)/.test(from.module) ? from : undefined;
    const name = this.freeName(node);
    return name ? this.inScope(name) : undefined;
  }

  /** What a name means where the file does not declare it. A module has to import Caribou's. */
  inScope(name: string): Export | undefined {
    if (isScript(this.#source.file)) return undefined;
    if (this.#source.scope?.names.get(name) === false) return undefined;
    const isKeyword = KEYWORDS.includes(name) && this.#hasKeywords;
    const module = isKeyword || name === 'show' ? 'caribou' : implicitModuleOf(name);
    return module ? { module, name } : undefined;
  }

  /** The export that a call calls. */
  calledBy(node: Node | undefined): Export | undefined {
    const callee = node && callOf(node)?.callee;
    return callee && this.exportOf(callee);
  }
}

const known = new WeakMap<Program, Names>();

export function namesIn(file: ParsedFile): Names {
  const names = known.get(file.program) ?? new Names(file);
  known.set(file.program, names);
  return names;
}
