import { realpathSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { build, type Message, type Plugin } from 'esbuild';
import { fail } from '../core/errors.ts';
import { classExportName, type FileCatalog } from '../views/file-catalog.ts';
import { parseData } from '../views/files/data.ts';
import { isBodyMarker } from '../views/files/find.ts';
import { findUp } from '../views/files/scan.ts';
import { readText } from '../views/files/text.ts';
import { resolveSpecifier } from '../views/modules/resolve.ts';
import { toModule } from '../views/modules/translate.ts';
import { ViewSet } from '../views/views.ts';
import { refuseOverwriting, writeOutput } from './io.ts';
import { type LayoutFlag, openViews } from './open-views.ts';

const quote = JSON.stringify;

function entryModule(catalog: FileCatalog, layout: string | false): string {
  const imports: string[] = [];
  const imported = (file: string, name = 'default'): string => {
    imports.push(`import { ${quote(name)} as part${imports.length} } from ${quote(file)};`);
    return `part${imports.length - 1}`;
  };
  const partsOf = (name: string): string => {
    const classFile = catalog.classFiles.get(name);
    const exportName =
      classFile && classExportName(name, catalog.loader.load(classFile).exports ?? {});
    if (exportName) return `exported: ${imported(classFile, exportName)}`;
    const { marker, templates } =
      catalog.views.get(name) ?? fail('UNKNOWN_VIEW', `"${name}" is gone.`);
    const pairs = [...templates].map(([key, file]) => `[${quote(key)}, ${imported(file)}]`);
    return `${isBodyMarker(marker) ? 'body' : 'exported'}: ${imported(marker)}, templates: [${pairs}]`;
  };
  const views = [...new Set(catalog.names())]
    .sort()
    .map((name) => `[${quote(name)}, { ${partsOf(name)} }]`);
  return `import { builtViews } from 'caribou/internal/built-views';
    ${imports.join('\n')}
    export const views = builtViews([${views}], ${quote(layout)});
    export default views;`;
}

interface BuildFlags extends LayoutFlag {
  readonly output: string;
  readonly compile: boolean;
  /** Modules that the application and the views have to share. */
  readonly external?: readonly string[];
}

/** Bundles the project's files as the loader would run them, and leaves packages as imports. */
const projectFiles = ({ compile, output }: BuildFlags, external: readonly string[]): Plugin => ({
  name: 'caribou-views',
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
      const { file, isLocal } = resolveSpecifier(path, importer);
      if (!isLocal) return { path, external: true };
      if (!external.includes(file)) return { path: file };
      const steps = relative(dirname(resolve(output)), file)
        .split(sep)
        .map(encodeURIComponent);
      return { path: `./${steps.join('/')}`, external: true };
    });
    bundler.onLoad({ filter: /./ }, ({ path }) => {
      const source = readText(path);
      if (path.endsWith('.json')) return { contents: quote(parseData(source)), loader: 'json' };
      const isCommonJs = /\.c?js$/.test(path) && !/\b(?:import|export)\b/.test(source.text);
      const contents = isCommonJs ? source.text : (toModule(source, compile).at(-1)?.code ?? '');
      return { contents, loader: 'js', resolveDir: dirname(path) };
    });
  },
});

function requireModuleName(output: string): void {
  const manifest = output.endsWith('.js') && findUp(dirname(resolve(output)), 'package.json');
  const isCommonJs = manifest
    ? Object(parseData(readText(manifest))).type === 'commonjs'
    : output.endsWith('.cjs');
  if (isCommonJs)
    fail(
      'INVALID_OPTION',
      `Node would read ${output} as CommonJS, and it is an ES module. End its name in .mjs.`,
    );
}

function declarationsFor(output: string): [file: string, text: string] {
  const text = `import type { Views } from 'caribou/views';\nexport declare const views: Views;\nexport default views;\n`;
  return [output.replace(/\.(m?)js$/, '.d.$1ts'), text];
}

export async function buildCommand(place: string, flags: BuildFlags): Promise<void> {
  requireModuleName(flags.output);
  const { catalog, layout } = openViews(place, flags);
  // Loading first reports every mistake at its own line, before anything is written.
  for (const name of catalog.names()) await catalog.waitFor(() => catalog.find(name));
  refuseOverwriting(flags.output, catalog.loader.files);
  const external = (flags.external ?? []).map((file) => realpathSync(file));
  const views = new ViewSet(catalog);
  views.findLayout(layout());
  const count = views.names().length;
  if (!count)
    fail('UNKNOWN_VIEW', `${place} holds no view. A view is a folder with a file named "bou".`);
  const { outputFiles, metafile } = await build({
    metafile: true,
    stdin: { contents: entryModule(catalog, layout()), resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2023',
    charset: 'utf8',
    write: false,
    logLevel: 'silent',
    banner: { js: '// Made by `caribou build`. Edit the views, not this file.' },
    plugins: [projectFiles(flags, external)],
  }).catch(({ errors, message }: Error & { errors?: Message[] }) =>
    fail('IMPORT', errors?.map(({ text }) => text).join('\n') ?? message),
  );
  writeOutput(flags.output, outputFiles[0]?.contents ?? '');
  if (/\.m?js$/.test(flags.output)) writeOutput(...declarationsFor(flags.output));
  console.error(`Wrote ${count} ${count === 1 ? 'view' : 'views'} to ${flags.output}.`);
  const copied = Object.keys(metafile.inputs).filter((file) => /\.[cm]?js$/.test(file));
  if (copied.length) {
    console.error(
      `It has its own copy of ${copied.join(', ')}. To share one's state with your application, add --external FILE.`,
    );
  }
}
