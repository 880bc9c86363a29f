// What is known of a tag's arguments before they run.
import type { Node, ObjectExpression, TemplateLiteral } from 'oxc-parser';
import { attributeRule, resolveAttribute } from '../core/attributes/attribute-rules.ts';
import { guardAddress, startsSafely } from '../core/attributes/url-guard.ts';
import { renderTag } from '../core/elements/custom-tags.ts';
import type { Element } from '../core/elements/elements.ts';
import { render } from '../core/elements/render.ts';
import { isAttributeName } from '../core/names.ts';
import type { Attributes } from '../core/types.ts';
import { nameOf, stringValue, unwrap } from '../syntax/parse.ts';

export type Constant = string | number | boolean | null;

/** An expression in a tag's call, and what it is to the element. A first argument may be `either`. */
export type Argument =
  | { readonly role: 'attribute'; readonly name: string; readonly node: Node }
  | { readonly role: 'content' | 'either' | 'spread'; readonly node: Node };

export function constantOf(expression: Node): { value: Constant } | undefined {
  const node = unwrap(expression);
  const text = stringValue(node);
  if (text !== undefined) return { value: text };
  if (node.type !== 'Literal' || 'regex' in node || 'bigint' in node) return undefined;
  return { value: node.value };
}

/** The properties of an object literal, if their names and order can be read from it. */
export function propertiesOf(
  { properties }: ObjectExpression,
  isName: (key: string) => boolean = isAttributeName,
): [name: string, value: Node][] | undefined {
  const found = new Map<string, Node>();
  for (const property of properties) {
    if (
      property.type !== 'Property' ||
      property.computed ||
      property.method ||
      property.kind !== 'init'
    )
      return undefined;
    const name = nameOf(property.key);
    // Objects put keys that are numbers first.
    if (!name || !isName(name) || name === '__proto__' || /^\d/.test(name) || found.has(name))
      return undefined;
    found.set(name, property.value);
  }
  return [...found];
}

/** The attributes of an object literal, which may spread one other object among them. */
export function attributesOf(node: ObjectExpression): Argument[] | undefined {
  const at = node.properties.findIndex(({ type }) => type === 'SpreadElement');
  const spread = node.properties[at];
  const properties = propertiesOf({
    ...node,
    properties: node.properties.filter((each) => each !== spread),
  });
  const named = properties?.map(
    ([name, value]): Argument => ({ role: 'attribute', name, node: value }),
  );
  return spread?.type === 'SpreadElement'
    ? named?.toSpliced(at, 0, { role: 'spread', node: spread.argument })
    : named;
}

/** A constant attribute as the run-time writes it, or undefined if the run-time has to refuse or decide it. */
export function constantAttribute(
  { name: tag, local }: Element,
  name: string,
  value: Constant,
): string | undefined {
  try {
    if (typeof resolveAttribute(attributeRule(name), value, local) === 'function') return undefined;
    const html = render(() => renderTag(tag, null, { attr: { [name]: value } as Attributes }));
    return html.slice(tag.length + 1, html.indexOf('>'));
  } catch {
    return undefined;
  }
}

export function escapedText(value: Constant): string {
  return render(value);
}

/** The fixed texts of a template literal whose pieces give the same bytes when written one by one. */
export function textsOf(node: TemplateLiteral): string[] | undefined {
  const texts = node.quasis.map(({ value }) => value.cooked ?? '');
  // Two pieces that touch could each hold half of a surrogate pair.
  const isSafe = texts.slice(1, -1).every(Boolean) && !texts.some((text) => /\p{Cs}/u.test(text));
  return isSafe ? texts : undefined;
}

/** Whether the guards let through any value of this attribute that starts with `prefix`. */
export function passesGuards(name: string, prefix: string): boolean {
  const rule = attributeRule(name);
  return rule.isPlain || (!rule.isCode && rule.guard === guardAddress && startsSafely(prefix));
}
