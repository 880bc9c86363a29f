// Finds the elements that a file loses, or turns into text.
import type { Node } from 'oxc-parser';
import { JSX_AS_TEXT } from '../../core/elements/jsx-mark.ts';
import { callOf } from '../../syntax/expressions.ts';
import type { Body } from '../../translate/body.ts';
import { WrittenJsx } from '../../translate/jsx-written.ts';
import { type Finding, findingAt } from './finding.ts';
import { type Names, namesIn, type ParsedFile } from './names.ts';

function turnedIntoText(node: Node, names: Names): readonly (Node | undefined)[] {
  if (node.type === 'TemplateLiteral')
    return names.parentOf(node)?.type === 'TaggedTemplateExpression' ? [] : node.expressions;
  if (node.type === 'BinaryExpression' && node.operator === '+') return [node.left, node.right];
  if (node.type === 'AssignmentExpression' && node.operator === '+=') return [node.right];
  const { method, receiver } = callOf(node) ?? {};
  return method === 'join' ? [receiver] : [];
}

export function lostElements(file: ParsedFile & Partial<Body>): Finding[] {
  const names = namesIn(file);
  const written = new WrittenJsx(file.program, names.references);
  return names.nodes.flatMap((node) => {
    const isText = turnedIntoText(node, names).some((each) => written.isIn(each));
    const message = isText ? JSX_AS_TEXT : file.jsx?.mistakes.get(node);
    return message ? findingAt(file.source, node, 'DROPPED_CONTENT', message) : [];
  });
}
