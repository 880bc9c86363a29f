// Which template stands behind which, among the classes and roles of an instance.
import { type TemplateFunction, templateKey } from './lookup.ts';

/** For a prototype that `with` made: its roles' templates, those that lost included. */
const rolesOf = /* @__PURE__ */ new WeakMap<object, readonly object[]>();

export function noteRoles(prototype: object, templates: readonly object[]): void {
  rolesOf.set(prototype, templates);
}

const HIDDEN = /* @__PURE__ */ Symbol('hidden');
type Holder = Record<string, unknown> & { [HIDDEN]?: Record<string, unknown> };

/** Puts a function that only chooses among templates before them all, a class's field included. */
export function standBefore(instance: object, key: string, chooser: TemplateFunction): void {
  (instance as Holder)[HIDDEN] = { [key]: ownValue(instance, key) };
  (instance as Holder)[key] = chooser;
}

function ownValue(holder: object, key: string): unknown {
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

function membersNamed(holder: Holder | null, name: string, key: string): unknown[] {
  if (!holder) return [];
  const inherited = membersNamed(Object.getPrototypeOf(holder), name, key);
  const roles = rolesOf.get(holder);
  if (roles) return [...inherited, ...roles.map((templates) => ownValue(templates, name))];
  const hidden = holder[HIDDEN];
  return [ownValue(hidden && Object.hasOwn(hidden, key) ? hidden : holder, key), ...inherited];
}

/** Every template that `owner` has by a name. The one that wins is first. */
export function templatesNamed(owner: object, name: string): TemplateFunction[] {
  const members = new Set(membersNamed(owner as Holder, name, templateKey(name)));
  return [...members].filter((each): each is TemplateFunction => typeof each === 'function');
}
