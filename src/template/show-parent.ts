import { fail, requireRender } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import { out } from '../core/state.ts';
import { requireOwnCall } from './direct-calls.ts';
import type { TemplateFunction } from './lookup.ts';
import { templatesNamed } from './overrides.ts';
import { runFunction, type TemplateFrame } from './show.ts';

function currentTemplate(): TemplateFrame {
  requireRender('showParent()');
  let frame = out.frame as TemplateFrame | undefined;
  while (frame?.isPart) frame = frame.parent;
  return frame ?? fail('NO_TEMPLATE', 'showParent() was called outside a template.');
}

/** With no `template`, it is the one that `name` finds. */
function showBehind(name: string, template: unknown, args: unknown[]): Printed {
  const { owner } = currentTemplate();
  const all = templatesNamed(owner, name);
  const index = template ? all.indexOf(template as TemplateFunction) : 0;
  const parent =
    (index < 0 ? undefined : all[index + 1]) ??
    fail(
      'UNKNOWN_TEMPLATE',
      `showParent() has nothing to print: "${name}" overrides no template in ${owner.constructor.name}.`,
    );
  return runFunction({ owner, name, parent: out.frame, template: parent }, parent, args);
}

/** Prints the template that the one being shown overrides, in a base class, a role or a layout. */
export function showParent(...args: unknown[]): Printed {
  const frame = currentTemplate();
  // A part acts for its caller, whose source does not show that.
  if (frame === out.frame) requireOwnCall(frame);
  return showBehind(frame.name, frame.template, args);
}

/** `showParent` for one template, which holds in a block that it hands to another as well. */
export function showParentOf(name: string, own: () => TemplateFunction): typeof showParent {
  return (...args) => showBehind(name, own(), args);
}
