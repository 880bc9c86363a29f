// An expression of the template, once it has been evaluated as far as it is not a constant.
import type { Node } from 'oxc-parser';
import { unwrap } from '../syntax/parse.ts';
import { quote, type RuntimeName } from './names.ts';
import { type Constant, textsOf } from './values.ts';

/** In each of these, `code` is an expression for the value. */
export interface Markup {
  readonly kind: 'markup';
  readonly html: string;
  readonly code: string;
}

export interface Variable {
  readonly kind: 'variable';
  readonly code: string;
}

/** Text in which each variable stands between two texts. */
export interface Pieces {
  readonly kind: 'pieces';
  readonly texts: readonly string[];
  readonly variables: readonly string[];
  readonly code: string;
  /** The pieces stand for the value only if these hold. */
  readonly tests?: readonly string[];
}

/** A piece of a template literal is converted at once, and an object that is spread is copied. */
export type Use = 'piece' | 'spread';

/** Generates the evaluation of expressions, in the order it is asked for them. */
export interface Evaluator {
  /** Returns the variable that holds the value. */
  evaluate(node: Node, use?: Use): string;
  runtime(name: RuntimeName): string;
}

export function codeOf(value: Constant): string {
  return typeof value === 'string' ? quote(value) : `${value}`;
}

/** A template literal is kept in pieces if `maySplit` its texts. */
export function evaluatedValue(
  node: Node,
  evaluator: Evaluator,
  maySplit: (texts: readonly string[]) => boolean,
): Pieces | Variable {
  const literal = unwrap(node);
  const texts = literal.type === 'TemplateLiteral' && textsOf(literal);
  if (!texts || !maySplit(texts)) return { kind: 'variable', code: evaluator.evaluate(node) };
  const variables = literal.expressions.map((each) => evaluator.evaluate(each, 'piece'));
  const terms = texts.flatMap((text, index) => [quote(text), variables[index] ?? []]);
  return { kind: 'pieces', texts, variables, code: terms.flat().join(' + ') };
}
