// Which template stands behind which, among the classes and roles of an instance.
import { type TemplateFunction, templateKey } from './lookup.ts';

/** For a prototype that `with` made: its roles' templates, those that lost included. */
const rolesOf = /* @__PURE__ */ new WeakMap<object, readonly object[]>();

export function noteRoles(prototype: object, templates: readonly object[]): void {
  rolesOf.set(prototype, templates);
}

/** For templates that were gathered from several sources: those sources, the winning one first. */
const sourcesOf = /* @__PURE__ */ new WeakMap<object, readonly object[]>();

/** The templates of all `sources`. The first that has a name wins, and overrides the rest. */
export function gather(sources: readonly object[]): object {
  const members = sources
    .toReversed()
    .flatMap((each) => Object.entries(Object.getOwnPropertyDescriptors(each)));
  const gathered = Object.create(null, Object.fromEntries(members));
  sourcesOf.set(gathered, sources);
  return gathered;
}

function gatheredNamed(templates: object, name: string): unknown[] {
  const sources = sourcesOf.get(templates);
  return sources?.flatMap((each) => gatheredNamed(each, name)) ?? [ownValue(templates, name)];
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
  if (roles) return [...inherited, ...roles.flatMap((templates) => gatheredNamed(templates, name))];
  const hidden = holder[HIDDEN];
  return [ownValue(hidden && Object.hasOwn(hidden, key) ? hidden : holder, key), ...inherited];
}

/** Every template that `owner` has by a name. The one that wins is first. */
export function templatesNamed(owner: object, name: string): TemplateFunction[] {
  const members = new Set(membersNamed(owner as Holder, name, templateKey(name)));
  return [...members].filter((each): each is TemplateFunction => typeof each === 'function');
}
