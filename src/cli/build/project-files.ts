// Tells esbuild which of the project's files to copy, and which the application already has.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import type { Plugin } from 'esbuild';
import { translateForBundler } from '../../bundler/project-file.ts';
import { parseData } from '../../files/data.ts';
import { isBodyFile, isStyleSheet } from '../../files/find.ts';
import { importsPart, resolveImport } from '../../files/import-graph.ts';
import { moduleSyntaxOf } from '../../files/module-syntax.ts';
import { resolveSpecifier } from '../../files/resolve.ts';
import { isWithin, statOf } from '../../files/scan.ts';
import { readText } from '../../files/text.ts';
import { failUnstyled } from '../../hooks/style-sheets.ts';
import { compiledCopyOf, outDirHolding } from '../../loader/compiled-copy.ts';
import { filesBehind } from '../../loader/host-files.ts';
import { mapComment } from '../../syntax/rewrite.ts';
import type { ScopedSource } from '../../translate/view-scope.ts';
import { mayHoldState, readsOwnPlace, runsInPlace } from './shared-modules.ts';

export interface Plan {
  /** An absolute path. */
  readonly output: string;
  readonly isCommonJs: boolean;
  readonly compile: boolean;
  /** Files that stay imports, whatever else holds. */
  readonly external: readonly string[];
  /** Files that are copied, whatever else holds. */
  readonly copy: readonly string[];
  isInViews(file: string): boolean;
  /** Filled with the files that the module imports. */
  readonly shared: Set<string>;
  /** Filled with every file that the module is made from. */
  readonly copied: Set<string>;
}

const quote = JSON.stringify;

export function isCommonJsFile(file: string): boolean {
  return moduleSyntaxOf(file, readText(file).text).isCommonJs;
}

/** The file that the application runs for `file`, if the built module can import it. */
function sharedFile(file: string, { output, external, copy, isInViews }: Plan): string | undefined {
  if (isBodyFile(file) || file.endsWith('.json') || copy.includes(file)) return undefined;
  if (!external.includes(file) && importsPart(file)) return undefined;
  const compiled = compiledCopyOf(file, [output]);
  if (compiled) return compiled;
  const outDir = outDirHolding([output], file);
  if (external.includes(file) || (outDir && isWithin(file, outDir))) return file;
  const mustShare = mayHoldState(file) || readsOwnPlace(file);
  return !isInViews(file) && mustShare && runsInPlace(file) ? file : undefined;
}

/** Node resolves a module's imports from its real path. The folder need not exist yet. */
function realFolder(folder: string): string {
  return statOf(folder)
    ? realpathSync(folder)
    : join(realFolder(dirname(folder)), basename(folder));
}

function specifierFor(file: string, { output, isCommonJs }: Plan): string {
  const steps = relative(realFolder(dirname(output)), file).split(sep);
  return `./${(isCommonJs ? steps : steps.map(encodeURIComponent)).join('/')}`;
}

export const projectFiles = (plan: Plan, read: (file: string) => ScopedSource): Plugin => ({
  name: 'caribou-views',
  setup(bundler) {
    // An ES module sees a copy of a CommonJS module's names. Through these two it sees them live.
    bundler.onResolve({ filter: /./, namespace: 'live' }, ({ path }) => ({
      path,
      namespace: 'whole',
    }));
    bundler.onResolve({ filter: /./, namespace: 'whole' }, ({ path }) => ({
      path,
      external: true,
    }));
    bundler.onLoad({ filter: /./, namespace: 'live' }, ({ path }) => ({
      contents: `module.exports = require(${quote(path)}).default`,
    }));
    bundler.onLoad({ filter: /./, namespace: 'whole' }, ({ path }) => ({
      contents: `export { default } from ${quote(path)}`,
    }));

    bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
      const { file, isLocal } = resolveImport(path, importer);
      const sheet = (isLocal ? filesBehind(file) : [file]).find(isStyleSheet);
      if (sheet) failUnstyled(sheet);
      if (!isLocal) return { path, external: true };
      const shared = sharedFile(file, plan);
      if (!shared) return { path: file };
      plan.shared.add(shared);
      const how =
        !plan.isCommonJs && isCommonJsFile(shared) ? { namespace: 'live' } : { external: true };
      return { path: specifierFor(shared, plan), ...how };
    });
    bundler.onLoad({ filter: /./ }, ({ path }) => {
      plan.copied.add(path);
      const source = read(path);
      if (path.endsWith('.json')) return { contents: quote(parseData(source)), loader: 'json' };
      const resolveDir = dirname(path);
      if (isCommonJsFile(path)) return { contents: source.text, loader: 'js', resolveDir };
      const { code, map } = translateForBundler(source, plan.compile, (specifier, importer) => {
        resolveSpecifier(specifier, importer);
        return specifier;
      });
      return { contents: code + mapComment(map), loader: 'js', resolveDir };
    });
  },
});
