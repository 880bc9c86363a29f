// Teaches Node TypeScript, JSX and TypeScript's way of finding files. What Node can do, it still does.
import type { LoadFnOutput, LoadHook, ResolveFnOutput, ResolveHook } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { bytesOf } from '../files/import-graph.ts';
import { isScript, moduleSyntaxOf } from '../files/module-syntax.ts';
import { isInstalled, needsTranslating, resolveForReading } from '../files/resolve.ts';
import { isUtf16, readText } from '../files/text.ts';
import { combinedMap, mapComment } from '../syntax/rewrite.ts';
import { lastOf, toModule } from '../translate/translate.ts';
import { afterNext } from './next-hook.ts';

/** Hooks on the main thread are also asked about `require`. */
const isImport = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
  ![...(conditions ?? [])].includes('require');

function markingJson(found: ResolveFnOutput): ResolveFnOutput {
  return found.url.endsWith('.json') ? { ...found, importAttributes: { type: 'json' } } : found;
}

export const resolve: ResolveHook = (specifier, context, next) => {
  const { parentURL } = context;
  if (!parentURL?.startsWith('file:') || !isImport(context)) return next(specifier, context);
  return afterNext(
    () => next(specifier, context),
    markingJson,
    (error) => {
      const file = resolveForReading(specifier, fileURLToPath(parentURL))?.file;
      if (!file || !isAbsolute(file) || /\.d\.[cm]?ts$/.test(file)) throw error;
      return markingJson({ url: pathToFileURL(file).href, shortCircuit: true });
    },
  );
};

function translated(file: string): LoadFnOutput {
  const source = readText(file);
  const steps = toModule(source, false);
  const map = { ...combinedMap(source, steps), sources: [pathToFileURL(file).href] };
  const code = lastOf(source, steps).text + mapComment(map);
  return { format: 'module', source: code, shortCircuit: true };
}

export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith('file:') || !isImport(context)) return next(url, context);
  const file = fileURLToPath(url);
  const isWide = !isInstalled(file) && isUtf16(bytesOf(file));
  if (isWide && isScript(file)) return translated(file);
  if (file.endsWith('.json')) {
    if (isWide) return { format: 'json', source: readText(file).text, shortCircuit: true };
    return next(url, { ...context, importAttributes: { type: 'json' } });
  }
  const isModule = (): boolean => moduleSyntaxOf(file, String(bytesOf(file))).hasModuleSyntax;
  // Node's own stripping takes no enum, and no `import` in a package of type commonjs.
  const isBeyondNode = (format: string): boolean =>
    format === 'module-typescript' ||
    (format.startsWith('commonjs') && !isInstalled(file) && isModule());
  return afterNext(
    () => next(url, context),
    (loaded) => (isBeyondNode(loaded.format ?? '') ? translated(file) : loaded),
    (error) => {
      if (!needsTranslating(file) || error.code === 'ENOENT') throw error;
      return translated(file);
    },
  );
};
