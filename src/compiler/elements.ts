// Generates the code that writes one element.
import type { Element } from '../core/elements/elements.ts';
import { ATTRIBUTE, escaped, TEXT } from '../core/tape/escape.ts';
import { VOID_END } from '../core/tape/site.ts';
import { withState } from './controls.ts';
import type { Evaluated, Named } from './evaluated.ts';
import type { Pieces } from './expressions.ts';
import { type Names, quote } from './names.ts';
import type { Writer } from './writer.ts';

/** Writes a template literal piece by piece, so that no string is made of the whole. */
function writePieces(writer: Writer, { texts, variables }: Pieces, rule: number): void {
  const maker = rule === TEXT ? 'aroundText' : 'aroundPiece';
  for (const [index, text] of texts.entries()) {
    writer.markup(escaped(text, rule));
    const variable = variables[index];
    if (variable) writer.value({ method: 'piece', maker, args: [variable] });
  }
}

function writeAttribute(writer: Writer, element: Element, [name, value]: Named): void {
  if (value.kind === 'spread') {
    writer.attributes(element, value.code);
  } else if (value.kind === 'markup') {
    writer.markup(value.html);
  } else {
    writer.markup(` ${name}="`);
    const { local } = element;
    if (value.kind === 'pieces') writePieces(writer, value, ATTRIBUTE);
    else writer.value({ method: 'attribute', maker: 'aroundValue', local, args: [value.code] });
    writer.markup('"');
  }
}

/** They are written one by one, unless their values turn out to need the object that the source has. */
function writeAttributes(
  writer: Writer,
  names: Names,
  evaluated: Evaluated,
  all: readonly Named[],
): void {
  const { element, reserved } = evaluated;
  const tests = all.flatMap(([, value]) => (value.kind === 'pieces' && value.tests) || []);
  for (const [, { kind, code }] of all) {
    if (kind !== 'spread') continue;
    const taken = [...all.map(([name]) => name), reserved].filter((name): name is string => !!name);
    const test = `!${names.runtime('clashes')}(${code}, ${names.list(taken)})`;
    if (reserved) writer.require(test);
    else tests.push(test);
  }
  const oneByOne = (): void => {
    for (const attribute of all) writeAttribute(writer, element, attribute);
  };
  const members = all.map(([name, { code }]) => (name ? `${quote(name)}: ${code}` : `...${code}`));
  const asObject = (): void => writer.attributes(element, `{ ${members.join(', ')} }`);
  if (tests.length) writer.branch(tests.join(' && '), oneByOne, asObject);
  else oneByOne();
}

export function writeElement(writer: Writer, names: Names, evaluated: Evaluated): void {
  const { element, unusualModes, at, attributes, children } = withState(writer, names, evaluated);
  writer.at = at;
  writer.within(element, unusualModes, () => {
    writer.markup(`<${element.name}`);
    if (typeof attributes !== 'string') writeAttributes(writer, names, evaluated, attributes);
    writer.endTag();
    if (typeof attributes === 'string')
      writer.value({
        method: 'first',
        maker: 'aroundText',
        args: [names.element(element), attributes],
      });
    for (const child of children) {
      if (child.kind === 'markup') writer.markup(child.html);
      else if (child.kind === 'pieces') writePieces(writer, child, TEXT);
      else if (child.kind === 'inlined') child.write();
      else writer.value({ method: 'content', maker: 'aroundText', args: [child.code] });
      writer.at = at;
    }
    writer.markup(element.isVoid ? VOID_END : `</${element.name}>`);
  });
}
