// An element whose arguments have been evaluated, as far as they are not constants.
import type { Node } from 'oxc-parser';
import type { Element } from '../core/elements/elements.ts';
import {
  codeOf,
  type Evaluator,
  evaluatedValue,
  type Markup,
  type Pieces,
  type Variable,
} from './expressions.ts';
import { classListOf, styleOf } from './lists.ts';
import {
  type Argument,
  type Constant,
  constantAttribute,
  constantOf,
  escapedText,
  passesGuards,
} from './values.ts';

type Value = Markup | Variable | Pieces;

/** A spread has the empty name. */
export type Named = readonly [
  name: string,
  value: Value | { readonly kind: 'spread'; readonly code: string },
];

export type Child = Value | { readonly kind: 'inlined'; write(): void };

export interface Evaluated {
  readonly element: Element;
  readonly unusualModes: number;
  /** The source offset that its errors point to. */
  readonly at: number;
  /** By name, or the variable with a first argument that may be attributes or content. */
  readonly attributes: readonly Named[] | string;
  /** A key that is no attribute if a spread object has it: in JSX, `children`. */
  readonly reserved?: string;
  readonly children: readonly Child[];
}

/** `written` gives a constant's markup, unless the run-time has to judge it. */
function markupOf(
  node: Node,
  written: (value: Constant) => string | undefined,
): Markup | undefined {
  const constant = constantOf(node);
  const html = constant && written(constant.value);
  return constant && html !== undefined
    ? { kind: 'markup', html, code: codeOf(constant.value) }
    : undefined;
}

export function contentOf(node: Node, evaluator: Evaluator): Value {
  return markupOf(node, escapedText) ?? evaluatedValue(node, evaluator, () => true);
}

export function attributeOf(element: Element, argument: Argument, evaluator: Evaluator): Named {
  const { node } = argument;
  if (argument.role !== 'attribute')
    return ['', { kind: 'spread', code: evaluator.evaluate(node, 'spread') }];
  const { name } = argument;
  const value =
    markupOf(node, (constant) => constantAttribute(element, name, constant)) ??
    (name === 'class' ? classListOf(node, evaluator) : undefined) ??
    (name === 'style' ? styleOf(node, evaluator) : undefined) ??
    evaluatedValue(node, evaluator, ([prefix = '']) => passesGuards(name, prefix));
  return [name, value];
}
