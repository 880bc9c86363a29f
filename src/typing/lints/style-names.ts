// A class that a CSS module lacks is `undefined`, and so silently no class at all.
import type { Node } from 'oxc-parser';
import { suggestNames } from '../../core/near-names.ts';
import { bytesOf, reach } from '../../files/import-graph.ts';
import { resolveForReading } from '../../files/resolve.ts';
import { nameOf, stringValue } from '../../syntax/parse.ts';
import { type Finding, findingAt } from './finding.ts';
import { namesIn, type ParsedFile } from './names.ts';

const COMMENT_OR_STRING = /\/\*[\s\S]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const NAME = String.raw`(?:[-\w\u0080-\uffff]|\\[\da-fA-F]{1,6} ?|\\.)+`;
const GLOBAL = /:global\([^)]*\)|:global\s(?:(?!:local)[^,])*/g;
const IN_SELECTOR = new RegExp(String.raw`(?<=[.#]|keyframes\s+)${NAME}`, 'g');
const IMPORT = /(?<=@import\s+(?:url\(\s*)?['"])[^'"]+/g;

function unescaped(name: string): string {
  return name.replace(/\\(?:([\da-f]{1,6}) ?|(.))/gi, (_, hex, plain) =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : plain,
  );
}

/** Classes, ids and animations, and the names of `@value` and `:export`. */
function namesDefinedBy(css: string): string[] {
  const text = css.replace(COMMENT_OR_STRING, ' ');
  const selectors = text.split(/(?<=[{};])/).filter((piece) => piece.endsWith('{'));
  const values = text.match(/(?<=@value\s)[^:;]+|(?<=:export\s*\{)[^}]*/g) ?? [];
  return [
    ...selectors.flatMap((each) => each.replace(GLOBAL, '').match(IN_SELECTOR) ?? []),
    ...values.flatMap((each) => each.replace(/:[^;]*/g, '').match(/[-\w]+/g) ?? []),
  ].map(unescaped);
}

function namesOfModule(file: string): Set<string> {
  const textOf = (each: string): string => String(bytesOf(each) ?? '');
  const importedBy = (each: string): string[] =>
    (textOf(each).match(IMPORT) ?? []).flatMap(
      (path) => (resolveForReading(`./${path}`, each) ?? resolveForReading(path, each))?.file ?? [],
    );
  return new Set(reach([file], importedBy).flatMap((each) => namesDefinedBy(textOf(each))));
}

/** The keys that are read from an object, and whether each stands in brackets. */
function keysRead(object: Node, parent: Node | undefined): [key: Node, isComputed: boolean][] {
  if (parent?.type === 'MemberExpression' && parent.object === object)
    return [[parent.property, parent.computed]];
  if (parent?.type !== 'VariableDeclarator' || parent.id.type !== 'ObjectPattern') return [];
  return parent.id.properties.flatMap((each) =>
    each.type === 'Property' ? [[each.key, each.computed]] : [],
  );
}

/** Unlike a file's other findings, these change when its style sheets do. */
export function misspeltClasses(file: ParsedFile): Finding[] {
  if (!file.source.text.includes('.module.css')) return [];
  const names = namesIn(file);
  const modules = new Map<string, Set<string>>();
  return [...names.references].flatMap(([node, { binding }]) => {
    const { module, name } = binding?.from ?? {};
    const sheet = module?.endsWith('.module.css') && resolveForReading(module, file.source.file);
    if (!sheet) return [];
    const known = modules.get(sheet.file) ?? namesOfModule(sheet.file);
    modules.set(sheet.file, known);
    const isWhole = name === 'default' || name === '*';
    const read = isWhole
      ? keysRead(node, names.parentOf(node)).map(
          ([key, isComputed]) => [key, isComputed ? stringValue(key) : nameOf(key)] as const,
        )
      : [[node, name] as const];
    return read.flatMap(([place, key]) => {
      if (!key || key === 'default' || known.has(key)) return [];
      const message = `${module} has no class "${key}". ${suggestNames(key, known)}`;
      return findingAt(file.source, place, 'UNKNOWN_CLASS', message);
    });
  });
}
