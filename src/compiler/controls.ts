// Generates an input or an option that takes its state before its tag is written.
import { attributeRule } from '../core/attributes/attribute-rules.ts';
import { STATE_NAMES } from '../core/elements/controls/compiled.ts';
import { CONTROLLED } from '../core/state.ts';
import type { AttributeValue, Child, Evaluated, Named } from './evaluated.ts';
import { type Names, quote } from './names.ts';
import type { Writer } from './writer.ts';

const DECIDING = ['name', 'type', 'value', 'disabled', 'form', 'autocomplete', 'multiple'];
const KEEPS_VALUE = /^'(?:checkbox|radio|hidden|submit)'$/;

/** An expression for a value, which costs nothing until it is needed. */
function codeOf(value: AttributeValue | Child | undefined): string | undefined {
  if (!value) return 'undefined';
  if (value.kind === 'variable') return value.name;
  if (value.kind !== 'pieces') return 'code' in value ? value.code : undefined;
  const terms = value.texts.flatMap((text, index) => [quote(text), value.variables[index] ?? []]);
  return `(${terms.flat().join(' + ')})`;
}

/** The call that gives its state. Undefined if a block or an unknown attribute could change that. */
function stateCall(names: Names, { element, attributes, children }: Evaluated): string | undefined {
  const isEither = typeof attributes === 'string';
  const named = new Map(isEither ? [] : attributes);
  if ([...named.keys()].some((name) => !name || !attributeRule(name).isCanonical)) return undefined;
  const given = (name: string): string | undefined => codeOf(named.get(name));
  const contents = [...(isEither ? [attributes] : []), ...children.map(codeOf)];
  const [call, args] =
    element.local === 'input' && !contents.length
      ? (['stateOfInput', DECIDING.map(given)] as const)
      : element.local === 'option' && contents.length < 2
        ? (['stateOfOption', [given('value'), given('disabled'), ...contents]] as const)
        : [];
  return call && !args.includes(undefined)
    ? `${names.runtime(call)}(${args.join(', ')})`
    : undefined;
}

/** The element with its state in place of its own attributes, and what adds the rest of that state. */
export function withState(
  writer: Writer,
  names: Names,
  evaluated: Evaluated,
): Evaluated & { writeState?: () => void } {
  const { element, attributes, unusualModes } = evaluated;
  const call = unusualModes & CONTROLLED && stateCall(names, evaluated);
  if (!call) return evaluated;
  const state = writer.requireValue(
    'state',
    `${names.runtime('out')}.mode & ${CONTROLLED} ? ${call} : ${names.runtime('AS_WRITTEN')}`,
  );
  const own = new Map(typeof attributes === 'string' ? [] : attributes);
  const keepsValue = element.local === 'option' || KEEPS_VALUE.test(codeOf(own.get('type')) ?? '');
  let written = 0;
  for (const [index, name] of STATE_NAMES.entries()) {
    if (!own.has(name) || (name === 'value' && keepsValue)) continue;
    written |= 1 << index;
    own.set(name, {
      kind: 'variable',
      name: `${state}[${quote(name)}] ?? ${codeOf(own.get(name))}`,
    });
  }
  return {
    ...evaluated,
    attributes: typeof attributes === 'string' ? attributes : ([...own] as Named[]),
    unusualModes: unusualModes & ~CONTROLLED,
    writeState: () => writer.call('stateAt', state, `${written}`),
  };
}
