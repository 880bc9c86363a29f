// The translated files as TypeScript's command reads them: numbered modules, each made again only
// when what it was made from changes.
import { dirname, resolve } from 'node:path';
import { isBodyFile, isBodyMarker, isTemplateFile } from '../../files/find.ts';
import { reach } from '../../files/import-graph.ts';
import { isRelative, localFileOf } from '../../files/resolve.ts';
import { readText } from '../../files/text.ts';
import type { Rewrite } from '../../syntax/rewrite.ts';
import { type Body, readBody } from '../../translate/body.ts';
import { markArguments } from '../../typing/lints/index.ts';
import type { Placement, Project } from '../../typing/project.ts';
import { typedModule } from '../../typing/typed-modules.ts';
import { describeFailure } from '../report.ts';
import type { Sources } from './sources.ts';

export const NO_SUCH_FILE = ' (no such file)';

interface Reading {
  readonly version: object | undefined;
  readonly scope: string;
  readonly name: string;
  readonly body: Body;
}

export interface Translation {
  readonly name: string;
  readonly body: Body;
  readonly rewrite: Rewrite;
  /** What it was made from, besides its body. */
  readonly context: string;
  /** The names of the translations that it imports. */
  readonly uses: readonly string[];
}

/** All that other files see of one. Of a template, that is its parameters and their types. */
function faceOf({ body, name, uses }: Translation): string {
  const { source, hoisted, onlyFunction } = body;
  if (isBodyMarker(source.file)) return [name, uses, source.text].join();
  const head = onlyFunction && 'body' in onlyFunction ? onlyFunction : undefined;
  const parameters = head && source.text.slice(head.start, Object(head.body).start);
  return [
    name,
    uses,
    parameters,
    ...hoisted.map(({ start, end }) => source.text.slice(start, end)),
  ].join();
}

export class Workspace implements Placement {
  readonly #numbers = new Map<string, number>();
  #readings = new Map<string, Reading>();
  #sources: Sources | undefined;
  translations: ReadonlyMap<string, Translation> = new Map();

  bodyOf(file: string): Body | undefined {
    return this.#readings.get(file)?.body;
  }

  specifierOf(file: string): string | undefined {
    return this.#readings.get(this.#sources?.listedAs(file) ?? file)?.name;
  }

  importOf(specifier: string, importer: string): string {
    const path = isRelative(specifier) ? resolve(dirname(importer), specifier) : specifier;
    // A package's `#name` would mean nothing where its translation stands.
    const isPrivate = specifier.startsWith('#') && !this.#sources?.isOwn(importer);
    if (!isBodyFile(specifier) && !isPrivate) return path;
    const file = localFileOf(specifier, importer);
    if (file) return this.specifierOf(path) ?? this.specifierOf(file) ?? file;
    // With its ending, a missing file would pass as any part.
    return isTemplateFile(specifier) ? path + NO_SUCH_FILE : path;
  }

  /** Reads the files as they now are, and describes why any of the user's cannot be. */
  read(project: Project, sources: Sources): string[] {
    const before = this.#readings;
    const problems: string[] = [];
    this.#readings = new Map();
    this.#sources = sources;
    for (const file of [...project.bodyFiles, ...sources.parts]) {
      const version = sources.versionOf(file);
      const given = project.scopeFor(file);
      const scope = `${given?.file} ${[...(given?.names ?? [])]}`;
      const known = before.get(file);
      try {
        const isSame = known && known.version === version && known.scope === scope;
        const body = isSame ? known.body : readBody({ ...readText(file), scope: given });
        if (!this.#numbers.has(file)) this.#numbers.set(file, this.#numbers.size);
        const name = `./${this.#numbers.get(file)}.${body.language}`;
        this.#readings.set(file, { version, scope, name, body });
      } catch (error) {
        if (sources.isOwn(file)) problems.push(describeFailure(error));
      }
    }
    return problems;
  }

  /**
   * Translates what is new, and any file that `isDoubted`. Gives the files whose errors may have
   * changed, and those of them whose change shows to their importers.
   */
  translate(
    project: Project,
    sources: Sources,
    isDoubted: (file: string) => boolean,
  ): { affected: string[]; shown: string[] } {
    const before = this.translations;
    const after = new Map<string, Translation>();
    const names = new Set(Array.from(this.#readings.values(), ({ name }) => name));
    const changed: string[] = [];
    const shown = [...before.keys()].filter((file) => !this.#readings.has(file));
    for (const [file, { name, body }] of this.#readings) {
      const imported = sources.importsOf(file).map((each) => this.specifierOf(each));
      const context = JSON.stringify([project.surroundingsOf(file), imported]);
      const known = before.get(file);
      const isEdited = known?.body === body;
      const isSame = isEdited && known.context === context;
      if (isSame && !isDoubted(file) && known.uses.every((each) => names.has(each))) {
        after.set(file, known);
        continue;
      }
      // Translating edits a body, so it can be done only once.
      const fresh = isEdited ? readBody(body.source) : body;
      markArguments(fresh);
      const rewrite = typedModule(fresh, project);
      const uses = rewrite.code.match(/(?<=")\.\/\d+\.tsx?(?=")/g) ?? [];
      const translation = { name, body, rewrite, context, uses };
      after.set(file, translation);
      if (known?.rewrite.code === rewrite.code && isEdited) continue;
      changed.push(file);
      if (!known || faceOf(known) !== faceOf(translation)) shown.push(file);
    }
    this.translations = after;

    const users = new Map<string | undefined, string[]>();
    for (const [file, { uses }] of after)
      for (const name of uses) if (!users.get(name)?.push(file)) users.set(name, [file]);
    const reached = reach(shown, (file) => users.get(after.get(file)?.name) ?? []);
    return { affected: [...new Set([...changed, ...reached])], shown: reached };
  }
}
