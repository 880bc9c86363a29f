// One tsconfig.json's sets of views, and what their translations depend on besides each file's text.
import { dirname, resolve } from 'node:path';
import { isInstalled } from '../../files/resolve.ts';
import { isWithin, listFolders, statOf } from '../../files/scan.ts';
import { Project } from '../project.ts';
import { refreshDeclarations } from './declarations.ts';
import { EditorPlacement, fingerprint, isUnmappable } from './placement.ts';
import { foundRoots, namedSet } from './roots.ts';

export interface ProjectParameters {
  readonly configFileName: string;
  readonly options?: { readonly views?: unknown; readonly layout?: unknown } | null;
}

interface OptionMistake {
  readonly path: readonly string[];
  readonly messageText: string;
  readonly code: number;
}

interface Description {
  readonly configIdentity: string;
  readonly watchedFiles: readonly string[];
  readonly optionDiagnostics: readonly OptionMistake[];
}

/** What changes when a file gets or loses a neighbour, or its view changes. */
function sourcesOf(file: string, project: Project): string[] {
  const marker = project.markerOf(file);
  return marker ? [dirname(file), dirname(marker), marker] : [dirname(file)];
}

export class OpenProject {
  readonly #parameters: ProjectParameters;
  #sets: { readonly roots: readonly string[]; readonly project: Project }[] = [];
  #mistakes: OptionMistake[] = [];
  /** Files that have been looked for once. */
  readonly #strangers = new Set<string>();
  /** Of each folder and view's file, when the sets were read. */
  #versions = new Map<string, number | undefined>();

  constructor(parameters: ProjectParameters) {
    this.#parameters = parameters;
    this.#scan();
  }

  #scan(): void {
    const { configFileName, options } = this.#parameters;
    if (!configFileName) return;
    const base = dirname(resolve(configFileName));
    const layout = options?.layout;
    const isLayout = typeof layout === 'string' || layout === false;
    if (!isLayout && layout !== undefined) {
      const messageText = '"layout" is the name of a layout, or false.';
      this.#mistakes = [{ path: ['layout'], messageText, code: 1 }];
    }
    try {
      const sets =
        options?.views === undefined
          ? foundRoots(base).map((root) => namedSet(root, base))
          : [namedSet(options.views, base)];
      // A file belongs to the innermost set.
      sets.sort(({ roots: [one = ''] }, { roots: [other = ''] }) => other.length - one.length);
      const withLayout = sets.map((set): typeof set => (isLayout ? { ...set, layout } : set));
      this.#sets = withLayout.map((set) => ({
        roots: set.roots,
        project: new Project(listFolders(set.roots), new EditorPlacement(), set.layout),
      }));
      const paths = this.#sets.flatMap(({ project }) =>
        project.bodyFiles.flatMap((file) => sourcesOf(file, project)),
      );
      this.#versions = new Map(Array.from(new Set(paths), (path) => [path, statOf(path)?.mtimeMs]));
      for (const set of withLayout) refreshDeclarations(set);
    } catch (error) {
      this.#mistakes = [{ path: ['views'], messageText: (error as Error).message, code: 1 }];
    }
  }

  describe(): Description {
    const watchedFiles: string[] = [];
    const facts: unknown[] = [];
    for (const { project } of this.#sets) {
      for (const file of project.bodyFiles) watchedFiles.push(file);
      facts.push(project.bodyFiles);
      for (const [name, { marker }] of project.views) {
        watchedFiles.push(marker);
        const copy = isUnmappable(marker) && project.placement.specifierOf(marker);
        facts.push(marker, project.outline(name), copy);
      }
    }
    return {
      configIdentity: fingerprint(JSON.stringify(facts)),
      watchedFiles: [...new Set(watchedFiles)],
      optionDiagnostics: this.#mistakes,
    };
  }

  /** A file in no set, such as a package's part, gets an empty one. */
  viewsAround(file: string): Project {
    const find = (): Project | undefined =>
      this.#sets.find(({ roots }) => roots.some((root) => isWithin(file, root)))?.project;
    if (this.#isOutdated(file, find())) this.#scan();
    return find() ?? new Project([], new EditorPlacement());
  }

  /** TypeScript watches only the files that were there when it last asked. */
  #isOutdated(file: string, project: Project | undefined): boolean {
    if (project?.has(file))
      return sourcesOf(file, project).some(
        (path) => this.#versions.get(path) !== statOf(path)?.mtimeMs,
      );
    if (this.#strangers.has(file) || isInstalled(file) || !statOf(file)) return false;
    this.#strangers.add(file);
    return true;
  }
}
