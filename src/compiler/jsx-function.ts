// A JSX tree becomes a function of its expressions, at the end of the module, that returns the block.
import { writeElement } from './elements.ts';
import type { Evaluated } from './evaluated.ts';
import type { References } from './imports.ts';
import { evaluateJsx, type JsxCall } from './jsx.ts';
import type { Names } from './names.ts';
import type { Output } from './output.ts';
import { type Variable, Variables } from './variables.ts';
import { Writer } from './writer.ts';

export function writeJsxFunction(
  call: JsxCall,
  references: References,
  output: Output,
  names: Names,
): { name: string; parameters: readonly Variable[] } {
  const { start } = call.node;
  const name = names.fresh(`${call.element.name} tree`);
  const writer = new Writer(output, names, start);
  const parameters = new Variables(names, references);
  const write = (evaluated: Evaluated): void => writeElement(writer, names, evaluated);
  const tree = evaluateJsx(call, 0, references, parameters, write);
  const body = (): void => {
    writer.treeIfFits(() => write(tree), `return ${names.runtime('PRINTED')};`);
    output.line('return ', start);
    parameters.copyWithThem(call.node, output);
    output.add('();', start);
  };
  output.atEnd(() => {
    output.line(`function ${name}(${parameters.all.map((each) => each.name).join(', ')}) `, start);
    output.braced(start, () => {
      output.line(`return ${names.namespace}.asElement(() => `, start);
      output.braced(start, body);
      output.add(');');
    });
  });
  return { name, parameters: parameters.all };
}
