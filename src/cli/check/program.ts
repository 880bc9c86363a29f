// One run of TypeScript: what it is given to read, and its errors as places in the user's own files.
import { join } from 'node:path';
import { isTemplateFile } from '../../files/find.ts';
import { reach } from '../../files/import-graph.ts';
import { isScript } from '../../files/module-syntax.ts';
import { isWithin } from '../../files/scan.ts';
import { readText } from '../../files/text.ts';
import { lineStarts, type Place } from '../../syntax/location.ts';
import { placeTracer } from '../../syntax/rewrite.ts';
import { explainDiagnostic, explainMark, markedCopy } from '../../typing/lints/index.ts';
import type { ParsedFile } from '../../typing/lints/names.ts';
import { readModule } from '../../typing/read-module.ts';
import { describeError, describeFinding } from './describe.ts';
import { withFolder, writeAll } from './folder.ts';
import type { Sources } from './sources.ts';
import { type Diagnostic, mirrorOf, runTypeScript } from './typescript.ts';
import type { Translation } from './workspace.ts';

export interface Request {
  readonly sources: Sources;
  readonly translations: ReadonlyMap<string, Translation>;
  /** The bodies and modules to check. What they import is checked too. */
  readonly files: readonly string[];
  /** The template files that a module may import. */
  readonly parts: readonly string[];
  /** The modules in which to look for what the lints' marks find. */
  readonly marked: readonly string[];
}

export interface TypeMistake {
  /** Empty for a mistake in the settings. */
  readonly file: string;
  /** As TypeScript words it. */
  readonly message: string;
  readonly text: string;
}

export interface Outcome {
  readonly mistakes: readonly TypeMistake[];
  /** The files that TypeScript read, but for those that were written for it. */
  readonly read: readonly string[];
}

function describeAt(parsed: ParsedFile, place: Omit<Place, 'file'>, message: string): TypeMistake {
  const { source } = parsed;
  const offset = (lineStarts(source.text)[place.line - 1] ?? 0) + place.column - 1;
  const finding = explainDiagnostic(parsed, message, offset);
  const text = finding ? describeFinding(finding) : describeError(source, place, message);
  return { file: source.file, message, text };
}

class Program {
  readonly #request: Request;
  readonly #folder: string;
  /** The translations, and the marked copies of modules, by their paths in the folder. */
  readonly #translated = new Map<string, Translation>();
  readonly #copied = new Map<string, ParsedFile>();

  constructor(request: Request, folder: string) {
    this.#request = request;
    this.#folder = folder;
  }

  async run(): Promise<Outcome> {
    const { sources, files } = this.#request;
    const named = new Map(
      [...sources.namedParts()].flatMap(([specifier, file]) => {
        const path = this.#pathOf(file);
        return path ? [[specifier, path] as const] : [];
      }),
    );
    writeAll(new Map([...this.#translations([...named.values()]), ...this.#copies()]));
    const roots = [
      ...files.map((file) => this.#pathOf(file) ?? file),
      ...this.#copied.keys(),
      // TypeScript reads no JavaScript of a package unless it is named.
      ...sources.modules.filter((file) => !sources.isOwn(file) && sources.leadsToPart(file)),
    ];
    const found = await runTypeScript(this.#folder, roots, named);
    return {
      mistakes: found.diagnostics.flatMap((each) => this.#explain(each) ?? []),
      read: found.files.filter((file) => !isWithin(file, this.#folder)),
    };
  }

  #pathOf(file: string): string | undefined {
    const { translations, sources } = this.#request;
    const name = translations.get(sources.listedAs(file))?.name;
    return name && join(this.#folder, name);
  }

  /** Only those that TypeScript can come to, by path. */
  *#translations(named: readonly string[]): Generator<[string, string]> {
    const { translations, files, parts } = this.#request;
    const pathOf = (name: string): string => join(this.#folder, name);
    for (const each of translations.values()) this.#translated.set(pathOf(each.name), each);
    const start = [...[...files, ...parts].flatMap((file) => this.#pathOf(file) ?? []), ...named];
    for (const path of reach(start, (each) => this.#translated.get(each)?.uses.map(pathOf) ?? [])) {
      const code = this.#translated.get(path)?.rewrite.code;
      if (code) yield [path, code];
    }
    for (const file of parts.filter(isTemplateFile)) {
      const declaration = mirrorOf(this.#folder, file).replace(/\.\w+$/, '.d$&.ts');
      yield [declaration, `export { default } from ${JSON.stringify(this.#pathOf(file))};\n`];
    }
  }

  *#copies(): Generator<[string, string]> {
    for (const file of this.#request.marked) {
      const module = readModule(file);
      const code = module && markedCopy(module);
      if (!code) continue;
      const path = mirrorOf(this.#folder, `${file}.marked.${module.language}`);
      this.#copied.set(path, module);
      yield [path, code];
    }
  }

  #explain({ place, message }: Diagnostic): TypeMistake | undefined {
    if (!place) return { file: '', message, text: `error ${message}` };
    const { sources } = this.#request;
    const { file } = place;
    const translation = this.#translated.get(file);
    if (translation) {
      const { body, rewrite } = translation;
      if (!sources.isOwn(body.source.file)) return undefined;
      return describeAt(body, placeTracer([rewrite])(place) ?? { line: 1, column: 1 }, message);
    }
    const copied = this.#copied.get(file);
    if (copied) {
      const finding = explainMark(copied, message);
      return finding && { file: finding.file, message, text: describeFinding(finding) };
    }
    const module = isScript(file) ? readModule(file) : undefined;
    // A file that does not parse keeps TypeScript from checking any other, whoever's it is.
    if (!module) return { file, message, text: describeError(readText(file), place, message) };
    return sources.isOwn(file) ? describeAt(module, place, message) : undefined;
  }
}

/** Runs TypeScript from a temporary folder in `root`. */
export function runProgram(root: string, request: Request): Promise<Outcome> {
  return withFolder(root, (folder) => new Program(request, folder).run());
}
