// Decides which calls and blocks can be inlined. Whatever it cannot prove is left alone.
import type { ArrowFunctionExpression, CallExpression, Node } from 'oxc-parser';
import { type Element, elementNamed } from '../core/elements/elements.ts';
import { ANY, NONCE } from '../core/state.ts';
import { findOwn, isAwait, isFunction, unwrap } from '../syntax/parse.ts';
import { TAG_LIBRARIES, tagName } from '../tags/libraries.ts';
import { extendedCallOf } from './extended.ts';
import { importedAs, type References } from './imports.ts';
import { type Argument, attributesOf } from './values.ts';

/** A call that prints an element. */
export interface TagCall {
  readonly node: CallExpression;
  readonly element: Element;
  readonly args: readonly Argument[];
  /** The modes in which it is more than its tags around its content. */
  readonly unusualModes: number;
}

/** Undefined if it is never just its tags around its content. An empty script is that, and a form may not be. */
export function unusualModesOf(element: Element, hasContent: boolean): number | undefined {
  if (element.holdsControls || (element.checksContent && hasContent)) return undefined;
  if (!(element.unusualModes & ANY)) return element.unusualModes;
  return element.validInHtml && !hasContent ? (element.unusualModes & ~ANY) | NONCE : undefined;
}

/** Across a pause, the render that was checked for is over. */
export function pauses(node: Node): boolean {
  return (
    !isFunction(node) && !!findOwn(node, (each) => isAwait(each) || each.type === 'YieldExpression')
  );
}

function argumentsOf([first, ...others]: readonly Node[]): Argument[] {
  if (!first) return [];
  const rest = others.map((node): Argument => ({ role: 'content', node }));
  const node = unwrap(first);
  if (/^(?:Literal|TemplateLiteral|ArrowFunctionExpression)$/.test(node.type))
    return [{ role: 'content', node: first }, ...rest];
  const attributes = node.type === 'ObjectExpression' && attributesOf(node);
  return [...(attributes || [{ role: 'either', node: first } as const]), ...rest];
}

/** Whether its arguments may be an item, its key and their list, of which a tag prints only the first. */
export function looksLikeCallback(call: CallExpression): boolean {
  const types = call.arguments.map((each) => unwrap(each).type);
  return (
    types.length === 3 &&
    !types.some((type) => /^(?:ArrowFunction|Object)Expression$/.test(type)) &&
    !types[2]?.endsWith('Literal')
  );
}

function analyse(node: CallExpression, references: References): TagCall | undefined {
  const from = importedAs(node.callee, references);
  if (!from?.module.startsWith('caribou')) return undefined;
  if (node.arguments.some((each) => each.type === 'SpreadElement' || pauses(each)))
    return undefined;
  const tag = TAG_LIBRARIES.get(from.module)?.[from.name];
  const meant = tag
    ? { tag: tagName(tag), args: argumentsOf(node.arguments) }
    : from.module === 'caribou/extended' && extendedCallOf(from.name, node.arguments);
  if (!meant) return undefined;
  const element = elementNamed(meant.tag);
  const hasContent = meant.args.some(({ role }) => role === 'content' || role === 'either');
  const unusualModes = unusualModesOf(element, hasContent);
  return unusualModes === undefined ? undefined : { node, unusualModes, element, args: meant.args };
}

const analysed = new WeakMap<Node, TagCall | undefined>();

export function tagCallOf(expression: Node, references: References): TagCall | undefined {
  const node = unwrap(expression);
  if (node.type !== 'CallExpression' || node.optional) return undefined;
  if (!analysed.has(node)) analysed.set(node, analyse(node, references));
  return analysed.get(node);
}

/** These would mean something else in the function around the block. */
function dependsOnItsFunction(node: Node): boolean {
  if (node.type === 'VariableDeclaration') return node.kind !== 'let' && node.kind !== 'const';
  if (node.type === 'TryStatement')
    return !!node.finalizer && !!findOwn(node, ({ type }) => type === 'ReturnStatement');
  return node.type === 'LabeledStatement';
}

export function inlinableBlock(argument: Node): ArrowFunctionExpression | undefined {
  const node = unwrap(argument);
  if (node.type !== 'ArrowFunctionExpression' || node.async || node.params.length) return undefined;
  const { body } = node;
  if (body.type !== 'BlockStatement') return node;
  const declaresFunction = body.body.some(({ type }) => type === 'FunctionDeclaration');
  return declaresFunction || findOwn(body, dependsOnItsFunction) ? undefined : node;
}
