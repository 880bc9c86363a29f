// Has the project's TypeScript declare the modules that leave types to be inferred.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fail } from '../../core/errors.ts';
import { findUp, isWithin, statOf } from '../../files/scan.ts';
import { readText } from '../../files/text.ts';
import { writeOutput } from '../io.ts';
import { declarationName, type Entry, type Library } from './plan.ts';

export interface Undeclared {
  readonly entry: Entry;
  /** What to say if there is no TypeScript. */
  readonly obstacle: Error;
}

/** TypeScript names a type such as `Printed` only through a module that some file imports. */
const WITH_CARIBOU = '.caribou.ts';

// Whatever else the project builds with.
const OVERRIDES = {
  rootDir: 'in',
  outDir: 'out',
  declarationDir: 'out',
  declaration: true,
  emitDeclarationOnly: true,
  declarationMap: false,
  noEmit: false,
  noEmitOnError: false,
  composite: false,
  incremental: false,
  isolatedDeclarations: false,
  module: 'preserve',
  moduleResolution: 'bundler',
  jsx: 'react-jsx',
  jsxImportSource: 'caribou',
  allowJs: true,
  resolveJsonModule: true,
  skipLibCheck: true,
};

/** Gives what TypeScript printed. Type errors do not stop it from declaring. */
function runCompiler(manifest: string, workspace: string, files: string[]): Promise<string> {
  const own = findUp(dirname(workspace), 'tsconfig.json');
  const types = findUp(workspace, 'node_modules/@types/node') ? ['node'] : [];
  const config = {
    extends: own,
    contentMappers: [],
    compilerOptions: { ...(!own && { strict: true, target: 'esnext', types }), ...OVERRIDES },
    files: files.filter((name) => /\.(?:m?[jt]s|[jt]sx)$/.test(name)).map((name) => `in/${name}`),
    include: [],
  };
  writeOutput(join(workspace, 'tsconfig.json'), JSON.stringify(config));
  const tsc = join(dirname(manifest), JSON.parse(readText(manifest).text).bin.tsc);
  const options = { cwd: workspace, maxBuffer: 2 ** 28 };
  return new Promise((done) => {
    execFile(process.execPath, [tsc, '--pretty', 'false'], options, (_, stdout, stderr) =>
      done(stdout + stderr),
    );
  });
}

/** An inferred type may be named by a path that exists only on this machine. */
function requirePortable(text: string, { file }: Entry, { source }: Library): void {
  for (const [, specifier = ''] of text.matchAll(/\bimport\("([^"]+)"/g)) {
    const leaves =
      specifier.startsWith('.') && !isWithin(resolve(dirname(file), specifier), source);
    if (leaves || specifier.startsWith('caribou/internal/')) {
      fail(
        'IMPORT',
        `An export of ${file} has a type from "${specifier}", which its users cannot import. Write that export's type out.`,
      );
    }
  }
}

/** `files` is the library with its imports rewritten. Gives each declaration by its name in the output. */
export async function inferDeclarations(
  modules: readonly Undeclared[],
  files: ReadonlyMap<string, string | Buffer>,
  library: Library,
): Promise<[name: string, text: string][]> {
  if (!modules[0]) return [];
  const manifest = findUp(library.source, 'node_modules/typescript/package.json');
  if (!manifest) throw modules[0].obstacle;
  // Inside the source, so that packages resolve as they do there.
  const workspace = mkdtempSync(join(library.source, '.caribou-'));
  try {
    for (const [name, content] of files) writeOutput(join(workspace, 'in', name), content);
    writeOutput(join(workspace, 'in', WITH_CARIBOU), "import 'caribou';");
    const printed = await runCompiler(manifest, workspace, [...files.keys(), WITH_CARIBOU]);
    return modules.map(({ entry }) => {
      const name = declarationName(entry.builtName);
      const written = join(workspace, 'out', name);
      if (!statOf(written)) {
        const said = printed.replace(/^in\//gm, () => `${relative('.', library.source)}/`);
        fail('IMPORT', `TypeScript could not declare ${entry.file}:\n${said}`);
      }
      const { text } = readText(written);
      requirePortable(text, entry, library);
      return [name, text];
    });
  } finally {
    rmSync(workspace, { recursive: true, force: true });
  }
}
