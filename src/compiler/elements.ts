// An element whose arguments have been evaluated, and the code that writes it.
import type { Node } from 'oxc-parser';
import type { Element } from '../core/elements/elements.ts';
import { ATTRIBUTE, TEXT } from '../core/output/escape.ts';
import { unwrap } from '../syntax/parse.ts';
import type { Names } from './names.ts';
import {
  type Constant,
  constantAttribute,
  constantOf,
  escapedText,
  escapedValue,
  passesGuards,
  propertiesOf,
  textsOf,
} from './values.ts';
import type { Writer } from './writer.ts';

/** A constant has to fit in the scratch buffer's slack. */
const LONGEST_CHOICE = 1000;

export type Value =
  | { readonly kind: 'markup'; readonly html: string }
  | { readonly kind: 'variable'; readonly name: string }
  /** One of two constants, by the truth of a variable. */
  | { readonly kind: 'choice'; readonly test: string; readonly options: readonly [string, string] }
  /** A template literal: each variable stands between two texts. */
  | {
      readonly kind: 'pieces';
      readonly texts: readonly string[];
      readonly variables: readonly string[];
    };

export type Child = Value | { readonly kind: 'inlined'; write(): void };

export interface Evaluated {
  readonly element: Element;
  /** The source offset that its errors point to. */
  readonly at: number;
  /** By name, or the variable with a first argument that may be attributes or content. */
  readonly attributes: readonly (readonly [name: string, value: Value])[] | string;
  readonly children: readonly Child[];
}

/** Generates the evaluation of expressions, in the order it is asked for them. */
export interface Evaluator {
  /** Returns the variable that holds the value. */
  evaluate(node: Node): string;
  /**
   * As `evaluate`, converted as a template literal does; a number may stay one. Without it,
   * expressions are evaluated whole and never taken apart.
   */
  evaluatePiece?(node: Node): string;
}

function evaluatedValue(
  node: Node,
  evaluator: Evaluator,
  maySplit: (prefix: string) => boolean,
): Value {
  const literal = unwrap(node);
  const texts = literal.type === 'TemplateLiteral' && textsOf(literal);
  const { evaluatePiece } = evaluator;
  if (!texts || !evaluatePiece || !maySplit(texts[0] as string))
    return { kind: 'variable', name: evaluator.evaluate(node) };
  return {
    kind: 'pieces',
    texts,
    variables: literal.expressions.map((each) => evaluatePiece(each)),
  };
}

/** `written` gives a constant's markup, unless the run-time has to judge it. */
function markupOf(
  node: Node,
  evaluator: Evaluator,
  written: (value: Constant) => string | undefined,
): Value | undefined {
  const htmlOf = (each: Node): string | undefined => {
    const constant = constantOf(each);
    return constant && written(constant.value);
  };
  const html = htmlOf(node);
  if (html !== undefined) return { kind: 'markup', html };
  const choice = unwrap(node);
  if (choice.type !== 'ConditionalExpression' || !evaluator.evaluatePiece) return undefined;
  const [ifTrue, ifFalse] = [htmlOf(choice.consequent), htmlOf(choice.alternate)];
  if (ifTrue === undefined || ifFalse === undefined || (ifTrue + ifFalse).length > LONGEST_CHOICE)
    return undefined;
  return { kind: 'choice', test: evaluator.evaluate(choice.test), options: [ifTrue, ifFalse] };
}

export function contentOf(node: Node, evaluator: Evaluator): Value {
  return markupOf(node, evaluator, escapedText) ?? evaluatedValue(node, evaluator, () => true);
}

export function attributeOf(
  element: Element,
  name: string,
  node: Node,
  evaluator: Evaluator,
): [string, Value] {
  const value =
    markupOf(node, evaluator, (constant) => constantAttribute(element, name, constant)) ??
    evaluatedValue(node, evaluator, (prefix) => passesGuards(name, prefix));
  return [name, value];
}

/** Evaluates a first argument if it is, or may be, attributes. */
export function attributesOf(
  element: Element,
  first: Node,
  evaluator: Evaluator,
): Evaluated['attributes'] | undefined {
  const node = unwrap(first);
  if (/^(?:Literal|TemplateLiteral|ArrowFunctionExpression)$/.test(node.type)) return undefined;
  const properties = node.type === 'ObjectExpression' && propertiesOf(node);
  return properties
    ? properties.map(([name, value]) => attributeOf(element, name, value, evaluator))
    : evaluator.evaluate(first);
}

function writePieces(
  writer: Writer,
  { texts, variables }: Value & { kind: 'pieces' },
  rule: number,
): void {
  texts.forEach((text, index) => {
    writer.markup(rule === TEXT ? escapedText(text) : escapedValue(text));
    const variable = variables[index];
    if (variable) writer.call('pieceAt', variable, rule);
  });
}

function writeOpenTag(writer: Writer, names: Names, { element, attributes }: Evaluated): void {
  const described = (): string => names.constant('elementNamed', element.name);
  if (typeof attributes === 'string') {
    writer.call('openWithAt', described(), attributes, writer.room);
    return;
  }
  writer.markup(`<${element.name}`);
  for (const [name, value] of attributes) {
    if (value.kind === 'markup') {
      writer.markup(value.html);
    } else if (value.kind === 'choice') {
      writer.choice(value.test, value.options);
    } else if (value.kind === 'variable') {
      writer.call('attributeAt', names.constant('attributeRule', name), value.name, described());
    } else {
      writer.markup(` ${name}="`);
      writePieces(writer, value, ATTRIBUTE);
      writer.markup('"');
    }
  }
  writer.markup('>');
}

export function writeElement(writer: Writer, names: Names, evaluated: Evaluated): void {
  const { element, at, children } = evaluated;
  writer.at = at;
  const isEntered = children.some(({ kind }) => kind === 'variable' || kind === 'inlined');
  writer.within(element, isEntered, () => {
    writeOpenTag(writer, names, evaluated);
    for (const child of children) {
      if (child.kind === 'markup') writer.markup(child.html);
      else if (child.kind === 'choice') writer.choice(child.test, child.options);
      else if (child.kind === 'pieces') writePieces(writer, child, TEXT);
      else if (child.kind === 'variable')
        writer.call('contentAt', child.name, writer.frame.open, writer.room);
      else child.write();
      writer.at = at;
    }
    if (!element.isVoid) writer.markup(`</${element.name}>`);
  });
}
