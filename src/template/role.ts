import { requireKeys } from '../core/elements/options.ts';
import { describe, fail } from '../core/errors.ts';
import { isReserved, templateKey } from './lookup.ts';
import { OPTION_NAMES, type TemplateOptions } from './options.ts';

/** Templates to add to a class with `Class.with(role)`. */
export interface Role<Templates = object> {
  readonly templates: Templates;
  /** What it says of itself as a layout. */
  readonly options?: TemplateOptions;
}

/** What `this` is in a role's templates. The class it will join, and so its props, are unknown. */
interface RoleHost {
  // biome-ignore lint/suspicious/noExplicitAny: annotate `this` to narrow it
  readonly props: Readonly<Record<string, any>>;
}

/** Makes a role. Its templates are slots with defaults: a class's own win over them. */
export function role<Templates extends object>(
  templates: Templates & ThisType<Templates & RoleHost>,
  options?: TemplateOptions,
): Role<Templates> {
  for (const name of Object.keys(templates)) {
    if (isReserved(name)) fail('INVALID_NAME', `"${name}" is reserved. Rename this template.`);
  }
  // As the callback of `map`, this is given an index.
  if (typeof options === 'number' || options === undefined) return { templates };
  requireKeys('role(templates, options)', options, OPTION_NAMES);
  return { templates, options };
}

/** Adds what the prototype does not have yet. */
export function applyRole(prototype: object, added: Role): void {
  if (typeof added?.templates !== 'object') {
    fail('INVALID_OPTION', `with() takes role({ … }), not ${describe(added)}.`);
  }
  for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(added.templates))) {
    const key = templateKey(name);
    if (!(key in prototype))
      Object.defineProperty(prototype, key, { ...member, enumerable: false });
  }
}
