import { requireKeys } from '../core/elements/options.ts';
import { currentFiller } from '../core/elements/select.ts';
import { describe, fail, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import type { Content } from '../core/types.ts';
import { FormFiller } from './filler.ts';
import { type FormErrors, Messages } from './messages.ts';
import { type FormValues, readValues } from './values.ts';

export interface FillFormOptions {
  /** What `fieldErrors` gives. A control with an error gets `aria-invalid`. */
  readonly errors?: FormErrors | null | undefined;
}

/** Prints `content`, whose controls take their state from `values` by name. With none, they stay as written. */
export function fillForm(
  values: FormValues | null | undefined,
  content: Content,
  options: FillFormOptions = {},
): Printed {
  requireRender('fillForm()');
  requireKeys('fillForm(values, content, options)', options, ['errors']);
  new FormFiller(readValues(values), new Messages(options.errors)).write(content);
  return PRINTED;
}

/** The messages that the nearest `fillForm` has for a control's name or, with no name, for the whole form. */
export function fieldErrors(name: string = ''): string[] {
  requireRender('fieldErrors()');
  if (typeof name !== 'string')
    fail('INVALID_NAME', `fieldErrors() takes a control's name, not ${describe(name)}.`);
  for (let filler = currentFiller(); filler; filler = filler.outer)
    if (filler instanceof FormFiller) return [...filler.messages.about(name)];
  return [];
}
