// Zod writes a recursive or named schema once, and points at it with `$ref`.
import { isJsonObject } from '../json.ts';

/** Schemas by the `$ref` that points at each. */
export type Definitions = Readonly<Record<string, object>>;

export function definitionsOf({
  $defs = {},
  $schema,
  ...root
}: Record<string, unknown>): Definitions {
  const named = Object.entries($defs as Definitions).map(([name, schema]) => [
    `#/$defs/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`,
    schema,
  ]);
  return { '#': root, ...Object.fromEntries(named) };
}

/** A copy with each reference written out, but for one inside its own definition. */
export function inlined(value: unknown, definitions: Definitions, open: string[] = []): unknown {
  if (Array.isArray(value)) return value.map((each) => inlined(each, definitions, open));
  if (!isJsonObject(value)) return value;
  const { $ref, ...rest } = value;
  if (typeof $ref === 'string' && definitions[$ref] && !open.includes($ref))
    return inlined({ ...definitions[$ref], ...rest }, definitions, [...open, $ref]);
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, inlined(each, definitions, open)]),
  );
}
