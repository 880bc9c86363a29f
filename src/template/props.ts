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
