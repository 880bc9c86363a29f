import type { Node } from 'oxc-parser';
import type { Evaluator, Use } from './expressions.ts';
import type { References } from './imports.ts';
import type { Names, RuntimeName } from './names.ts';
import type { Output } from './output.ts';

export interface Variable {
  readonly name: string;
  readonly node: Node;
  readonly use: Use | undefined;
}

/** The expressions of a call, for code that evaluates them before it knows whether it can inline it. */
export class Variables implements Evaluator {
  readonly all: Variable[] = [];
  readonly #names: Names;
  readonly #references: References;

  constructor(names: Names, references: References) {
    this.#names = names;
    this.#references = references;
  }

  evaluate(node: Node, use?: Use): string {
    const name = this.#names.fresh('value');
    this.all.push({ name, node, use });
    return name;
  }

  runtime(name: RuntimeName): string {
    return this.#names.runtime(name);
  }

  /** Copies the call as it was written, with the variables in place of their expressions. */
  copyWithThem({ start, end }: Node, output: Output): void {
    let copied = start;
    for (const { name, node } of this.all) {
      const { parent, name: key } = this.#references.get(node) ?? {};
      output.copy(copied, node.start);
      output.add(
        parent?.type === 'Property' && parent.shorthand ? `${key}: ${name}` : name,
        node.start,
      );
      copied = node.end;
    }
    output.copy(copied, end);
  }
}
