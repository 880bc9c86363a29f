// JSON.stringify, but for the values that it would drop, or turn into `{}` or `null`.
import { describe, fail } from './errors.ts';
import { isPlainObject } from './values.ts';

const USE_PLAIN_DATA = 'Pass plain data, or give it a toJSON method.';

function hasMethod(value: object, name: PropertyKey): boolean {
  return typeof Reflect.get(value, name) === 'function';
}

/** The fix, if JSON would lose what this object holds. */
function fixForObject(value: object): string | undefined {
  if (Array.isArray(value) || isPlainObject(value)) return undefined;
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (/^(?:String|Number|Boolean)$/.test(kind)) return undefined;
  if (hasMethod(value, 'then')) return 'Wait for it first, with defer(promise, (value) => …).';
  if (hasMethod(value, Symbol.iterator)) return 'Pass [...items], or Object.fromEntries(items).';
  // Built-in objects, private fields and a class's getters all hold what JSON cannot see.
  const showsFields = kind === 'Object' && Object.keys(value).length > 0;
  return showsFields && !hasMethod(value, Symbol.asyncIterator) ? undefined : USE_PLAIN_DATA;
}

/** What is wrong with a member, whose `toJSON` has already given `value`. */
function problemWith(value: unknown, holder: object, key: string): string | undefined {
  if (value === undefined || typeof value === 'string' || typeof value === 'boolean')
    return undefined;
  const lacking = (what: string, fix: string): string => `${what}, which has no JSON form. ${fix}`;
  if (typeof value === 'number')
    return Number.isFinite(value) ? undefined : lacking(`${value}`, 'Pass null or a string.');
  if (value === null) {
    const isDate = Reflect.get(holder, key) instanceof Date;
    return isDate ? lacking('an invalid Date', 'Pass null.') : undefined;
  }
  if (typeof value === 'bigint') return lacking('a BigInt', 'Pass a string or a number.');
  const fix = typeof value === 'object' ? fixForObject(value) : 'Leave it out.';
  return fix && lacking(describe(value), fix);
}

function stepText(key: string): string {
  if (/^\d+$/.test(key)) return `[${key}]`;
  return /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** `undefined` is `null`, but as a property it is left out. `subject` says whose value this is. */
export function losslessJson(root: unknown, subject: string): string {
  /** The objects that are being written, outermost first, and the key of each. */
  const open: object[] = [];
  const keys: string[] = [];
  function check(this: object, key: string, value: unknown): unknown {
    for (; open.length && open[open.length - 1] !== this; open.pop()) keys.pop();
    const isObject = typeof value === 'object' && value !== null;
    const problem =
      isObject && open.includes(value)
        ? 'an object that holds itself, which has no JSON form. Leave that reference out.'
        : problemWith(value, this, key);
    if (problem) {
      const path = [...keys, key].slice(1).map(stepText).join('');
      fail('INVALID_CONTENT', `In ${subject}, value${path} is ${problem}`);
    }
    if (isObject) {
      open.push(value);
      keys.push(key);
    }
    return value;
  }
  return JSON.stringify(root, check) ?? 'null';
}
