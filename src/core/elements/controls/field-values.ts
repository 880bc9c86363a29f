import { describe, fail } from '../../errors.ts';
import { isPlainObject, scalarText } from '../../values.ts';

/** What a control submits for a value. Undefined for what none can hold, such as a file or a record. */
export function fieldText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (value === null || (value instanceof Date && Number.isNaN(+value))) return '';
  const text = typeof value === 'boolean' ? `${value}` : scalarText(value);
  if (text !== undefined || typeof value !== 'object') return text;
  const isRecord = isPlainObject(value) || value.toString === Object.prototype.toString;
  if (isRecord || Symbol.iterator in value) return undefined;
  // Its toString may give an amount, or every field of a document.
  return fail(
    'INVALID_ATTRIBUTE',
    `A control cannot hold ${describe(value)}. Pass one of its fields, or give it a toJSON() that returns its text.`,
  );
}

/** Text as it is after a trip through a page and a submission, which change line ends. */
function comparable(text: string): string {
  if (!/[\r\0\ud800-\udfff]/.test(text)) return text;
  return text.replace(/\r\n?/g, '\n').replace(/[\0\p{Cs}]/gu, '\ufffd');
}

/** Databases give booleans as 1 and 0, and controls spell them in either way. */
function otherTexts(value: unknown, isAlone: boolean): string[] {
  if (typeof value === 'boolean') return value ? ['1', 'on'] : ['0'];
  if (!isAlone || typeof value === 'string') return [];
  return value === 1 || value === 1n ? ['true'] : value === 0 || value === 0n ? ['false'] : [];
}

const FIRST = [0];

/** The values under one name, which any number of forms may share. */
export class FieldValues {
  readonly list: readonly unknown[];
  /** They were given as a list, even if of one. */
  readonly isList: boolean;
  #isFragile: boolean | undefined;
  #indexes: Map<string, number[]> | undefined;

  constructor(given: unknown) {
    this.isList = typeof given === 'object' && (Array.isArray(given) || given instanceof Set);
    const all = this.isList ? [...(given as unknown[])] : [given];
    this.list =
      typeof given === 'string' ? all : all.filter((each) => fieldText(each) !== undefined);
  }

  indexesOf(text: string): readonly number[] | undefined {
    const only = this.list[0];
    // One text that a submission cannot change needs no map.
    if (!this.isList && typeof only === 'string') {
      this.#isFragile ??= /[\r\n\0\ud800-\udfff\ufffd]/.test(only);
      if (!this.#isFragile) return only === text ? FIRST : undefined;
    }
    if (!this.#indexes) {
      this.#indexes = new Map();
      for (const [index, value] of this.list.entries()) {
        const others = otherTexts(value, this.list.length === 1);
        for (const each of [comparable(fieldText(value) as string), ...others])
          if (!this.#indexes.get(each)?.push(index)) this.#indexes.set(each, [index]);
      }
    }
    return this.#indexes.get(comparable(text));
  }
}
