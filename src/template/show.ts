import { writeCall } from '../core/elements/content.ts';
import { errorHooks } from '../core/error-hooks.ts';
import { fail, failTooDeep, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { type Frame, out } from '../core/state.ts';
import { nameResolver, requireTemplate, type TemplateFunction } from './lookup.ts';

/** What a template file default-exports. It prints the file, whose `args` is its first argument. */
// biome-ignore lint/suspicious/noExplicitAny: `caribou check` knows each file's own arguments
export type Part = (args?: any, ...more: any[]) => Printed;

export interface TemplateFrame extends Frame {
  readonly parent: TemplateFrame | undefined;
  /** An imported file, which runs on behalf of the template that called it. */
  readonly isPart?: boolean;
}

/** Apart from `runFunction`, whose every call would otherwise pay for this closure's variables. */
function runOutermost(template: TemplateFunction, owner: object, args: unknown[]): void {
  errorHooks.around(() => writeCall(template, owner, args));
}

export function runTemplate(owner: object, name: string, args: unknown[]): Printed {
  return runFunction({ owner, name, parent: out.frame }, requireTemplate(owner, name), args);
}

export function runFunction(
  own: TemplateFrame,
  template: TemplateFunction,
  args: unknown[],
): Printed {
  const { owner } = own;
  const { frame, nestingRoom } = out;
  if (nestingRoom === 0) failTooDeep();
  out.frame = own;
  out.nestingRoom = nestingRoom - 1;
  try {
    if (frame) writeCall(template, owner, args);
    else runOutermost(template, owner, args);
  } catch (error) {
    errorHooks.note(error);
    throw error;
  } finally {
    out.frame = frame;
    out.nestingRoom = nestingRoom;
  }
  return PRINTED;
}

function showNamed(name: string, args: unknown[]): Printed {
  requireRender('show()');
  const { owner } =
    out.frame ??
    fail(
      'NO_TEMPLATE',
      `show("${name}") was called outside a template. Render a Template instance.`,
    );
  return runTemplate(owner, name, args);
}

/** Prints a template of the instance that is rendering. */
export function show(name: string, ...args: unknown[]): Printed {
  return showNamed(String(name), args);
}

/** `show` for the template `caller`, in which `./x` and `../x` are relative to it. */
export function showFrom(caller: string): typeof show {
  const resolve = nameResolver(caller);
  return (name, ...args) => showNamed(resolve(String(name)), args);
}
