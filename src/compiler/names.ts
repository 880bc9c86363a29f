import type * as runtime from '../core/elements/compiled.ts';
import type { Element } from '../core/elements/elements.ts';
import { unusedPrefix } from '../syntax/parse.ts';
import type { Output } from './output.ts';

/** Its last step is the format. Any other leads to an error that says to build again. */
export const RUNTIME = 'caribou/internal/compiled/5';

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
  readonly #constants = new Map<
    string,
    { name: string; code: string; places: readonly number[] }
  >();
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
  local(name: 'error' | 'isReady' | 'mode' | 'pen' | 'prepare' | 'start'): string {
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

  element({ name }: Element): string {
    return this.#constant(name, `${this.runtime('elementNamed')}(${quote(name)})`);
  }

  list(names: readonly string[]): string {
    return this.#constant('names', `[${names.map(quote).join(', ')}]`);
  }

  /** `places` are the source offsets of the tags that end in it. */
  site(maker: RuntimeName, texts: readonly string[], places: readonly number[]): string {
    const hint = texts.slice(-2).join(' ').replaceAll('</', ' end ');
    return this.#constant(hint, `${this.runtime(maker)}(${texts.map(quote).join(', ')})`, places);
  }

  /** The import, and the variables that `prepare` sets. */
  prologue(): string {
    const constants = [...this.#constants.values()].map(({ name }) => name);
    const imported = [...this.#imported].map((name) => this.#prefix + name);
    const variables = [this.local('isReady'), ...imported, ...constants];
    return `import * as ${this.namespace} from '${RUNTIME}';\nvar ${variables.join(', ')};\n\n`;
  }

  /** A function, since a cycle of imports can call this module before it has started. */
  writePrepare(output: Output): void {
    output.line(`function ${this.local('prepare')}() `);
    output.braced(undefined, () => {
      for (const name of [...this.#imported].sort())
        output.line(`${this.#prefix}${name} = ${this.namespace}.${name};`);
      for (const { name, code, places } of this.#constants.values()) {
        output.line(`${name} = ${places.length ? code.slice(0, -1) : code}`);
        // Source maps place each of these at a tag, for the errors and findings that concern it.
        for (const place of places) output.add(', (run) => run()', place);
        output.add(places.length ? ');' : ';');
      }
      output.line(`${this.local('isReady')} = true;`);
    });
  }

  #constant(hint: string, code: string, places: readonly number[] = []): string {
    const key = `${places} ${code}`;
    const constant = this.#constants.get(key) ?? { name: this.fresh(hint), code, places };
    this.#constants.set(key, constant);
    return constant.name;
  }
}
