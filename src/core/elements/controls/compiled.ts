// For compiled code, which calls the tag itself if it is given no state.
import { CONTROLLED, out } from '../../state.ts';
import { AS_WRITTEN, type ControlState, controlOf } from './control.ts';
import { CONTROL_SOURCE } from './controls.ts';
import { optionState } from './select.ts';

export function stateOfInput(
  name: unknown,
  type: unknown,
  value: unknown,
  disabled: unknown,
  form: unknown,
  autocomplete: unknown,
  multiple: unknown,
): ControlState | undefined {
  const source = out.mode & CONTROLLED && CONTROL_SOURCE.get();
  return source
    ? source.stateOf(controlOf('input', name, type, value, disabled, form, autocomplete, multiple))
    : AS_WRITTEN;
}

export function stateOfOption(
  value: unknown,
  disabled: unknown,
  content?: unknown,
): ControlState | undefined {
  return out.mode & CONTROLLED ? optionState(value, disabled, content) : AS_WRITTEN;
}
