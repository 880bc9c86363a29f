// Decides what becomes of each file, and refuses a folder that cannot be built.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { fail } from '../../core/errors.ts';
import { isTemplateFile, MARKER_NAMES, markerAbove } from '../../files/find.ts';
import { isScript } from '../../files/module-syntax.ts';
import { packageTypeOf } from '../../files/project.ts';
import { findUp, isWithin, listFolders, statOf } from '../../files/scan.ts';

const TEST = /(?:^|\/)(?:__tests__|__mocks__|__snapshots__|tests?)\/|\.(?:test|spec)(?:-d)?\.\w+$/;

export interface Entry {
  readonly file: string;
  /** Relative to the source folder, with `/` between steps. */
  readonly name: string;
  readonly builtName: string;
  readonly kind: 'part' | 'module' | 'declarations' | 'other';
  readonly isDeclaredByHand: boolean;
}

/** Its paths are real ones. */
export interface Library {
  readonly source: string;
  readonly output: string;
  /** By path. */
  readonly entries: ReadonlyMap<string, Entry>;
}

export function declarationName(builtName: string): string {
  return builtName.replace(/\.(m?)js$/, '.d.$1ts');
}

/** The specifier by which one file of the output imports another. */
export function specifierBetween(from: string, to: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${to}`);
  return path.startsWith('../') ? path : `./${path}`;
}

function kindOf(file: string): Entry['kind'] {
  if (isTemplateFile(file)) return 'part';
  if (/\.d\.[cm]?ts$/.test(file)) return 'declarations';
  if (file.endsWith('.cts'))
    fail('INVALID_OPTION', `${file} is CommonJS, and a library is ES modules. Rename it to .ts.`);
  return isScript(file) && !file.endsWith('.cjs') ? 'module' : 'other';
}

function entryOf(name: string, file: string, names: ReadonlyMap<string, string>): Entry {
  const kind = kindOf(file);
  const marker = MARKER_NAMES.includes(basename(name))
    ? file
    : kind === 'part' && markerAbove(file);
  if (marker) {
    fail(
      'INVALID_VIEW',
      `${marker} makes its folder a view, and a library holds only parts and modules. Keep views and the library in separate folders.`,
    );
  }
  const isBuilt = kind === 'part' || kind === 'module';
  const builtName = isBuilt ? name.replace(/\.(m?)\w+$/, '.$1js') : name;
  return { file, name, builtName, kind, isDeclaredByHand: names.has(declarationName(builtName)) };
}

function refuseCollisions(entries: readonly Entry[]): void {
  const makers = new Map<string, string>();
  for (const { file, builtName, kind } of entries) {
    const isBuilt = kind === 'part' || kind === 'module';
    for (const name of isBuilt ? [builtName, `${builtName}.map`] : [builtName]) {
      // The package will be installed on file systems that ignore case.
      const other = makers.get(name.toLowerCase());
      if (other)
        fail('INVALID_OPTION', `${other} and ${file} would both become ${name}. Rename one.`);
      makers.set(name.toLowerCase(), file);
    }
  }
}

/** With links followed, as far as the path exists. */
export function realPathOf(path: string): string {
  return statOf(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

function checkOutput(output: string, source: string, written: string): void {
  const refuse = (problem: string): never => fail('INVALID_OPTION', `-o ${written} ${problem}`);
  if (written === '-' || statOf(output)?.isFile())
    refuse('is no folder, and a library is many files. Name a folder, such as dist.');
  if (isWithin(output, source))
    refuse(`is inside ${source}. Name a folder beside it, such as dist.`);
  if (isWithin(source, output)) refuse(`holds ${source}. Name a folder beside it, such as dist.`);
  const manifest = findUp(output, 'package.json');
  if (manifest && packageTypeOf(manifest) !== 'module')
    refuse(`will hold ES modules. Add "type": "module" to ${manifest}.`);
}

export function planLibrary(sourceFolder: string, outputFolder: string): Library {
  const source = realPathOf(resolve(sourceFolder));
  const output = realPathOf(resolve(outputFolder));
  const listings = listFolders([source]);
  checkOutput(output, source, outputFolder);
  const [link] = listings.flatMap(({ outsideLinks }) => outsideLinks);
  if (link)
    fail('UNREADABLE', `The link ${link} leads outside ${source}. Put a copy in its place.`);
  const files = new Map(listings.flatMap((each) => [...each.files]));
  const entries = [...files]
    .filter(([name]) => !TEST.test(name))
    .map(([name, file]) => entryOf(name, file, files));
  if (!entries.some(({ kind }) => kind === 'part' || kind === 'module'))
    fail('INVALID_OPTION', `${source} holds no part and no module. Name the folder that does.`);
  refuseCollisions(entries);
  return { source, output, entries: new Map(entries.map((entry) => [entry.file, entry])) };
}
