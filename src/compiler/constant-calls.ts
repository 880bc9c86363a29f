// Calls whose arguments are all constants. The run-time itself prints them, during compilation.
import type { Node } from 'oxc-parser';
import { elementNamed } from '../core/elements/elements.ts';
import { comment, print, raw } from '../core/elements/print.ts';
import { render } from '../core/elements/render.ts';
import { trusted } from '../core/markup.ts';
import { CAUTIOUS, FOREIGN, NONCE } from '../core/state.ts';
import { stringValue, unwrap } from '../syntax/parse.ts';
import { css, doctype, javascript } from '../tags/extended.ts';
import { script, style } from '../tags/generated/html.ts';
import { type Imported, importedAs, type References } from './imports.ts';
import { constantOf, propertiesOf } from './values.ts';

/** The modes in which no call at all is inlined. */
export const NEVER_INLINED: number = elementNamed('div').unusualModes;
const SEALED = NONCE | CAUTIOUS | FOREIGN;

/** Each function, with the further modes in which it prints something else. */
const PRINTERS = new Map<string, [print: (...args: never[]) => unknown, modes: number]>([
  ['caribou raw', [raw, 0]],
  ['caribou print', [print, 0]],
  ['caribou comment', [comment, CAUTIOUS]],
  ['caribou/extended doctype', [doctype, 0]],
  ['caribou/extended css', [css, SEALED]],
  ['caribou/extended javascript', [javascript, SEALED]],
  ['caribou/html script', [script, SEALED]],
  ['caribou/html style', [style, SEALED]],
]);

const UNKNOWN = Symbol('unknown');

function knownValue(expression: Node, references: References): unknown {
  const node = unwrap(expression);
  if (node.type === 'ObjectExpression') {
    const entries = propertiesOf(node)?.map(([name, value]) => [
      name,
      knownValue(value, references),
    ]);
    return entries?.every(([, value]) => value !== UNKNOWN) ? Object.fromEntries(entries) : UNKNOWN;
  }
  if (node.type !== 'CallExpression') return (constantOf(node) ?? { value: UNKNOWN }).value;
  const from = importedAs(node.callee, references);
  const text = node.arguments.length === 1 ? stringValue(node.arguments[0]) : undefined;
  const isTrusted = from?.module === 'caribou' && from.name === 'trusted';
  return isTrusted && text !== undefined ? trusted(text) : UNKNOWN;
}

export function constantCallOf(
  from: Imported,
  nodes: readonly Node[],
  references: References,
): { html: string; unusualModes: number } | undefined {
  const [printer, modes = 0] = PRINTERS.get(`${from.module} ${from.name}`) ?? [];
  const args = printer && nodes.map((node) => knownValue(node, references));
  if (!args || args.includes(UNKNOWN)) return undefined;
  try {
    return {
      html: render(() => void printer(...(args as never[]))),
      unusualModes: NEVER_INLINED | modes,
    };
  } catch {
    // The run-time reports it, from the template's own line.
    return undefined;
  }
}
