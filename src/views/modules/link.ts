// Turns an ES module into the body of a function. Node never frees a module it has imported, so
// files that may be reloaded run as functions, which it does.
import { MagicString } from 'magic-string';
import type { Directive, ImportDeclaration, Node, Statement } from 'oxc-parser';
import { errorAt, type Source } from '../../syntax/location.ts';
import { findOwn, forEachChild, isAwait, nameOf, parse, unusedPrefix } from '../../syntax/parse.ts';
import { type Rewrite, rewriteOf } from '../../syntax/rewrite.ts';
import { patternNames, type Reference, resolveReferences } from '../../syntax/scope.ts';

export type Exports = Record<string, unknown>;

/** What the function is called with. */
export interface Linker {
  readonly meta: object;
  /** Loads a module, and checks that it exports `names`. */
  load(specifier: string, names?: readonly string[]): Exports;
  loadLater(specifier: string): Promise<Exports>;
  define(getters: Record<string, () => unknown>): void;
  defineAll(from: Exports): void;
}

export interface Linked extends Rewrite {
  /** The name by which the code knows its `Linker`. */
  readonly parameter: string;
}

export function isCaribou(specifier: string): boolean {
  return specifier === 'caribou' || specifier.startsWith('caribou/');
}

const quote = JSON.stringify;

class Linking {
  readonly edited: MagicString;
  readonly linker: string;
  readonly #getters: string[] = [];
  /** The expression that reads each imported name. */
  readonly #imports = new Map<string, string>();
  #loadCount = 0;

  constructor(code: string) {
    this.edited = new MagicString(code);
    this.linker = unusedPrefix(code, '$module');
  }

  /** Replaces a statement with a load of its module, and names the variable that holds it. */
  #load(
    node: Node,
    specifier: string,
    names: readonly string[],
    then?: (held: string) => string,
  ): string {
    const held = `${this.linker}${this.#loadCount++}`;
    const code = `const ${held} = ${this.linker}.load(${quote(specifier)}, ${quote(names)});`;
    this.edited.update(node.start, node.end, `${code}${then?.(held) ?? ''}\n`);
    return held;
  }

  addImport(node: ImportDeclaration): void {
    const named = node.specifiers.map((each): [local: string, imported: string | undefined] => [
      each.local.name,
      each.type === 'ImportSpecifier'
        ? nameOf(each.imported)
        : each.type === 'ImportDefaultSpecifier'
          ? 'default'
          : undefined,
    ]);
    const read = (held: string, name?: string): string => (name ? `${held}[${quote(name)}]` : held);
    const names = named.flatMap(([, imported]) => imported ?? []);
    if (isCaribou(node.source.value)) {
      // These bindings never change, and constants are quicker than live ones.
      this.#load(node, node.source.value, names, (held) =>
        named.map(([local, imported]) => ` const ${local} = ${read(held, imported)};`).join(''),
      );
      return;
    }
    const held = this.#load(node, node.source.value, names);
    for (const [local, imported] of named) this.#imports.set(local, read(held, imported));
  }

  #export(name: string | undefined, value: string): void {
    this.#getters.push(`[${quote(name)}]: () => ${value}`);
  }

  addExport(node: Directive | Statement): void {
    if (node.type === 'ExportAllDeclaration') {
      const all = (held: string): string => ` ${this.linker}.defineAll(${held});`;
      const held = this.#load(node, node.source.value, [], node.exported ? undefined : all);
      if (node.exported) this.#export(nameOf(node.exported), held);
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { declaration } = node;
      const id = declaration.type.endsWith('Declaration') && 'id' in declaration && declaration.id;
      const name = (id && nameOf(id)) || `${this.linker}default`;
      const keywordsEnd = this.edited.original.indexOf('default', node.start) + 'default'.length;
      this.edited.update(node.start, keywordsEnd, id ? '' : `const ${name} =`);
      this.edited.appendLeft(node.end, ';');
      this.#export('default', name);
    } else if (node.type === 'ExportNamedDeclaration' && node.declaration) {
      const { declaration } = node;
      const declared =
        declaration.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
      for (const name of declared.flatMap(({ id }) => patternNames(id))) this.#export(name, name);
      this.edited.remove(node.start, node.start + 'export'.length);
    } else if (node.type === 'ExportNamedDeclaration') {
      const locals = node.specifiers.map(({ local }) => nameOf(local) as string);
      const held = node.source && this.#load(node, node.source.value, locals);
      if (!held) this.edited.update(node.start, node.end, ';');
      node.specifiers.forEach(({ exported }, index) => {
        const local = locals[index] as string;
        this.#export(
          nameOf(exported),
          held ? `${held}[${quote(local)}]` : (this.#imports.get(local) ?? local),
        );
      });
    }
  }

  /** Reads an import from its module at each use, which keeps it live and lets modules form cycles. */
  addUse(node: Node, { name, parent, binding }: Reference): void {
    const read = binding?.from && this.#imports.get(name);
    if (!read || parent.type === 'ExportSpecifier') return;
    const isCalled =
      (parent.type === 'CallExpression' && parent.callee === node) ||
      parent.type === 'TaggedTemplateExpression';
    const key = parent.type === 'Property' && parent.shorthand ? `${name}: ` : '';
    this.edited.update(node.start, node.end, isCalled ? `(0, ${read})` : key + read);
  }

  replaceModuleSyntax(node: Node): void {
    if (node.type === 'ImportExpression') {
      this.edited.update(node.start, node.start + 'import'.length, `${this.linker}.loadLater`);
    } else if (node.type === 'MetaProperty' && node.meta.name === 'import') {
      this.edited.update(node.start, node.end, `${this.linker}.meta`);
    } else {
      forEachChild(node, (child) => this.replaceModuleSyntax(child));
    }
  }

  finish(): Linked {
    this.edited.prepend(`'use strict'; ${this.linker}.define({ ${this.#getters.join(', ')} });\n`);
    return { ...rewriteOf(this.edited), parameter: this.linker };
  }
}

/** `source` is JavaScript as `stripTypes` prints it, with a semicolon after every statement. */
export function linkModule(source: Source): Linked {
  const { program } = parse({ file: `${source.file}.js`, text: source.text });
  const linking = new Linking(source.text);
  for (const node of program.body) if (node.type === 'ImportDeclaration') linking.addImport(node);
  for (const [node, reference] of resolveReferences(program)) linking.addUse(node, reference);
  if (/\bimport\s*[.(]/.test(source.text)) linking.replaceModuleSyntax(program);
  for (const node of program.body) linking.addExport(node);
  // Modules load before anything else runs, wherever their statements stand.
  const firstOther = program.body.find((node) => !('source' in node && node.source));
  for (const node of program.body) {
    if (firstOther && node.start > firstOther.start && 'source' in node && node.source) {
      linking.edited.move(node.start, node.end, firstOther.start);
    }
  }
  return linking.finish();
}

export function refuseTopLevelAwait(program: Node, source: Source): void {
  const waiting = findOwn(program, isAwait);
  if (!waiting) return;
  const message =
    'Caribou runs this module itself (it is TypeScript, imports some, or was reloaded), and cannot wait at its top level. Move the await to a .js module, or pass its result as a prop.';
  throw errorAt('IMPORT', message, source, waiting.start);
}
