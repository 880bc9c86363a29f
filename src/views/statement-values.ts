// What a template file's statements call once they are rewritten for JSX.

import { print } from '../core/elements/print.ts';
import { fail } from '../core/errors.ts';
import { Markup, PRINTED, type Printed } from '../core/markup.ts';
import type { Content } from '../core/types.ts';
import { isNothing } from '../core/values.ts';

function itemsOf(value: unknown): unknown[] {
  return [value instanceof Set ? [...value] : value].flat(20);
}

/** Tags have printed already. Among other content they would be out of order, which `print` refuses. */
export function printValue(value: unknown): void {
  if (!itemsOf(value).every((item) => item === PRINTED || isNothing(item))) print(value as Content);
}

/** Takes `left && [right]`. A left side that failed stays nullish or falsy, but is never a zero. */
export function rightSide(value: unknown): unknown {
  if (Array.isArray(value)) return value[0];
  return value == null ? value : false;
}

function isElement(value: unknown): boolean {
  const isLazy = /Generator|Iterator/.test(Object.prototype.toString.call(value));
  return typeof value === 'function' || value instanceof Markup || isLazy;
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

function failLost(): never {
  return fail(
    'INVALID_CONTENT',
    'This statement gives content, which would be lost. Pass it to print(), or put void before it.',
  );
}

export function refuseElement(value: unknown): void {
  if (itemsOf(value).some(isElement)) failLost();
}

export function refuseContent(value: unknown): void {
  if (itemsOf(value).some((item) => isElement(item) || isText(item))) failLost();
}

/** For a last statement: text that a template returns after it has printed would be dropped. */
export function printIfText<T>(value: T): T | Printed {
  return isText(value) ? print(value) : value;
}
