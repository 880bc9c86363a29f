// Words the type error for a call of an export that hides one of Caribou's names and is no function.
import { callOf } from '../../syntax/expressions.ts';
import { isHiding } from '../../translate/hidden-names.ts';
import { describeClash } from '../../views/callees.ts';
import { type Finding, findingAt } from './finding.ts';
import { namesIn, type ParsedFile } from './names.ts';

export function explainHiddenName(
  file: ParsedFile,
  message: string,
  offset: number,
): Finding | undefined {
  if (!/is not callable|Cannot invoke/.test(message)) return undefined;
  const { nodes, references } = namesIn(file);
  for (const node of nodes) {
    const callee = node.start === offset && callOf(node)?.callee;
    const reference = callee && references.get(callee);
    if (reference && isHiding(file.source, reference))
      return findingAt(file.source, callee, 'HIDDEN_NAME', describeClash(reference.name));
  }
  return undefined;
}
