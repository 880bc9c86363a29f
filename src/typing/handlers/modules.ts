// The modules that one declaration file needs: imported where that is harmless, otherwise copied in.
import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createFilesMatcher, getTsconfig } from 'get-tsconfig';
import { parseSync } from 'oxc-parser';
import { isBodyMarker, isTemplateFile } from '../../files/find.ts';
import { isScript } from '../../files/module-syntax.ts';
import { readableTsProjectOf } from '../../files/project.ts';
import { isRelative, localFileOf } from '../../files/resolve.ts';
import { isWithin, nameFrom, statOf } from '../../files/scan.ts';
import { readModule } from '../read-module.ts';
import { DEFAULT, namespaceBody } from './namespace.ts';

/**
 * Whether the project at `file` compiles a source anyway. Importing any other would add it to the
 * program, which breaks `rootDir` or moves what tsc emits.
 */
function compiledTest(file: string): (source: string) => boolean {
  const project = readableTsProjectOf(file);
  const found = project && getTsconfig(project.folder);
  if (!project || !found) return () => true;
  const { files = [], compilerOptions: { rootDir, noEmit, composite } = {} } = found.config;
  const isIncluded = createFilesMatcher(found);
  if (composite) return (source) => !!isIncluded(source);
  if (noEmit && !rootDir) return () => true;
  // What listed files import is compiled too.
  const listed = files.filter((each) => !each.endsWith('.d.ts'));
  const folders = listed.map((each) => dirname(resolve(project.folder, each)));
  return (source) => !!isIncluded(source) || folders.some((each) => isWithin(source, each));
}

/** Neither a reserved word nor a string. */
function isPlainName(name: string): boolean {
  const isWord = /^[$\p{ID_Continue}]+$/u.test(name);
  return (
    isWord && !parseSync('name.mts', `let ${name};`, { showSemanticErrors: true }).errors.length
  );
}

export class Modules {
  readonly #folder: string;
  readonly #isCompiled: (source: string) => boolean;
  /** By a file's path, or a package's specifier. */
  readonly #names = new Map<string, string | undefined>();
  /** Of the modules that are imported, by name. */
  readonly #specifiers = new Map<string, string>();
  readonly #declarations: string[] = [];

  constructor(file: string) {
    this.#folder = dirname(file);
    this.#isCompiled = compiledTest(file);
  }

  /** The namespace that holds a file's exports; nothing if they cannot be typed. */
  nameOf(file: string): string | undefined {
    if (this.#names.has(file) || isTemplateFile(file)) return this.#names.get(file);
    const isSource = isScript(file) && !/\.d\.[cm]?ts$/.test(file);
    if (!isBodyMarker(file) && (!isSource || this.#isCompiled(file))) {
      const path = nameFrom(this.#folder, file);
      const emitted = path.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
      return this.#import(file, emitted.startsWith('../') ? emitted : `./${emitted}`);
    }
    const module = readModule(file);
    if (!module) return undefined;
    // Named first, since imports may form a circle.
    const name = this.#name(file);
    const body = namespaceBody(module, (specifier, exported) =>
      this.#member(this.#imported(specifier, file), exported),
    );
    this.#declarations.push(`declare namespace ${name} {\n${body}\n}\n`);
    return name;
  }

  text(): string {
    return this.#declarations.join('');
  }

  #member(module: string | undefined, exported: string | undefined): string | undefined {
    if (!module || exported === undefined) return module;
    if (isPlainName(exported)) return `${module}.${exported}`;
    const specifier = this.#specifiers.get(module);
    if (!specifier) return exported === 'default' ? `${module}.${DEFAULT}` : undefined;
    const name = this.#name(`${module}\0${this.#names.size}`);
    this.#declarations.push(
      `import { ${JSON.stringify(exported)} as ${name}$ } from ${JSON.stringify(specifier)};
declare namespace ${name} { export { ${name}$ as member }; }\n`,
    );
    return `${name}.member`;
  }

  #imported(specifier: string, importer: string): string | undefined {
    const declared = join(dirname(importer), specifier.replace(/(?:\.([cm]?)js)?$/, '.d.$1ts'));
    const isDeclared = isRelative(specifier) && statOf(declared)?.isFile();
    const file = isDeclared ? realpathSync(declared) : localFileOf(specifier, importer);
    if (file) return this.nameOf(file);
    if (isRelative(specifier)) return undefined;
    return this.#names.get(specifier) ?? this.#import(specifier, specifier);
  }

  #import(key: string, specifier: string): string {
    const name = this.#name(key);
    this.#specifiers.set(name, specifier);
    this.#declarations.push(`import * as ${name} from ${JSON.stringify(specifier)};\n`);
    return name;
  }

  #name(key: string): string {
    const name = `$module${this.#names.size}`;
    this.#names.set(key, name);
    return name;
  }
}
