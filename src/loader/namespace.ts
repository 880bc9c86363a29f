// What importing a module gives, for modules that are not the host's ES modules.
export type Exports = Readonly<Record<string, unknown>>;

export type Getters = Record<string, () => unknown>;

interface Reexporter {
  readonly own: Exports;
  /** The modules it has `export *` from, as far as they are linked. */
  readonly starred: () => Exports[];
}

const reexporters = new WeakMap<Exports, Reexporter>();

function liveView(names: () => string[], holderOf: (name: string) => Exports | undefined): Exports {
  const has = (name: string | symbol): boolean => typeof name === 'string' && !!holderOf(name);
  return new Proxy(Object.create(null), {
    get(_, name) {
      if (typeof name === 'string') return holderOf(name)?.[name];
      return name === Symbol.toStringTag ? 'Module' : undefined;
    },
    has: (_, name) => has(name),
    set: () => false,
    ownKeys: () => [...new Set(names())].filter(has).sort(),
    getOwnPropertyDescriptor: (_, name) =>
      has(name) ? { enumerable: true, configurable: true } : undefined,
  });
}

/** `start`, and every module that it re-exports and that `isEnd` does not hide. */
function reach(start: Exports, isEnd: (own: Exports) => boolean): Exports[] {
  const reached = new Set([start]);
  for (const each of reached) {
    const reexporter = reexporters.get(each);
    if (reexporter && !isEnd(reexporter.own))
      for (const starred of reexporter.starred()) reached.add(starred);
  }
  return [...reached].map((each) => reexporters.get(each)?.own ?? each);
}

/** Starred names are looked up when they are read, since in a cycle they come late. */
export function moduleNamespace(getters: Getters, starred?: () => Exports[]): Exports {
  const own: Exports = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } });
  for (const name of Object.keys(getters).sort())
    Object.defineProperty(own, name, { get: getters[name] as () => unknown, enumerable: true });
  if (!starred) return Object.preventExtensions(own);
  const holders = new Map<string, Exports>();
  const holderOf = (name: string): Exports | undefined => {
    if (name in own) return own;
    if (name === 'default' || holders.has(name)) return holders.get(name);
    const hasName = (each: Exports): boolean => name in each;
    const [first, ...others] = reach(namespace, hasName).filter(hasName);
    // A name that two modules give, each with its own value, is exported by neither.
    if (!first || others.some((other) => !Object.is(other[name], first[name]))) return undefined;
    holders.set(name, first);
    return first;
  };
  const namespace = liveView(() => reach(namespace, () => false).flatMap(Object.keys), holderOf);
  reexporters.set(namespace, { own, starred });
  return namespace;
}

/** `module.exports`, read live. If it was an ES module before a tool changed it, `default` is its own. */
export function commonJsNamespace(value: unknown, wasTranspiled: boolean): Exports {
  const named: Exports = Object(value);
  if (wasTranspiled && named.__esModule) return named;
  const whole = { default: value };
  return liveView(
    () => ['default', ...Object.keys(named)],
    (name) => (name === 'default' ? whole : name in named ? named : undefined),
  );
}
