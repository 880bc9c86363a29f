// Fails a build in which code gives `assets.url` or `assets.tags` a literal that the build lacks.
import type { Node } from 'oxc-parser';
import { builtAssets } from '../assets/built.ts';
import { isCode } from '../assets/component-styles.ts';
import { readBuild } from '../assets/read-build.ts';
import { render } from '../core/elements/render.ts';
import { fail } from '../core/errors.ts';
import { resolveForReading } from '../files/resolve.ts';
import { readText } from '../files/text.ts';
import { describePlace, placeAt } from '../syntax/location.ts';
import { forEachChild, nameOf, parse, stringValue, unwrap } from '../syntax/parse.ts';
import { type Reference, resolveReferences } from '../syntax/scope.ts';
import { readInView, type ScopedSource } from '../translate/view-scope.ts';

interface Module {
  readonly source: ScopedSource;
  readonly body: readonly Node[];
  readonly references: ReadonlyMap<Node, Reference>;
}

/** Follows names to the call of `loadAssets` that they stand for. Other objects have a `url` too. */
class Origins {
  readonly #modules = new Map<string, Module>();
  readonly #exports = new Map<string, Node | undefined>();

  read(file: string): Module {
    let module = this.#modules.get(file);
    if (!module) {
      const source = readInView(file);
      // Whoever runs the file reports its mistakes.
      const { program } = parse(source, () => true);
      module = { source, body: program.body, references: resolveReferences(program) };
      this.#modules.set(file, module);
    }
    return module;
  }

  ofValue(module: Module, given: Node, seen: readonly Node[] = []): Node | undefined {
    const node = unwrap(given);
    if (seen.includes(node)) return undefined;
    if (node.type === 'AwaitExpression') return this.ofValue(module, node.argument, seen);
    if (node.type === 'CallExpression') {
      const from = module.references.get(node.callee)?.binding?.from;
      return from?.module === 'caribou/assets' && from.name === 'loadAssets' ? node : undefined;
    }
    const reference = module.references.get(node);
    if (!reference) return undefined;
    const { name, binding } = reference;
    const { scope, file } = module.source;
    if (!binding) return scope?.names.has(name) ? this.#ofExport(scope.file, name) : undefined;
    if (binding.from) return this.#ofImport(binding.from.module, file, binding.from.name);
    for (const [id, { binding: other, parent }] of module.references) {
      if (other === binding && parent.type === 'VariableDeclarator' && parent.id === id)
        return parent.init ? this.ofValue(module, parent.init, [...seen, node]) : undefined;
    }
    return undefined;
  }

  #ofImport(specifier: string, importer: string, name: string): Node | undefined {
    const target = resolveForReading(specifier, importer);
    return target?.isLocal && isCode(target.file) ? this.#ofExport(target.file, name) : undefined;
  }

  #ofExport(file: string, name: string): Node | undefined {
    const key = `${name} ${file}`;
    if (!this.#exports.has(key)) {
      // First, so that a circle of exports ends.
      this.#exports.set(key, undefined);
      const module = this.read(file);
      this.#exports.set(key, module.body.map((each) => this.#in(module, each, name)).find(Boolean));
    }
    return this.#exports.get(key);
  }

  #in(module: Module, statement: Node, name: string): Node | undefined {
    const { file } = module.source;
    if (statement.type === 'ExportDefaultDeclaration' && name === 'default')
      return this.ofValue(module, statement.declaration);
    if (statement.type === 'ExportAllDeclaration' && !statement.exported)
      return this.#ofImport(statement.source.value, file, name);
    if (statement.type !== 'ExportNamedDeclaration') return undefined;
    const { declaration, specifiers, source } = statement;
    const declared = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [];
    const local =
      declared.find(({ id }) => nameOf(id) === name)?.init ??
      specifiers.find(({ exported }) => nameOf(exported) === name)?.local;
    if (!local) return undefined;
    return source
      ? this.#ofImport(source.value, file, nameOf(local) as string)
      : this.ofValue(module, local);
  }
}

function literalsIn(given: Node): Node[] {
  const node = unwrap(given);
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap(literalsIn);
  return stringValue(node) === undefined ? [] : [node];
}

export function requireAssetNames(files: readonly string[], outDir: string): void {
  const origins = new Origins();
  const loads = new Set<Node>();
  const assets = builtAssets(readBuild(outDir).build);
  const mistakes: string[] = [];

  function visit(module: Module, node: Node): void {
    forEachChild(node, (child) => visit(module, child));
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return;
    const method = nameOf(node.callee.property);
    if (method !== 'url' && method !== 'tags') return;
    const load = origins.ofValue(module, node.callee.object);
    if (!load) return;
    loads.add(load);
    for (const literal of node.arguments.flatMap(literalsIn)) {
      try {
        render(() => assets[method](stringValue(literal) as string));
      } catch (error) {
        const place = describePlace(placeAt(module.source, literal.start));
        mistakes.push(`${place}: ${(error as Error).message}`);
      }
    }
  }

  for (const file of files.filter(isCode)) {
    if (!/\.\s*(?:url|tags)\b/.test(readText(file).text)) continue;
    const module = origins.read(file);
    for (const statement of module.body) visit(module, statement);
  }
  // With several calls of `loadAssets`, a name may belong to another build.
  if (mistakes.length && loads.size === 1) fail('UNKNOWN_ASSET', mistakes.join('\n'));
}
