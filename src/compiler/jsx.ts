// Reads the calls that JSX is turned into: `jsx('p', { class: 'a', children: […] })`.
import type { CallExpression, Node } from 'oxc-parser';
import { type Element, elementNamed, modeWithin } from '../core/elements/elements.ts';
import { isTagName } from '../core/names.ts';
import { stringValue, unwrap } from '../syntax/parse.ts';
import { unusualModesOf } from './calls.ts';
import { attributeOf, type Child, contentOf, type Evaluated } from './evaluated.ts';
import type { Evaluator } from './expressions.ts';
import { importedAs, type References } from './imports.ts';
import { type Argument, attributesOf, constantOf } from './values.ts';
import { joinsTree } from './writer.ts';

export interface JsxCall {
  readonly node: CallExpression;
  readonly element: Element;
  readonly unusualModes: number;
  readonly attributes: readonly Argument[];
  readonly children: readonly Node[];
}

function childrenOf(value: Node | undefined): readonly Node[] {
  const list = value && unwrap(value);
  if (list?.type !== 'ArrayExpression') return value ? [value] : [];
  const items = list.elements.flatMap((item) =>
    item && item.type !== 'SpreadElement' ? item : [],
  );
  return items.length === list.elements.length ? items : [list];
}

function isChildren(argument: Argument | undefined): boolean {
  return argument?.role === 'attribute' && argument.name === 'children';
}

export function jsxCallOf(expression: Node, references: References): JsxCall | undefined {
  const node = unwrap(expression);
  if (node.type !== 'CallExpression' || node.optional) return undefined;
  const from = importedAs(node.callee, references);
  if (!from || !/^caribou\/jsx(?:-dev)?-runtime jsx(?:s|DEV)?$/.test(`${from.module} ${from.name}`))
    return undefined;
  const [type, props, ...others] = node.arguments;
  const name = stringValue(type);
  const properties = props?.type === 'ObjectExpression' && attributesOf(props);
  if (!isTagName(name) || !properties || others.some((each) => each.type === 'SpreadElement'))
    return undefined;
  const element = elementNamed(name);
  const hasChildren = isChildren(properties.at(-1));
  const attributes = hasChildren ? properties.slice(0, -1) : properties;
  const unusualModes = unusualModesOf(element, hasChildren);
  if (unusualModes === undefined || attributes.some(isChildren)) return undefined;
  return {
    node,
    element,
    unusualModes,
    attributes,
    children: childrenOf(hasChildren ? properties.at(-1)?.node : undefined),
  };
}

/** JSX evaluates a whole tree's expressions, in order, before any of it prints. */
export function evaluateJsx(
  call: JsxCall,
  knownMode: number,
  references: References,
  evaluator: Evaluator,
  write: (element: Evaluated) => void,
): Evaluated {
  const { node, element, unusualModes } = call;
  const modeInside = modeWithin(element, knownMode);
  const attributes = call.attributes.map((each) => attributeOf(element, each, evaluator));
  const children = call.children.map((child): Child => {
    const inner = jsxCallOf(child, references);
    if (!inner || !joinsTree(inner.unusualModes, modeInside)) return contentOf(child, evaluator);
    const evaluated = evaluateJsx(inner, modeInside, references, evaluator, write);
    return { kind: 'inlined', write: () => write(evaluated) };
  });
  for (const unused of node.arguments.slice(2)) if (!constantOf(unused)) evaluator.evaluate(unused);
  return { element, unusualModes, at: node.start, attributes, reserved: 'children', children };
}
