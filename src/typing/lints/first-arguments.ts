// A tag takes an object in first place for attributes. Data of no known type may hold one.
import type { MagicString } from 'magic-string';
import type { CallExpression, Node } from 'oxc-parser';
import { takesContent } from '../../core/elements/only-argument.ts';
import { isScript } from '../../files/module-syntax.ts';
import { bare, callOf } from '../../syntax/expressions.ts';
import { isFunction } from '../../syntax/parse.ts';
import { TAG_LIBRARIES } from '../../tags/libraries.ts';
import { possibleObjectsIn } from '../../translate/only-arguments.ts';
import { type Finding, findingAt } from './finding.ts';
import { type Names, namesIn, type ParsedFile } from './names.ts';

/** Whether a callee is a tag that takes content. Undefined if only its type can tell. */
function isContentTag(callee: Node, names: Names): boolean | undefined {
  const own = names.exportOf(callee);
  if (own)
    return takesContent(
      TAG_LIBRARIES.get(own.module)?.[own.name.replace(/^template_$/, 'template')],
    );
  // One from `myTag`, or `level > 1 ? h2 : h1`.
  const constant = names.constantOf(callee);
  if (constant) return isFunction(constant) ? false : undefined;
  const root = callee.type === 'MemberExpression' && !callee.computed ? callee.object : callee;
  const { name, binding } = names.references.get(root) ?? {};
  // One that is imported, or that the view exports.
  return name && (binding ? binding.from : !names.freeName(root)) ? undefined : false;
}

function callsIn(names: Names): CallExpression[] {
  return names.nodes.filter((node) => node.type === 'CallExpression');
}

interface Suspect {
  readonly call: CallExpression;
  readonly node: Node;
  readonly isAlt: boolean;
  /** A template file refuses an object here as it runs, so only a known object is reported. */
  readonly isAlone?: boolean;
}

function suspectsIn(file: ParsedFile): Suspect[] {
  const names = namesIn(file);
  const isModule = isScript(file.source.file);
  return callsIn(names).flatMap((call): Suspect | Suspect[] => {
    const { module, name } = names.calledBy(call) ?? {};
    const isAlt = module === 'caribou/extended' && name === 'image';
    const argument = call.arguments[Number(isAlt)];
    if (!argument || (!isAlt && isContentTag(bare(call.callee), names) === false)) return [];
    if (argument.type === 'SpreadElement') return { call, node: argument, isAlt };
    const isAlone = !isModule && (isAlt || call.arguments.length === 1);
    return possibleObjectsIn(argument).map((node) => ({ call, node, isAlt, isAlone }));
  });
}

/** Adds an empty spread to each call, since wrapping the argument would stop `assert(x)` narrowing it. */
export function markFirstArguments(file: ParsedFile, edited: MagicString, marks: string): void {
  const textOf = ({ start, end }: Node): string => file.source.text.slice(start, end);
  for (const { call, node, isAlt, isAlone } of suspectsIn(file)) {
    const callee = isAlt ? `${marks}.tag` : textOf(call.callee);
    const value = node.type === 'SpreadElement' ? `[${textOf(node)}][0]` : textOf(node);
    // A mistake in the copy is reported in the original.
    const copy = `\n${callee}, ${value}`.replaceAll('\n', '\n// @ts-ignore\n');
    const { end } = call.arguments.at(-1) as Node;
    const mark = isAlone ? 'alone' : 'first';
    edited.prependRight(end, `, ...${marks}.accept(${marks}.${mark}(${node.start},${copy}\n))`);
  }
}

/** The finding behind an error that `markFirstArguments` provoked, or behind TypeScript's own for `unknown`. */
export function explainFirstArgument(
  file: ParsedFile,
  message: string,
  offset?: number,
): Finding | undefined {
  const marked = /(?:FirstArgumentWithNoType|ObjectAsOnlyArgument)<(\d+)>/.exec(message)?.[1];
  const at =
    marked ?? (/^TS2345: Argument of type 'unknown'.*Content/.test(message) ? offset : undefined);
  const suspect =
    at !== undefined && suspectsIn(file).find(({ node }) => node.start === Number(at));
  if (!suspect) return undefined;
  if (suspect.isAlone) {
    const text = file.source.text.slice(suspect.node.start, suspect.node.end);
    const problem = `An object here is attributes only if it is written as one. Write { ...${text} }, or pass one of its fields.`;
    return marked ? findingAt(file.source, suspect.node, 'INVALID_CONTENT', problem) : undefined;
  }
  const fix = suspect.isAlt
    ? 'image(src, { alt: value })'
    : 'p({}, value) for content and p({ ...value }) for attributes';
  const problem = `This has no type, and if it is an object it becomes the tag's attributes. Give it a type, or write ${fix}.`;
  return findingAt(file.source, suspect.node, 'UNTYPED_ARGUMENT', problem);
}

/** The function of `Array.from(items, f)` or `items.values().map(f)`, which is given no list. */
function pairCallbackOf(call: CallExpression, names: Names): Node | undefined {
  const { receiver, method = '', args = [] } = callOf(call) ?? {};
  if (!receiver) return undefined;
  if (method === 'from' && names.freeName(receiver) === 'Array') return args[1];
  const source = callOf(receiver);
  const isIterator = /^(?:entries|keys|values)$/.test(source?.method ?? '') && !source?.args.length;
  return isIterator && /^(?:flatMap|forEach|map)$/.test(method) ? args[0] : undefined;
}

/** These call `li(item, index)`, which a tag cannot tell from a call of your own. */
export function tagsGivenAnIndex(file: ParsedFile): Finding[] {
  const names = namesIn(file);
  return callsIn(names).flatMap((call) => {
    const mapper = pairCallbackOf(call, names);
    if (!mapper || !isContentTag(bare(mapper), names)) return [];
    const problem =
      'This tag is given an index to print, and an object for attributes. Write Array.from(items).map(tag).';
    return findingAt(file.source, mapper, 'INVALID_CONTENT', problem);
  });
}
