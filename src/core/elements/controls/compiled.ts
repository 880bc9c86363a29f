// For compiled code, which calls the tag itself if it is given no state.
import { ATTRIBUTE, escapeAt } from '../../output/escape.ts';
import { byteAt, fixed, fixedAt } from '../../output/fixed.ts';
import { AS_WRITTEN, type ControlState, controlOf } from './control.ts';
import { CONTROL_SOURCE } from './controls.ts';

export { optionState as stateOfOption } from './select.ts';

export function stateOfInput(
  name: unknown,
  type: unknown,
  value: unknown,
  disabled: unknown,
  form: unknown,
  autocomplete: unknown,
  multiple: unknown,
): ControlState | undefined {
  const source = CONTROL_SOURCE.get();
  return source
    ? source.stateOf(controlOf('input', name, type, value, disabled, form, autocomplete, multiple))
    : AS_WRITTEN;
}

/** In the order in which they are added to a tag. */
export const STATE_NAMES = ['checked', 'selected', 'aria-invalid', 'value'] as const;
const CHECKED = /* @__PURE__ */ fixed(' checked');
const SELECTED = /* @__PURE__ */ fixed(' selected');
const INVALID = /* @__PURE__ */ fixed(' aria-invalid="true"');
const VALUE = /* @__PURE__ */ fixed(' value="');
const QUOTE = 34;

/** Adds a state to a tag. `written` has a bit for each of STATE_NAMES that the tag has already. */
export function stateAt(start: number, state: ControlState, written: number): number {
  if (state === AS_WRITTEN) return start;
  let pos = start;
  const { checked, selected, 'aria-invalid': isInvalid, value } = state;
  if (checked && !(written & 1)) pos = fixedAt(pos, CHECKED);
  if (selected && !(written & 2)) pos = fixedAt(pos, SELECTED);
  if (isInvalid && !(written & 4)) pos = fixedAt(pos, INVALID);
  if (value === undefined || written & 8) return pos;
  return byteAt(escapeAt(fixedAt(pos, VALUE), value, ATTRIBUTE), QUOTE);
}
