// Finds content that is given to an outlet which nothing prints.
import type { Node } from 'oxc-parser';
import { suggestNames } from '../../core/near-names.ts';
import { bare } from '../../syntax/expressions.ts';
import { nameOf, stringValue } from '../../syntax/parse.ts';
import { type Finding, findingAt } from './finding.ts';
import { type Names, namesIn, type ParsedFile } from './names.ts';

/** An outlet's name, or how a computed one starts. */
interface OutletName {
  readonly text: string;
  readonly isWhole: boolean;
}

const ANY_NAME: OutletName = { text: '', isWhole: false };

function resolved(node: Node, names: Names): Node {
  return names.constantOf(bare(node)) ?? bare(node);
}

function nameIn(argument: Node, names: Names): OutletName {
  const node = resolved(argument, names);
  const text = stringValue(node);
  if (text !== undefined) return { text, isWhole: true };
  if (node.type !== 'TemplateLiteral') return ANY_NAME;
  return { text: node.quasis[0]?.value.cooked ?? '', isWhole: false };
}

function outletsIn(file: ParsedFile): OutletName[] {
  const names = namesIn(file);
  return names.nodes.flatMap((node) => {
    const parent = names.parentOf(node);
    if (!parent || /Specifier$/.test(parent.type)) return [];
    const isOurs = names.exportOf(node)?.name === 'outlet';
    // Passed on, as in `names.map(outlet)`.
    if (parent.type !== 'CallExpression' || bare(parent.callee) !== node)
      return isOurs ? ANY_NAME : [];
    const name = parent.arguments[0] ? nameIn(parent.arguments[0], names) : ANY_NAME;
    // It may come by `require`, or through another module.
    const called = nameOf(node.type === 'MemberExpression' ? node.property : node);
    return isOurs || (called === 'outlet' && name.text) ? name : [];
  });
}

function mayPrintHere(options: Node): boolean {
  if (options.type !== 'ObjectExpression') return true;
  return options.properties.some(
    (each) => each.type !== 'Property' || each.computed || nameOf(each.key) === 'orHere',
  );
}

function giftsIn(file: ParsedFile): { file: ParsedFile; node: Node; name: string }[] {
  const names = namesIn(file);
  return names.nodes.flatMap((call) => {
    if (call.type !== 'CallExpression' || names.calledBy(call)?.name !== 'into') return [];
    const [node, , options] = call.arguments;
    if (!node || (options && mayPrintHere(resolved(options, names)))) return [];
    const { text, isWhole } = nameIn(node, names);
    return isWhole ? { file, node, name: text } : [];
  });
}

/** Judges the calls of `into` in `checked`. `others` is read only while a name lacks its outlet. */
export function unknownOutlets(
  checked: readonly ParsedFile[],
  others: Iterable<ParsedFile>,
): Finding[] {
  let gifts = checked.flatMap(giftsIn);
  const known = new Set<string>();
  for (const files of [checked, others]) {
    for (const file of gifts.length ? files : []) {
      for (const { text, isWhole } of outletsIn(file)) {
        if (isWhole) known.add(text);
        gifts = gifts.filter(({ name }) => (isWhole ? name !== text : !name.startsWith(text)));
      }
      if (!gifts.length) return [];
    }
  }
  return gifts.map(({ file, node, name }) => {
    const quoted = JSON.stringify(name);
    const sentences = [
      `No template or module has an outlet ${quoted}.`,
      suggestNames(name, [...known]),
      `Print outlet(${quoted}), or pass { orHere: true }.`,
    ];
    return findingAt(file.source, node, 'UNKNOWN_OUTLET', sentences.filter(Boolean).join(' '));
  });
}
