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
}

/** A template file judges an only argument, and the `alt` of an image, as it runs. */
function suspectsIn(file: ParsedFile): Suspect[] {
  const names = namesIn(file);
  const isModule = isScript(file.source.file);
  return callsIn(names).flatMap((call) => {
    const { module, name } = names.calledBy(call) ?? {};
    const isAlt = module === 'caribou/extended' && name === 'image';
    const argument = call.arguments[Number(isAlt)];
    if (!argument || (!isAlt && isContentTag(bare(call.callee), names) === false)) return [];
    if (argument.type === 'SpreadElement') return { call, node: argument, isAlt };
    if (!isModule && (isAlt || call.arguments.length === 1)) return [];
    return possibleObjectsIn(argument).map((node) => ({ call, node, isAlt }));
  });
}

/** Adds an empty spread to each call, since wrapping the argument would stop `assert(x)` narrowing it. */
export function markFirstArguments(file: ParsedFile, edited: MagicString, marks: string): void {
  const textOf = ({ start, end }: Node): string => file.source.text.slice(start, end);
  for (const { call, node, isAlt } of suspectsIn(file)) {
    const callee = isAlt ? `${marks}.tag` : textOf(call.callee);
    const value = node.type === 'SpreadElement' ? `[${textOf(node)}][0]` : textOf(node);
    // A mistake in the copy is reported in the original.
    const copy = `\n${callee}, ${value}`.replaceAll('\n', '\n// @ts-ignore\n');
    const { end } = call.arguments.at(-1) as Node;
    edited.prependRight(end, `, ...${marks}.accept(${marks}.first(${node.start},${copy}\n))`);
  }
}

/** The finding behind an error that `markFirstArguments` provoked, or behind TypeScript's own for `unknown`. */
export function explainFirstArgument(
  file: ParsedFile,
  message: string,
  offset?: number,
): Finding | undefined {
  const marked = /FirstArgumentWithNoType<(\d+)>/.exec(message)?.[1];
  const at =
    marked ?? (/^TS2345: Argument of type 'unknown'.*Content/.test(message) ? offset : undefined);
  const suspect =
    at !== undefined && suspectsIn(file).find(({ node }) => node.start === Number(at));
  if (!suspect) return undefined;
  const fix = suspect.isAlt
    ? 'image(src, { alt: value })'
    : 'p({}, value) for content and p({ ...value }) for attributes';
  const problem = `This has no type, and if it is an object it becomes the tag's attributes. Give it a type, or write ${fix}.`;
  return findingAt(file.source, suspect.node, 'UNTYPED_ARGUMENT', problem);
}

/** `const attrs = { id }; p(attrs)`, which a template file refuses. */
export function objectsAlone(file: ParsedFile): Finding[] {
  if (isScript(file.source.file)) return [];
  const names = namesIn(file);
  return callsIn(names).flatMap(({ callee, arguments: [first, second] }) => {
    const value = first && !second && names.constantOf(bare(first));
    if (!value || bare(value).type !== 'ObjectExpression') return [];
    if (!isContentTag(bare(callee), names)) return [];
    const problem = `A tag's only argument is attributes only if it is written as an object. Write { ...${file.source.text.slice(first.start, first.end)} }.`;
    return findingAt(file.source, first, 'INVALID_CONTENT', problem);
  });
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
