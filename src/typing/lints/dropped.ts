// Finds the content that never reaches the page. Syntax judges what it can, and types the rest.
import type { MagicString } from 'magic-string';
import type { Node } from 'oxc-parser';
import { bare, callOf, isJsx, returnsOf } from '../../syntax/expressions.ts';
import { forEachChild, isFunction, nameOf, stringValue, unwrap } from '../../syntax/parse.ts';
import { isEffect } from '../../translate/effects.ts';
import { DIRECTIVE } from '../../translate/jsx-statements.ts';
import { type Finding, findingAt } from './finding.ts';
import { type Names, namesIn, type ParsedFile } from './names.ts';
import { mapperOf, type Unused, unusedIn } from './unused-values.ts';

const GIVES_CONTENT = /^(?:allErrors|capture|fieldErrors|fieldValue|render|trusted)$/;
const MAY_BE_CONTENT =
  /^(?:Identifier|(?:Array|Assignment|Binary|Call|Member|New|TaggedTemplate|Update)Expression)$/;

/** Props and arguments are often untyped, so types cannot judge them. */
function isGiven(node: Node, names: Names): boolean {
  if (node.type !== 'MemberExpression') return false;
  const holder = bare(node.object);
  const name =
    holder.type === 'MemberExpression' ? nameOf(holder.property) : names.freeName(holder);
  return name === 'props' || name === 'args' || isGiven(holder, names);
}

/** Nor can they judge `props.names.map((name) => { li(name); return name; })`. */
function givesItsItems(node: Node, names: Names): boolean {
  const mapper = mapperOf(node, names);
  const item = mapper && 'params' in mapper && names.references.get(mapper.params[0] as Node);
  const isItem = (each: Node): boolean => !!item && names.references.get(each)?.name === item.name;
  return !!item && isGiven(callOf(node)?.receiver as Node, names) && returnsOf(mapper).some(isItem);
}

function isContent(expression: Node, names: Names, isResult: boolean): boolean {
  const node = bare(expression);
  const text = stringValue(node);
  if (text !== undefined) return text !== '' && !DIRECTIVE.test(text);
  if (node.type === 'Literal') return typeof node.value === 'number' && node.value !== 0;
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return [node.left, node.right].some((side) => isContent(side, names, true));
  if (node.type === 'Identifier' && !isResult)
    return node.name !== 'undefined' && !names.exportOf(node);
  return (
    node.type === 'TemplateLiteral' ||
    isJsx(node) ||
    isFunction(node) ||
    (isResult
      ? isGiven(node, names) || givesItsItems(node, names)
      : node.type === 'MemberExpression') ||
    GIVES_CONTENT.test(names.calledBy(node)?.name ?? '')
  );
}

/** Whether a statement is there for something other than its value. */
function isMeant({ node, isResult, isOrdinary }: Unused, names: Names): boolean {
  if (isResult) return false;
  const [written, value] = [unwrap(node), bare(node)];
  const { name = '' } = names.calledBy(value) ?? {};
  // A module may call `render` just to see whether it throws.
  if (isOrdinary) return !isJsx(value) && (name === 'render' || !GIVES_CONTENT.test(name));
  if (written.type === 'TSSatisfiesExpression')
    return written.typeAnnotation.type === 'TSNeverKeyword';
  return isEffect(value);
}

function describe(file: ParsedFile, { node, isResult }: Unused): Finding {
  const value = bare(node);
  const name = value.type === 'Identifier' && namesIn(file).exportOf(value)?.name;
  const problem = name
    ? `${name} is never called, so it prints nothing. Write ${name}().`
    : isResult
      ? "This is returned after printing, which is an error. Pass it to print(). If it is only left over, put braces around the arrow's body, or void before it."
      : 'The value of this statement is never printed. Pass it to print(), or put void before it.';
  return findingAt(file.source, node, 'DROPPED_CONTENT', problem);
}

export function droppedContent(file: ParsedFile): Finding[] {
  const names = namesIn(file);
  return unusedIn(file)
    .filter((each) => !isMeant(each, names) && isContent(each.node, names, each.isResult))
    .map((each) => describe(file, each));
}

function needsTypes(unused: Unused, names: Names): boolean {
  const node = bare(unused.node);
  const { method, callee } = callOf(node) ?? {};
  return (
    MAY_BE_CONTENT.test(node.type) &&
    callee?.type !== 'Super' &&
    !names.calledBy(node) &&
    // An address is no content.
    (unused.isResult || method !== 'uriFor') &&
    !isMeant(unused, names) &&
    !isContent(node, names, unused.isResult)
  );
}

/**
 * `assert(x)` and `fail()` narrow types only as a statement or beside a comma. Beside a comma the
 * callee's type is worked out early, which for a variable in a loop would be circular.
 */
function mayNarrow(node: Node, names: Names, variables: ReadonlySet<unknown>): boolean {
  let root = node.type === 'CallExpression' ? node.callee : undefined;
  while (root?.type === 'MemberExpression') root = root.object;
  const reference = root && names.references.get(root);
  return !!reference && !variables.has(reference.binding);
}

/** The variables whose types are inferred. */
function inferredIn(names: Names): Set<unknown> {
  const inferred = new Set<unknown>();
  const add = (node: Node): void => {
    inferred.add(names.references.get(node)?.binding ?? node);
    forEachChild(node, add);
  };
  for (const node of names.nodes)
    if (node.type === 'VariableDeclarator' && !node.id.typeAnnotation) add(node.id);
  return inferred;
}

/** `marks` is an expression of the type `Marks`. */
export function markUnusedValues(file: ParsedFile, edited: MagicString, marks: string): void {
  const names = namesIn(file);
  const inferred = inferredIn(names);
  for (const unused of unusedIn(file)) {
    if (!needsTypes(unused, names)) continue;
    const { node, isResult, printsElements } = unused;
    const kinds = printsElements ? ['printing', 'last'] : ['statement', 'result'];
    // A parenthesis would continue a line that has no semicolon.
    const lead = isResult ? '' : 'void ';
    const [open, close] = mayNarrow(node, names, inferred) ? ['(void 0, ', ')'] : ['', ''];
    edited
      .appendRight(node.start, `${lead}${marks}.${kinds[Number(isResult)]}(${node.start}, ${open}`)
      .prependLeft(node.end, `${close})`);
  }
}

/** The finding behind an error that `markUnusedValues` provoked. */
export function explainDropped(file: ParsedFile, message: string): Finding | undefined {
  const at = /ContentThatIsNeverPrinted<(\d+)>/.exec(message)?.[1];
  const unused = at && unusedIn(file).find(({ node }) => node.start === Number(at));
  return unused ? describe(file, unused) : undefined;
}
