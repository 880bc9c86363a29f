// Which form a control belongs to, and whether that will submit it, by the HTML standard's entry list.
import { enclosingTag, type OpenTag } from '../core/attributes/open-tag.ts';
import { ScopeKey } from '../core/scope-key.ts';
import { out } from '../core/state.ts';

/** A `form`, or a `template` that is a shadow root, which no form reaches into. */
export type Form = Pick<OpenTag, 'text'>;

interface Fieldset {
  readonly tag: OpenTag;
  /** `out.room` among its children. */
  readonly room: number;
  readonly outer: Fieldset | undefined;
  hasLegend: boolean;
  /** Read at its first control. */
  isDisabled: boolean | undefined;
}

export interface FormPlace {
  readonly form: Form | undefined;
  readonly fieldset: Fieldset | undefined;
  /** In a template, whose content is no part of the page. */
  readonly isInert: boolean;
}

export const FORM_PLACE: ScopeKey<FormPlace> = /* @__PURE__ */ new ScopeKey('place');

const NO_PLACE: FormPlace = { form: undefined, fieldset: undefined, isInert: false };

export function placeHere(): FormPlace {
  return FORM_PLACE.get() ?? NO_PLACE;
}

function disables(fieldset: Fieldset | undefined): boolean {
  if (!fieldset) return false;
  fieldset.isDisabled ??= fieldset.tag.get('disabled') !== undefined || disables(fieldset.outer);
  return fieldset.isDisabled;
}

/** Whether a browser leaves out the controls in this place. */
export function isIdle(place: FormPlace): boolean {
  return place.isInert || disables(place.fieldset);
}

/** The place of the enclosing element's content. */
export function placeInside(local: string): FormPlace {
  const around = placeHere();
  const { form, fieldset, isInert } = around;
  const { room } = out;
  if (local === 'legend') {
    // A fieldset does not disable what its first legend holds.
    if (fieldset?.room !== room + 1 || fieldset.hasLegend) return around;
    fieldset.hasLegend = true;
    return { form, fieldset: fieldset.outer, isInert };
  }
  const tag = enclosingTag() as OpenTag;
  if (local === 'form') return isInert ? around : { form: tag, fieldset, isInert };
  if (local === 'fieldset') {
    const inner = { tag, room, outer: fieldset, hasLegend: false, isDisabled: undefined };
    return { form, fieldset: inner, isInert };
  }
  const isShadowRoot = tag.get('shadowrootmode') !== undefined;
  return isShadowRoot
    ? { form: tag, fieldset: undefined, isInert }
    : { form, fieldset, isInert: true };
}

/** For a `fillForm` that stands directly in a form or a fieldset, which were printed unseen. */
export function placeInParent(): FormPlace | undefined {
  const local = enclosingTag()?.name.toLowerCase();
  return local === 'form' || local === 'fieldset' ? placeInside(local) : undefined;
}
