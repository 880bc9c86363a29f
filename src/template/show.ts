import { offset } from '../core/buffer.ts';
import { writeResult } from '../core/content.ts';
import { fail, failTooDeep, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { out } from '../core/state.ts';
import { requireTemplate } from './lookup.ts';

export function runTemplate(owner: object, name: string, args: readonly unknown[]): Printed {
  requireRender('A template');
  const template = requireTemplate(owner, name);
  const { frame, nestingRoom } = out;
  if (nestingRoom === 0) failTooDeep();
  const start = offset();
  out.frame = { owner, name, parent: frame };
  out.nestingRoom = nestingRoom - 1;
  try {
    writeResult(template.apply(owner, args as unknown[]), start);
  } finally {
    out.frame = frame;
    out.nestingRoom = nestingRoom;
  }
  return PRINTED;
}

/** Prints a template of the instance that is rendering. */
export function show(name: string, ...args: unknown[]): Printed {
  requireRender('show()');
  const { owner } =
    out.frame ??
    fail(
      'NO_TEMPLATE',
      `show("${name}") was called outside a template. Render a Template instance.`,
    );
  return runTemplate(owner, String(name), args);
}
