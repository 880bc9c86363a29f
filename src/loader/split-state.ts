// Refuses a set-up in which views would get a second instance of a file that may hold state.
import type { Node } from 'oxc-parser';
import { fail } from '../core/errors.ts';
import { isTemplateFile } from '../files/find.ts';
import { importsOf, isScript } from '../files/module-syntax.ts';
import { needsTranslating } from '../files/resolve.ts';
import { isWithin } from '../files/scan.ts';
import { readText } from '../files/text.ts';
import { findOwn, isFunction, parse } from '../syntax/parse.ts';
import { lastOf, toModule } from '../translate/translate.ts';
import { readInView } from '../translate/view-scope.ts';
import { outDirHolding } from './compiled-copy.ts';

function makesObject(node: Node): boolean {
  return /^(?:(?:Call|New|Object|Array|Await)Expression)$/.test(node.type);
}

function declaresState(node: Node): boolean {
  if (node.type === 'VariableDeclaration' && node.kind !== 'const') return true;
  if (node.type === 'PropertyDefinition') return node.static;
  const isDefault = node.type === 'ExportDefaultDeclaration';
  const value = isDefault ? node.declaration : node.type === 'VariableDeclarator' && node.init;
  return (
    !!value &&
    !isFunction(value) &&
    !value.type.startsWith('Class') &&
    !!findOwn(value, makesObject)
  );
}

/** A module of functions and plain constants can run twice with no harm. */
function mayHoldState(file: string): boolean {
  try {
    const source = { ...readText(file), file: isScript(file) ? file : `${file}.tsx` };
    return !file.endsWith('.json') && !!findOwn(parse(source).program, declaresState);
  } catch {
    return false;
  }
}

function refuse(file: string, why: string): void {
  if (mayHoldState(file))
    fail('IMPORT', `${file} would run twice, and each copy would have its own state: ${why}.`);
}

/** Vitest runs the project's modules, and any other that a test has imported. */
function isForVite(file: string): boolean {
  const modules = Reflect.get(globalThis, '__vitest_worker__')?.evaluatedModules;
  return !modules || isWithin(file, process.cwd()) || !!modules.getModulesByFile(file)?.size;
}

/** `files` are about to go to the host. `isBehindVite` says that it is not the application's. */
export function refuseSplit(
  files: readonly string[],
  callers: readonly string[],
  isBehindVite: boolean,
): void {
  for (const file of files) {
    if (isTemplateFile(file)) {
      const part = readInView(file);
      const marker = part.scope?.file;
      const requests = marker ? importsOf(lastOf(part, toModule(part, false)).text) : [];
      if (marker && requests.some(({ specifier }) => specifier === marker))
        refuse(marker, `a module imports ${file}, which uses it. Move the state to a module`);
    } else if (isBehindVite && isScript(file) && isForVite(file)) {
      refuse(
        file,
        "Vitest or Vite runs the application's modules. Pass importModule: (file) => import(file) to loadViews or loadTemplates",
      );
    } else if (needsTranslating(file) && outDirHolding(callers, file)) {
      refuse(
        file,
        'the application runs from its outDir, which has no compiled copy of it. Compile it with tsc, or let the plugin in caribou/unplugin bundle the views',
      );
    }
  }
}
