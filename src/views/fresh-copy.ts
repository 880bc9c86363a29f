// A prop's default must not carry one request's changes into the next.
import { describe, fail } from '../core/errors.ts';
import { isPlainObject } from '../core/values.ts';

/** What `structuredClone` would keep of a value; nothing if it would refuse or change it. */
function partsOf(value: unknown): unknown[] | undefined {
  if (Object(value) !== value) return typeof value === 'symbol' ? undefined : [];
  if (isPlainObject(value)) return Object.values(value);
  const kind = (value as object).constructor.name;
  if (/^(?:Array|Map|Set)$/.test(kind)) return [...(value as Iterable<unknown>)];
  return /^(?:Date|RegExp|\w+\d(?:Clamped)?Array)$/.test(kind) ? [] : undefined;
}

/** Refuses data that holds something which cannot be copied. */
export function requireCopyable(prop: string, fallback: unknown): void {
  // These are data too, which a template may well change.
  const isUrl = fallback instanceof URL || fallback instanceof URLSearchParams;
  const reached = new Set(isUrl ? [fallback] : partsOf(fallback));
  for (const value of reached) {
    const parts =
      partsOf(value) ??
      fail(
        'INVALID_PROPS',
        `The default of "${prop}" holds ${describe(value)}, so a render cannot get its own copy. Leave the default out, and write props.${prop} ?? … in the template.`,
      );
    for (const part of parts) reached.add(part);
  }
}

/** A function, or an instance of a class, is given as it is. */
export function freshCopy(fallback: unknown): unknown {
  if (typeof fallback !== 'object' || !fallback) return fallback;
  if (Array.isArray(fallback) && !fallback.length) return [];
  return partsOf(fallback) ? structuredClone(fallback) : fallback;
}
