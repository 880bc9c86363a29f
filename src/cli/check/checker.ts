// One check of a set of views, which keeps what a later one can use again.
import { fail } from '../../core/errors.ts';
import { isBodyFile, isTemplateFile } from '../../files/find.ts';
import { declarationMistakes } from '../../translate/declaration-mistakes.ts';
import { writeDeclarations } from '../../typing/handlers/index.ts';
import { type Finding, findingsAcross, findingsIn } from '../../typing/lints/index.ts';
import type { ParsedFile } from '../../typing/lints/names.ts';
import { unknownOutlets } from '../../typing/lints/outlet-names.ts';
import { misspeltClasses } from '../../typing/lints/style-names.ts';
import { Project } from '../../typing/project.ts';
import { readModule } from '../../typing/read-module.ts';
import { defaultLayout } from '../../views/default-layout.ts';
import { auditSamples } from '../audit-views.ts';
import { type LayoutFlag, type OpenViews, openViews } from '../open-views.ts';
import { describeFailure } from '../report.ts';
import { describeFinding } from './describe.ts';
import { outletFiles } from './outlet-files.ts';
import { Sources } from './sources.ts';
import { TypeErrors } from './type-errors.ts';
import { Workspace } from './workspace.ts';

export interface CheckFlags extends LayoutFlag {
  readonly render?: boolean;
  readonly watch?: boolean;
}

export interface Report {
  readonly text: string;
  readonly hasErrors: boolean;
}

function counted(count: number, noun: string): string {
  return `${count || 'no'} ${noun}${count === 1 ? '' : 's'}`;
}

export class Checker {
  readonly #place: string;
  readonly #flags: CheckFlags;
  readonly #workspace = new Workspace();
  readonly #types = new TypeErrors(this.#workspace);
  readonly #findings = new WeakMap<ParsedFile, Finding[]>();
  #sources: Sources | undefined;
  #bodyFiles = '';
  /** The folders that are listed for views and classes. */
  folders: readonly string[] = [];

  constructor(place: string, flags: CheckFlags) {
    this.#place = place;
    this.#flags = flags;
  }

  /** The files that the last check read. */
  get files(): string[] {
    return [...(this.#sources?.files ?? []), ...this.#types.filesRead];
  }

  /** The imports that it could not resolve. */
  get unresolved(): [specifier: string, importer: string][] {
    return this.#types.unresolved;
  }

  /** `changed` names the files that differ since the last check. Without it, any may. */
  async check(changed?: readonly string[]): Promise<Report> {
    const opened = openViews(this.#place, this.#flags);
    const { listings, views } = opened.catalog;
    const { roots, classFolder } = opened.settings;
    this.folders = classFolder ? [...roots, classFolder] : roots;
    const project = new Project(listings, this.#workspace, opened.settings.layout);
    const bodyFiles = project.bodyFiles.join();
    const isEmpty = !views.size && !bodyFiles;
    // First, since an editor waits for them. What a template file holds has no bearing on them.
    const isDeclared = changed?.every(isTemplateFile) && bodyFiles === this.#bodyFiles;
    if (!isDeclared && (!isEmpty || this.#sources)) writeDeclarations(opened);
    this.#bodyFiles = bodyFiles;
    if (isEmpty) fail('UNKNOWN_VIEW', `${this.#place} holds no bou, .bou or .td file to check.`);

    const isWhole = !changed?.every(isBodyFile);
    const sources = new Sources(project, roots, isWhole && !!this.#sources);
    this.#sources = sources;
    const unreadable = this.#workspace.read(project, sources);
    // The lints run while TypeScript's own process does.
    const found = await Promise.all([
      this.#types.find(project, sources, listings[0]?.root ?? '.', isWhole),
      this.#lint(opened, sources, !unreadable.length),
    ]);
    const problems = [unreadable, ...found].flat();

    let done = `Checked ${counted(sources.markers.length + project.bodyFiles.length, 'file')}`;
    if (this.#flags.render) {
      const audited = await auditSamples(opened);
      for (const problem of audited.problems) problems.push(problem);
      done += ` and audited ${counted(audited.count, 'view')} with sample data`;
    }
    const text = [...problems, `${done}: ${counted(problems.length, 'error')}.`].join('\n\n');
    return { text, hasErrors: problems.length > 0 };
  }

  async #lint(
    { catalog, settings }: OpenViews,
    sources: Sources,
    isReadable: boolean,
  ): Promise<string[]> {
    const workspace = this.#workspace;
    const own = [...workspace.translations.keys(), ...sources.modules]
      .filter((file) => sources.isOwn(file))
      .flatMap((file) => workspace.bodyOf(file) ?? readModule(file) ?? []);
    const within = own.flatMap((parsed) => {
      const findings = this.#findings.get(parsed) ?? findingsIn(parsed);
      this.#findings.set(parsed, findings);
      return [...findings, ...misspeltClasses(parsed)];
    });
    const across = findingsAcross({
      views: catalog.views,
      layout: defaultLayout(settings, catalog, { hasPage: false }),
      isLayoutNamed: settings.layout !== undefined,
      bodyOf: (file) => workspace.bodyOf(file),
    });
    // A file that does not parse may hold any outlet.
    const outlets = isReadable
      ? unknownOutlets(own, outletFiles(sources.files, settings.roots[0] ?? '.'))
      : [];
    return [
      ...[...within, ...across, ...outlets].map(describeFinding),
      ...declarationMistakes(catalog.views, catalog.names()).map(describeFailure),
    ];
  }
}
