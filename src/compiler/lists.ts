// Reads class lists and style objects as text with pieces in it, where their constants allow that.
import type { Node } from 'oxc-parser';
import { declaredText, isOrdinaryValue, propertyName } from '../core/attributes/declarations.ts';
import { joinTokens } from '../core/attributes/tokens.ts';
import { unwrap } from '../syntax/parse.ts';
import {
  codeOf,
  type Evaluator,
  evaluatedValue,
  type Pieces,
  type Variable,
} from './expressions.ts';
import { quote } from './names.ts';
import { constantOf, propertiesOf } from './values.ts';

class Text {
  readonly texts = [''];
  readonly variables: string[] = [];

  add({ texts, variables }: Pick<Pieces, 'texts' | 'variables'>, before = ''): void {
    this.texts.push(`${this.texts.pop()}${before}${texts[0]}`, ...texts.slice(1));
    this.variables.push(...variables);
  }

  get isEmpty(): boolean {
    return !this.texts[0] && !this.variables.length;
  }
}

const constantText = (text: string): Pieces => ({
  kind: 'pieces',
  texts: [text],
  variables: [],
  code: quote(text),
});

const onlyPiece = (code: string) => ({ texts: ['', ''], variables: [code] });

/** Pieces are never empty. `later` gives a variable's text with the space before it. */
type ClassItem = Pieces | (Variable & { readonly later: string });

/** Undefined unless it is a list or an object whose items can be read from the source. */
function classItemsOf(expression: Node, evaluator: Evaluator): ClassItem[] | undefined {
  const node = unwrap(expression);
  if (node.type === 'ObjectExpression') {
    return propertiesOf(node, () => true)?.map(([token, value]) => {
      if (constantOf(value)?.value) return constantText(token);
      const test = evaluator.evaluate(value);
      const code = `${test} ? ${quote(token)} : null`;
      return { kind: 'variable', code, later: `${test} ? ${quote(` ${token}`)} : ''` };
    });
  }
  if (
    node.type !== 'ArrayExpression' ||
    node.elements.some((each) => !each || each.type === 'SpreadElement')
  )
    return undefined;
  return (node.elements as Node[]).flatMap(
    (each) => classItemsOf(each, evaluator) ?? classItemOf(each, evaluator),
  );
}

function classItemOf(node: Node, evaluator: Evaluator): ClassItem[] {
  const constant = constantOf(node);
  const text = constant && joinTokens(constant.value, 'class');
  if (text !== undefined) return text ? [constantText(text)] : [];
  const value = evaluatedValue(node, evaluator, ([prefix]) => prefix !== '');
  if (value.kind === 'pieces') return [value];
  return [{ ...value, later: `${evaluator.runtime('laterClass')}(${value.code})` }];
}

export function classListOf(node: Node, evaluator: Evaluator): Pieces | Variable | undefined {
  const items = classItemsOf(node, evaluator);
  if (!items) return undefined;
  const code = `[${items.map((item) => item.code).join(', ')}]`;
  // Only once an item is sure to open the attribute is it known where the spaces go.
  if (items[0]?.kind !== 'pieces') return { kind: 'variable', code };
  const text = new Text();
  for (const item of items) {
    if (item.kind === 'pieces') text.add(item, text.isEmpty ? '' : ' ');
    else text.add(onlyPiece(item.later));
  }
  return { kind: 'pieces', texts: text.texts, variables: text.variables, code };
}

/** Whether its name is valid, and its value is no constant that would be left out. */
function isDeclared([key, node]: [string, Node]): boolean {
  try {
    const constant = constantOf(node);
    return !!propertyName(key) && (!constant || !!declaredText(key, constant.value));
  } catch {
    return false;
  }
}

export function styleOf(expression: Node, evaluator: Evaluator): Pieces | undefined {
  const node = unwrap(expression);
  const properties = node.type === 'ObjectExpression' ? propertiesOf(node, () => true) : undefined;
  if (!properties?.length || !properties.every(isDeclared)) return undefined;
  const text = new Text();
  const tests: string[] = [];
  const members = properties.map(([key, given]) => {
    const before = `${text.isEmpty ? '' : ';'}${propertyName(key)}:`;
    const constant = constantOf(given);
    if (constant) {
      text.add(constantText(declaredText(key, constant.value)), before);
      return `${quote(key)}: ${codeOf(constant.value)}`;
    }
    const value = evaluatedValue(given, evaluator, (texts) => isOrdinaryValue(texts.join('')));
    const [test, piece] =
      value.kind === 'pieces'
        ? (['isOrdinaryWord', value] as const)
        : (['isOrdinaryValue', onlyPiece(value.code)] as const);
    for (const variable of piece.variables) tests.push(`${evaluator.runtime(test)}(${variable})`);
    text.add(piece, before);
    return `${quote(key)}: ${value.code}`;
  });
  const { texts, variables } = text;
  return { kind: 'pieces', texts, variables, tests, code: `{ ${members.join(', ')} }` };
}
