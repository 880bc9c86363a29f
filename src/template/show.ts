import { writeResult } from '../core/elements/content.ts';
import { errorHooks } from '../core/error-hooks.ts';
import { fail, failTooDeep, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { printedSize } from '../core/output/buffer.ts';
import { enter, out, surroundings } from '../core/state.ts';
import { nameResolver, requireTemplate, type TemplateFunction } from './lookup.ts';

/** Apart from `runTemplate`, whose every call would otherwise pay for this closure's variables. */
function runOutermost(template: TemplateFunction, owner: object, args: unknown[]): void {
  const start = printedSize();
  errorHooks.around(() => writeResult(template.apply(owner, args), start));
}

export function runTemplate(owner: object, name: string, args: unknown[]): Printed {
  requireRender('A template');
  const template = requireTemplate(owner, name);
  const outer = surroundings();
  const { frame, nestingRoom } = outer;
  if (nestingRoom === 0) failTooDeep();
  const start = printedSize();
  out.frame = { owner, name, parent: frame };
  out.nestingRoom = nestingRoom - 1;
  try {
    if (frame) writeResult(template.apply(owner, args), start);
    else runOutermost(template, owner, args);
  } catch (error) {
    errorHooks.note(error);
    throw error;
  } finally {
    enter(outer);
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
