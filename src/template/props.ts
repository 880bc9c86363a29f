import { fail } from '../core/errors.ts';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Validation<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** The part of the Standard Schema interface that Caribou uses. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Validation<T> | Promise<Validation<T>>;
  };
}

/** Returns the schema's output. `prefix` is the name of the prop, when checking only one. */
export function checkProps<T>(
  schema: StandardSchema<T>,
  value: unknown,
  owner: string,
  prefix: readonly string[] = [],
): T {
  if (!schema['~standard']) {
    fail('INVALID_PROPS', `The schema of ${owner} is not a Standard Schema, such as Zod makes.`);
  }
  const result = schema['~standard'].validate(value);
  if (result instanceof Promise) {
    result.catch(() => {});
    fail('INVALID_PROPS', `The schema of ${owner} is async. Do that check before rendering.`);
  }
  if (!result.issues) return result.value;
  const problems = result.issues.map(({ message, path = [] }) => {
    const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
    return `${[...prefix, ...keys].join('.') || 'props'}: ${message}`;
  });
  return fail('INVALID_PROPS', `Wrong props for ${owner}. ${problems.join('; ')}`);
}

/** What a schema fills in for a missing prop. An optional prop may be missing whatever its schema says. */
export function schemaDefault(schema: StandardSchema): unknown {
  try {
    const result = schema['~standard'].validate(undefined);
    if (result instanceof Promise) result.catch(() => {});
    else if (!result.issues) return result.value;
  } catch {
    // A schema that throws has no default either.
  }
  return undefined;
}

function hasProtoKey(props: object | null | undefined): boolean {
  return props != null && Object.hasOwn(props, '__proto__');
}

/** `{ ...first, ...second }`. V8 is many times slower to add a key to an object that a spread made. */
export function joinProps(
  first: object | null | undefined,
  second?: object,
): Record<string, unknown> {
  try {
    // Parsed JSON may have this key, and assigning it would set the prototype.
    if (!hasProtoKey(first) && !hasProtoKey(second))
      return Object.assign({}, first, second) as Record<string, unknown>;
  } catch {
    // Where Object.prototype is frozen, a key such as `toString` cannot be assigned.
  }
  return { ...first, ...second };
}
