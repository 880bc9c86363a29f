// Files a form's errors under the names of its controls.
import { type FormError, readErrors } from './error-shapes.ts';
import { isIndex, keyOf } from './names.ts';
import type { ValuesByName } from './values.ts';

const NONE: readonly string[] = [];

function withBrackets(name: string): string {
  return name.replace(/\.([^.[]*)/g, '[$1]');
}

export class Messages {
  readonly #all: FormError[] = [];
  readonly #ownKeys = new Set<string>();
  readonly #withItems = new Map<string, string[]>();

  /** The values tell a control named `root`, say, from a validator's key of that name. */
  constructor(errors: unknown, values: ValuesByName | undefined) {
    const hasValue = (name: string): boolean =>
      values?.(name) !== undefined || values?.(withBrackets(name)) !== undefined;
    for (const { name, message, literalName } of readErrors(errors, hasValue)) {
      const isLiteral = literalName && hasValue(literalName);
      this.#all.push({ name: isLiteral ? literalName : name, message });
      if (!isLiteral) this.#file(name, message);
      // Also with no value, since a control may have sent none.
      if (literalName) this.#file(literalName, message);
    }
  }

  #file(name: string, message: string): void {
    const key = keyOf(name);
    this.#ownKeys.add(key);
    this.#append(key, message);
    const dot = key.lastIndexOf('.');
    if (dot > 0 && isIndex(key.slice(dot + 1))) this.#append(key.slice(0, dot), message);
  }

  #append(key: string, message: string): void {
    if (!this.#withItems.get(key)?.push(message)) this.#withItems.set(key, [message]);
  }

  all(): FormError[] {
    return this.#all.map((error) => ({ ...error }));
  }

  /** The messages for a name, and for the items of the list that it names. */
  about(name: string): readonly string[] {
    return (this.#all.length && this.#withItems.get(keyOf(name))) || NONE;
  }

  /** Whether there is one for the control at `index` among several of one name, or for them all. */
  concernItem(name: string, index: number): boolean {
    if (!this.#all.length) return false;
    const item = name.includes('[]') ? name.replace('[]', `[${index}]`) : `${name}.${index}`;
    return this.#ownKeys.has(keyOf(name)) || this.#ownKeys.has(keyOf(item));
  }
}

export const NO_MESSAGES: Messages = /* @__PURE__ */ new Messages([], undefined);
