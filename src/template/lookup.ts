import { fail } from '../core/errors.ts';
import { suggestNames } from '../core/near-names.ts';

export type TemplateFunction = (this: object, ...args: unknown[]) => unknown;

/** How many names a look-up remembers. Further ones are worked out each time. */
const MOST_NAMES = 4096;

const MEMBERS = /* @__PURE__ */ new Set([
  'render',
  'block',
  'props',
  'options',
  'context',
  'uriFor',
]);

/** Names that belong to every instance, and so are not templates. */
export function isReserved(name: string): boolean {
  return MEMBERS.has(name) || name in Object.prototype;
}

/** The property that holds a template. A file may be called `block.bou` without hiding `block()`. */
export function templateKey(name: string): string {
  return isReserved(name) ? `/${name}` : name;
}

/** Whether only other templates may show it. */
export function isPrivate(name: string): boolean {
  return name[0] === '_' || name.includes('/_');
}

function templateNames(owner: object): string[] {
  const names = new Set<string>();
  for (let holder = owner; holder; holder = Object.getPrototypeOf(holder)) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof value === 'function' && !isReserved(key)) names.add(key.replace(/^\//, ''));
    }
  }
  return [...names];
}

/** Saves asking whether a name is reserved. Only names that were found are kept, since others may be visitors'. */
const knownKeys = /* @__PURE__ */ new Map<string, string>();

export function findTemplate(owner: object, name: string): TemplateFunction | undefined {
  const known = knownKeys.get(name);
  if (known === undefined && name[0] === '/') return undefined;
  const key = known ?? templateKey(name);
  const template = (owner as Record<string, unknown>)[key];
  if (typeof template !== 'function') return undefined;
  if (known === undefined && knownKeys.size < MOST_NAMES) knownKeys.set(name, key);
  return template as TemplateFunction;
}

export function requireTemplate(owner: object, name: string): TemplateFunction {
  return (
    findTemplate(owner, name) ??
    fail(
      'UNKNOWN_TEMPLATE',
      `There is no template "${name}" in ${owner.constructor.name}. ${suggestNames(name, templateNames(owner))}`,
    )
  );
}

/** A name that climbs above the top keeps its `..`, and so matches no template. */
function resolveName(name: string, caller: string): string {
  if (!name.startsWith('./') && !name.startsWith('../')) return name;
  const steps = caller.split('/').slice(0, -1);
  for (const step of name.split('/')) {
    if (step === '..' && steps.length && steps.at(-1) !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/** Gives the full name of what the template `caller` calls `./x` or `../x`. */
export function nameResolver(caller: string): (name: string) => string {
  let resolved: Map<string, string> | undefined;
  return (name) => {
    if (name[0] !== '.') return name;
    resolved ??= new Map();
    let full = resolved.get(name);
    if (full === undefined) {
      full = resolveName(name, caller);
      if (name.length < 256 && resolved.size < 256) resolved.set(name, full);
    }
    return full;
  };
}
