// Says so when views get a second instance of a module that may hold state.
import type { Node } from 'oxc-parser';
import { readText } from '../files/text.ts';
import { findOwn, isFunction, parse } from '../syntax/parse.ts';

const WHY = {
  edited:
    'it, or a module that it imports, was edited while the application ran. Restart the application, or keep the state in a module of its own',
  runner:
    "a tool such as Vitest or Vite runs the application's modules. Pass importModule: (file) => import(file) to loadViews or loadTemplates",
  bundled:
    'the application runs from its outDir, which has no compiled copy of it. Compile it with tsc, or let the plugin in caribou/unplugin bundle the views',
};

export type Split = keyof typeof WHY;

const warned = new Set<string>();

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
    return !file.endsWith('.json') && !!findOwn(parse(readText(file)).program, declaresState);
  } catch {
    return false;
  }
}

/** Warns once for each file; once in all where one fix serves every file. */
export function warnOfSplit(file: string, why: Split): void {
  const key = why === 'edited' ? file : why;
  if (warned.has(key) || !mayHoldState(file)) return;
  warned.add(key);
  process.emitWarning(
    `Views have their own instance of ${file}, so they do not see the application's state in it: ${WHY[why]}.`,
    { type: 'CaribouWarning', code: 'SPLIT_MODULE' },
  );
}
