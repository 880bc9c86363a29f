// What a template calls by a name that is both an export of its view and one of Caribou's.
import { fail } from '../core/errors.ts';

export function describeClash(name: string): string {
  return `The view exports "${name}", which hides Caribou's own and is no function. Rename the export, or import Caribou's into this file.`;
}

export function callee(exported: unknown, name: string): unknown {
  return typeof exported === 'function' ? exported : fail('INVALID_VIEW', describeClash(name));
}
