import type * as runtime from '../core/elements/compiled.ts';

/** The names that compiled code adds to a module, none of which the module can already have. */
export class Names {
  /** True once the module has run as far as its constants. A cycle of imports can call it sooner. */
  readonly isReady: string;
  readonly #prefix: string;
  readonly #imported = new Set<string>();
  readonly #constants = new Map<string, string>();
  #count = 0;

  constructor(prefix: string) {
    this.#prefix = prefix;
    this.isReady = `${prefix}isReady`;
  }

  get isUsed(): boolean {
    return this.#imported.size > 0;
  }

  fresh(): string {
    return `${this.#prefix}${this.#count++}`;
  }

  runtime(name: keyof typeof runtime): string {
    this.#imported.add(name);
    return this.#prefix + name;
  }

  /** A constant of the module, made once by a run-time function from a text. */
  constant(maker: 'attributeRule' | 'elementNamed' | 'fixed', text: string): string {
    const code = `${this.runtime(maker)}(${JSON.stringify(text)})`;
    const name = this.#constants.get(code) ?? this.fresh();
    this.#constants.set(code, name);
    return name;
  }

  /** On one line. Imports are copied to constants, which an optimiser can fold. */
  prologue(): string {
    const imports = [...this.#imported].map((name) => `${name} as ${this.#prefix}${name}_`);
    const constants = [
      ...[...this.#imported].map((name) => `${this.#prefix}${name} = ${this.#prefix}${name}_`),
      ...[...this.#constants].map(([code, name]) => `${name} = /* @__PURE__ */ ${code}`),
    ];
    return `import { ${imports.join(', ')} } from 'caribou/internal/compiled'; const ${constants.join(', ')}; var ${this.isReady} = true; `;
  }
}
