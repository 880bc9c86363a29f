import { CONTROL_SOURCE } from '../core/elements/controls/controls.ts';
import { requireKeys } from '../core/elements/options.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import type { Content } from '../core/types.ts';
import type { FormError, FormErrors } from './error-shapes.ts';
import { FormFiller } from './filler.ts';
import { type FormValues, readValues } from './values.ts';

export interface FillFormOptions {
  /** What `fieldErrors` and `allErrors` give. A control with an error gets `aria-invalid`. */
  readonly errors?: FormErrors | null | undefined;
}

/** Prints `content`, whose controls take their state from `values` by name. With none, they stay as written. */
export function fillForm(
  values: FormValues | null | undefined,
  content: Content,
  options?: FillFormOptions,
): Printed {
  requireRender('fillForm()');
  requireKeys('fillForm(values, content, options)', options, ['errors']);
  new FormFiller(readValues(values), options?.errors).write(content);
  return PRINTED;
}

function nearestFiller(): FormFiller | undefined {
  return CONTROL_SOURCE.get() as FormFiller | undefined;
}

function requireName(what: string, name: unknown): void {
  requireRender(what);
  if (typeof name !== 'string')
    fail('INVALID_NAME', `${what} takes a control's name, not ${describe(name)}.`);
}

/** The messages that the nearest `fillForm` has for a control's name or, with no name, for the whole form. */
export function fieldErrors(name: string = ''): string[] {
  requireName('fieldErrors()', name);
  return nearestFiller()?.messages.about(name).slice() ?? [];
}

/** Every error of the nearest `fillForm`, in the order given, for a summary. */
export function allErrors(): FormError[] {
  requireRender('allErrors()');
  return nearestFiller()?.messages.all() ?? [];
}

/** What the nearest `fillForm` holds for a control's name: an array for a list or a repeated name. */
export function fieldValue(name: string): unknown {
  requireName('fieldValue()', name);
  return nearestFiller()?.values?.(name);
}
