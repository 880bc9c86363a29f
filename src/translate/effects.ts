// The expressions that are written for what they change. Their value is only left over.
import type { Node } from 'oxc-parser';
import { bare, callOf } from '../syntax/expressions.ts';

const GIVES_ITS_LIST = /^(?:add|copyWithin|fill|reverse|set|sort|splice)$/;
const GIVES_ITS_ARGUMENT = /^(?:assign|defineProperty|defineProperties|freeze|seal)$/;

/** As opposed to a list that was made on the spot, which is changed only to be used. */
function isKept(list: Node | undefined): boolean {
  if (!list) return false;
  const isFound = /^(?:at|get)$/.test(callOf(list)?.method ?? '');
  return isFound || /^(?:Identifier|MemberExpression)$/.test(list.type) || isEffect(list);
}

/** `icons.add()` looks the same as `seen.add(x)`, so only the value tells that it was a list's method. */
export function mayGiveChangedList(expression: Node): boolean {
  const { method = '', receiver } = callOf(bare(expression)) ?? {};
  return GIVES_ITS_LIST.test(method) && isKept(receiver);
}

/** Whether it assigns, counts, or changes a list or an object. */
export function isEffect(expression: Node): boolean {
  const node = bare(expression);
  if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') return true;
  if (node.type === 'LogicalExpression') return isEffect(node.right);
  if (node.type === 'ConditionalExpression')
    return isEffect(node.consequent) && isEffect(node.alternate);
  if (node.type === 'SequenceExpression') return isEffect(node.expressions.at(-1) as Node);
  const { method = '', receiver } = callOf(node) ?? {};
  if (GIVES_ITS_ARGUMENT.test(method))
    return receiver?.type === 'Identifier' && receiver.name === 'Object';
  if (method === 'pop' || method === 'shift') return isKept(receiver);
  return method === 'push' || method === 'unshift' || mayGiveChangedList(node);
}
