import { CONTROL_SOURCE } from '../core/elements/controls/controls.ts';
import { requireKeys } from '../core/elements/options.ts';
import { CaribouError, describe, fail, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { offset } from '../core/output/buffer.ts';
import { addMark } from '../core/output/marks.ts';
import { out } from '../core/state.ts';
import type { Content } from '../core/types.ts';
import { currentPage } from '../stream/page.ts';
import type { FormError, FormErrors } from './error-shapes.ts';
import { FormFiller } from './filler.ts';
import type { Messages } from './messages.ts';
import { type FormValues, readValues } from './values.ts';

export interface FillFormOptions {
  /** What `fieldErrors` and `allErrors` give. A control with an error gets `aria-invalid`. */
  readonly errors?: FormErrors | null | undefined;
}

const UNUSED_ERRORS =
  "No error given to fillForm() was used, so the page would show none. Give a validator's issues, or messages under the names of controls, as in { email: 'Required' }; or print them all with allErrors().";

/** Fails the render, unless a wait or an outlet still uses a message, or the form is dropped. */
function requireUse(messages: Messages): void {
  let error: Error | undefined = new CaribouError('INVALID_OPTION', UNUSED_ERRORS);
  const page = currentPage();
  if (!page) throw error;
  addMark(offset(), { undo: () => (error = undefined) });
  page.atEnd(() => {
    if (error && messages.isUnused) throw error;
  });
}

/** Prints `content`, whose controls take their state from `values` by name. With none, they stay as written. */
export function fillForm(
  values: FormValues | null | undefined,
  content: Content,
  options?: FillFormOptions,
): Printed {
  requireRender('fillForm()');
  requireKeys('fillForm(values, content, options)', options, ['errors']);
  const filler = new FormFiller(readValues(values), options?.errors);
  filler.write(content);
  // A part of a page may lack the controls.
  if (filler.messages.isUnused && !out.scope.render.isPartial) requireUse(filler.messages);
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
  return [...(nearestFiller()?.messages.about(name) ?? [])];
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
