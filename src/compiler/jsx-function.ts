// A JSX tree becomes a function of its expressions, at the end of the module, that returns the block.
import type { Node } from 'oxc-parser';
import { writeElement } from './elements.ts';
import type { Evaluated } from './evaluated.ts';
import type { References } from './imports.ts';
import { evaluateJsx, type JsxCall } from './jsx.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';
import { Writer } from './writer.ts';

export interface Parameter {
  readonly name: string;
  readonly node: Node;
  readonly isPiece: boolean;
}

/** The call as it was written, with the parameters in place of their expressions. */
function copyWithParameters(
  { start, end }: Node,
  parameters: readonly Parameter[],
  references: References,
  output: Output,
): void {
  let copied = start;
  for (const { name, node } of parameters) {
    const { parent, name: key } = references.get(node) ?? {};
    output.copy(copied, node.start);
    output.add(
      parent?.type === 'Property' && parent.shorthand ? `${key}: ${name}` : name,
      node.start,
    );
    copied = node.end;
  }
  output.copy(copied, end);
}

export function writeJsxFunction(
  call: JsxCall,
  references: References,
  output: Output,
  names: Names,
): { name: string; parameters: readonly Parameter[] } {
  const { start } = call.node;
  const name = names.fresh(`${call.element.name} tree`);
  const writer = new Writer(output, names, start);
  const parameters: Parameter[] = [];
  const evaluate = (node: Node, isPiece = false): string => {
    const parameter = { name: names.fresh('value'), node, isPiece };
    parameters.push(parameter);
    return parameter.name;
  };
  const write = (evaluated: Evaluated): void => writeElement(writer, names, evaluated);
  const tree = evaluateJsx(call, 0, references, { evaluate }, write);
  const body = (): void => {
    output.line('if (', start);
    const condition = output.add('', start);
    output.add(') ', start);
    output.braced(start, () => {
      writer.guarded(() => write(tree));
      output.line(`return ${names.runtime('PRINTED')};`, start);
    });
    condition.text = writer.condition();
    output.line('return ', start);
    copyWithParameters(call.node, parameters, references, output);
    output.add('();', start);
  };
  output.atEnd(() => {
    output.line(`function ${name}(${parameters.map((each) => each.name).join(', ')}) `, start);
    output.braced(start, () => {
      output.line('return () => ', start);
      output.braced(start, body);
      output.add(';');
    });
  });
  return { name, parameters };
}
