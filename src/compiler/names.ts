import type * as runtime from '../core/elements/compiled.ts';
import { unusedPrefix } from '../syntax/parse.ts';

/** Its last step is the format. Any other leads to an error that says to build again. */
export const RUNTIME = 'caribou/internal/compiled/4';

export type RuntimeName = keyof typeof runtime;

/** As `JSON.stringify`, with the quotes that markup reads best in. */
export function quote(text: string): string {
  const inside = JSON.stringify(text).slice(1, -1);
  return `'${inside.replace(/\\.|'/g, (each) => (each === '\\"' ? '"' : each === "'" ? "\\'" : each))}'`;
}

/** The names that compiled code adds to a module, none of which the module can already have. */
export class Names {
  /** The run-time, by a name that works before the module's constants do. */
  readonly namespace: string;
  readonly #prefix: string;
  readonly #imported = new Set<string>();
  readonly #constants = new Map<string, string>();
  #count = 0;

  constructor(source: string) {
    this.namespace = unusedPrefix(source, 'caribouRuntime');
    const longest = source
      .match(/\$+(?=[\w\\])/g)
      ?.reduce((most, { length }) => Math.max(most, length), 0);
    this.#prefix = '$'.repeat((longest ?? 0) + 1);
  }

  get isUsed(): boolean {
    return this.#imported.size > 0;
  }

  /** A name that each tree declares for itself, or the module once. */
  local(name: 'error' | 'isReady' | 'mode' | 'open' | 'pos' | 'room' | 'start'): string {
    return this.#prefix + name;
  }

  /** A name that is used once, made from the first words of `hint`. */
  fresh(hint: string): string {
    const words =
      hint
        .slice(0, 60)
        .match(/[a-z][a-z\d]*/gi)
        ?.slice(0, 3)
        .join('_') ?? 'text';
    return `${this.#prefix}${words}_${++this.#count}`;
  }

  runtime(name: RuntimeName): string {
    this.#imported.add(name);
    return this.#prefix + name;
  }

  /** A constant of the module, made once by a run-time function from a text. */
  constant(
    maker: 'attributeRule' | 'elementNamed' | 'fixed' | 'propertyNamed',
    text: string,
  ): string {
    const code = `${this.runtime(maker)}(${quote(text)})`;
    const name =
      this.#constants.get(code) ??
      this.fresh(maker === 'fixed' ? text.replaceAll('</', ' end ') : text);
    this.#constants.set(code, name);
    return name;
  }

  /** Imports are copied to constants, which an optimiser can fold. */
  prologue(): string {
    const caribou = this.namespace;
    return [
      `import * as ${caribou} from '${RUNTIME}';`,
      ...[...this.#imported]
        .sort()
        .map((name) => `const ${this.#prefix}${name} = ${caribou}.${name};`),
      ...[...this.#constants].map(([code, name]) => `const ${name} = /* @__PURE__ */ ${code};`),
      '// A cycle of imports can call this module before it has run this far.',
      `var ${this.local('isReady')} = true;\n\n`,
    ].join('\n');
  }
}
