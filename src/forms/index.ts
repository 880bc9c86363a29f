export { type FillFormOptions, fieldErrors, fillForm } from './fill-form.ts';
export { mergeAttributes } from './merge-attributes.ts';
export type { FormErrors } from './messages.ts';
export type { FormValues } from './values.ts';
