import { realpathSync } from 'node:fs';
import { dirname, extname, join, relative, resolve } from 'node:path';
import { build, type Message } from 'esbuild';
import { viewsModule } from '../bundler/views-module.ts';
import { CaribouError, fail } from '../core/errors.ts';
import { packageTypeOf } from '../files/project.ts';
import { isWithin, statOf } from '../files/scan.ts';
import { outDirHolding } from '../loader/compiled-copy.ts';
import { scopedReader } from '../translate/view-scope.ts';
import { builtDeclarations } from '../typing/handlers/index.ts';
import { LAYOUTS } from '../views/definition.ts';
import { PLACES_CODE, withPlaces } from './build/places.ts';
import { isCommonJsFile, type Plan, projectFiles } from './build/project-files.ts';
import { refuseSecondCopies } from './build/shared-modules.ts';
import { refuseOverwriting, writeOutput } from './io.ts';
import { type LayoutFlag, openViews } from './open-views.ts';

interface BuildFlags extends LayoutFlag {
  readonly output: string;
  readonly compile: boolean;
  /** Modules that the application and the views have to share. */
  readonly external?: readonly string[];
  /** Modules that they need not share. */
  readonly copy?: readonly string[];
}

/** The module takes the form of the one that it replaces, if tsc wrote that one. */
function isToBeCommonJs(output: string): boolean {
  const isReplacing = !!statOf(output)?.isFile() && !!outDirHolding([output], output);
  if (isReplacing && isCommonJsFile(output)) return true;
  const ending = extname(output);
  if (ending === '.cjs' || (ending === '.js' && packageTypeOf(output) === 'commonjs')) {
    fail(
      'INVALID_OPTION',
      `Node would read ${relative('.', output)} as CommonJS, and it is an ES module. End its name in .mjs, or run tsc first and name the compiled module to replace.`,
    );
  }
  return false;
}

function existingFile(flag: string, file: string): string {
  if (!statOf(file)?.isFile()) fail('INVALID_OPTION', `${flag} ${file}: there is no such file.`);
  return realpathSync(file);
}

function failBundling({ errors, message }: Error & { errors?: Message[] }): never {
  const own = errors?.find(({ detail }) => detail instanceof CaribouError)?.detail;
  if (own) throw own;
  const described = errors?.map(({ text, location }) =>
    location ? `${text}\n  in ${location.file}` : text,
  );
  return fail('IMPORT', described?.join('\n') ?? message);
}

function report(plan: Plan, names: readonly string[], modules: number): void {
  const count = names.filter((name) => !name.startsWith(LAYOUTS)).length;
  const classes = modules ? `, and the classes in ${modules} modules,` : '';
  const where = relative('.', plan.output);
  console.error(`Wrote ${count} ${count === 1 ? 'view' : 'views'}${classes} to ${where}.`);
  const outDir = outDirHolding([plan.output], plan.output);
  const needed = [...plan.shared].filter((file) => !outDir || !isWithin(file, outDir));
  if (needed.length)
    console.error(
      `It imports ${needed.map((file) => relative('.', file)).join(', ')}, which must be deployed with it, as must all that they import.`,
    );
}

export async function buildCommand(place: string, flags: BuildFlags): Promise<void> {
  const output = resolve(flags.output);
  const { catalog, settings } = openViews(place, flags);
  const folders = [...settings.roots, settings.classFolder ?? []]
    .flat()
    .map((each) => realpathSync(each));
  const plan: Plan = {
    output,
    isCommonJs: isToBeCommonJs(output),
    compile: flags.compile,
    external: (flags.external ?? []).map((file) => existingFile('--external', file)),
    copy: (flags.copy ?? []).map((file) => existingFile('--copy', file)),
    isInViews: (file) => folders.some((folder) => isWithin(file, folder)),
    shared: new Set(),
    copied: new Set(),
  };
  const { outputFiles } = await build({
    stdin: { contents: viewsModule(catalog, settings, PLACES_CODE), resolveDir: process.cwd() },
    outfile: output,
    bundle: true,
    format: plan.isCommonJs ? 'cjs' : 'esm',
    platform: plan.isCommonJs ? 'node' : 'neutral',
    target: 'es2023',
    charset: 'utf8',
    sourcemap: 'linked',
    write: false,
    logLevel: 'silent',
    banner: { js: '// Made by `caribou build`. Edit the views, not this file.' },
    plugins: [projectFiles(plan, scopedReader(catalog.views.values()))],
  }).catch(failBundling);
  refuseOverwriting(flags.output, [...plan.copied, ...plan.shared, ...plan.external]);
  refuseSecondCopies(plan);
  const textOf = (path: string): string =>
    outputFiles.find((each) => each.path === path)?.text ?? '';
  const map = textOf(`${output}.map`);
  const fromHere = (source: string): string => relative('.', join(dirname(output), source));
  writeOutput(flags.output, withPlaces(textOf(output), map, fromHere));
  if (flags.output !== '-') writeOutput(`${output}.map`, map);
  const types = output.replace(/\.(m?)js$/, '.d.$1ts');
  if (types !== output) writeOutput(types, builtDeclarations({ catalog, settings }, types));
  report(plan, [...catalog.views.keys()], catalog.classFiles.size);
}
