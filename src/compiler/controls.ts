// Generates an input or an option that takes its state before its tag is written.
import { attributeRule } from '../core/attributes/attribute-rules.ts';
import { CONTROLLED, FOREIGN } from '../core/state.ts';
import type { Evaluated } from './evaluated.ts';
import { type Names, quote } from './names.ts';
import type { Writer } from './writer.ts';

const DECIDING = ['name', 'type', 'value', 'disabled', 'form', 'autocomplete', 'multiple'];

/** What a state may set, in the order in which a plain call adds it. */
function stateNames(local: string, type: string | undefined): string[] {
  if (local === 'option') return ['selected'];
  if (/^'(?:hidden|submit)'$/.test(type ?? '')) return [];
  if (/^'(?:checkbox|radio)'$/.test(type ?? '')) return ['checked', 'aria-invalid'];
  return ['checked', 'aria-invalid', 'value'];
}

/** The element with its state in its attributes, unless a block or an unknown attribute could change that. */
export function withState(writer: Writer, names: Names, evaluated: Evaluated): Evaluated {
  const { element, attributes, children, unusualModes } = evaluated;
  const isOption = element.local === 'option';
  if (!(unusualModes & CONTROLLED) || typeof attributes === 'string') return evaluated;
  const contents = children.flatMap((child) => (child.kind === 'inlined' ? [] : child.code));
  const isKnown =
    (isOption || element.local === 'input') &&
    children.length === Math.min(contents.length, +isOption) &&
    attributes.every(([name]) => name && attributeRule(name).isCanonical);
  if (!isKnown) return evaluated;
  const own = new Map(attributes);
  const given = (name: string): string => own.get(name)?.code ?? 'undefined';
  const args = isOption ? [given('value'), given('disabled'), ...contents] : DECIDING.map(given);
  const call = `${names.runtime(isOption ? 'stateOfOption' : 'stateOfInput')}(${args.join(', ')})`;
  const state = writer.requireValue('state', call);
  for (const name of stateNames(element.local, own.get('type')?.code)) {
    const otherwise = own.has(name) ? ` ?? ${given(name)}` : '';
    own.set(name, { kind: 'variable', code: `${state}[${quote(name)}]${otherwise}` });
  }
  return {
    ...evaluated,
    attributes: [...own],
    unusualModes: (unusualModes & ~CONTROLLED) | FOREIGN,
  };
}
