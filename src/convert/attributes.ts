// Asks the run-time how each attribute must be given, so that its rules are stated only once.
import { renderTag } from '../core/elements/custom-tags.ts';
import { render } from '../core/elements/render.ts';
import { CaribouError } from '../core/errors.ts';
import { trusted } from '../core/markup.ts';
import type { AttributeValue, RenderOptions } from '../core/types.ts';
import type { ElementNode } from './tree.ts';

type Entry = readonly [name: string, value: AttributeValue];

/** How a value is given: as `true`, as a string, or in `trusted`. */
export type Form = 'bare' | 'string' | 'trusted';

export class AttributeForms {
  readonly #options: RenderOptions;
  readonly #alone = new Map<string, { isCode: boolean; canBeBare: boolean }>();

  constructor(options: RenderOptions) {
    this.#options = options;
  }

  /** The form of each of an element's attributes. One may decide how another is guarded. */
  of({ name: element, attributes }: ElementNode): Form[] {
    if (!attributes.length) return [];
    const vouched = this.#values(
      element,
      attributes.map(({ name, value }) => [name, trusted(value)]),
    );
    const plain = this.#values(
      element,
      attributes.map(({ name, value }) => [
        name,
        this.#byName(element, name).isCode ? trusted(value) : value,
      ]),
    );
    return attributes.map(({ name, isBare }) => {
      const { isCode, canBeBare } = this.#byName(element, name);
      if (isCode || plain.get(name) !== vouched.get(name)) return 'trusted';
      return isBare && canBeBare ? 'bare' : 'string';
    });
  }

  #byName(element: string, name: string): { isCode: boolean; canBeBare: boolean } {
    const key = `${element} ${name}`;
    const known = this.#alone.get(key) ?? {
      isCode: this.#print(element, [[name, 'x']]) === undefined,
      canBeBare: this.#print(element, [[name, true]])?.includes('=') === false,
    };
    this.#alone.set(key, known);
    return known;
  }

  #values(element: string, entries: readonly Entry[]): Map<string | undefined, string | undefined> {
    const written = this.#print(element, entries)?.matchAll(/ ([^ =]+)="([^"]*)"/g) ?? [];
    return new Map([...written].map(([, name, value]) => [name, value]));
  }

  /** Undefined if the run-time refuses. */
  #print(element: string, entries: readonly Entry[]): string | undefined {
    try {
      return render(
        () => renderTag(element, undefined, { attr: Object.fromEntries(entries) }),
        this.#options,
      );
    } catch (error) {
      if (error instanceof CaribouError) return undefined;
      throw error;
    }
  }
}
