import * as z from 'zod';
import { DURATION_HINT, parseDuration } from '../duration.ts';
import { VarysError } from '../errors.ts';
import type { CheckDescription, FieldSchema } from './check.ts';
import type { CheckDefinition } from './define.ts';
import { flagName, nameProblem } from './names.ts';
import { definitionsOf, inlined } from './references.ts';
import { isNamedSecret, secretDefaultsOf } from './secrets.ts';

export const LONGEST_DEADLINE = 3_600_000;
const MEMBERS = ['name', 'description', 'input', 'deadline', 'info', 'test', 'summary', 'figures'];
const RESERVED_FIELD =
  /^(?:check-name|checks|config|deadline|format|help|run-test|store|timestamp)$/;
const TARGET_NAME =
  /(?:^|-)(?:address|args?|cmd|command|dir|directory|domain|endpoint|file|filename|folder|host|hostname|ip|mount|path|port|script|server|socket|target|uri|url)(?:e?s)?$/;
const TARGET_FORMAT = /^(?:uri|hostname|ipv[46]|cidrv[46])$/;

/** A field and the schemas nested in it. */
export function alternativesOf(schema: FieldSchema): FieldSchema[] {
  return [schema, ...(schema.anyOf ?? []).flatMap(alternativesOf)];
}

/** Whether a schema, or any inside it, has `.meta({ secret: true })`. */
function isMarkedSecret(schema: unknown): boolean {
  if (typeof schema !== 'object' || !schema) return false;
  return (schema as FieldSchema).secret === true || Object.values(schema).some(isMarkedSecret);
}

/** Errs on the safe side for a check whose author did not think to say. */
function looksLikeTarget(name: string, schema: FieldSchema): boolean {
  return alternativesOf(schema).some((each) => {
    if (each.restricted !== undefined) return each.restricted;
    if (each.items) return looksLikeTarget(name, each.items);
    if (Object.entries(each.properties ?? {}).some((property) => looksLikeTarget(...property)))
      return true;
    if (each.enum || each.anyOf || each.type === 'boolean') return false;
    const isNumber = each.type === 'number' || each.type === 'integer';
    if (isNumber) return /(?:^|-)ports?$/.test(flagName(name));
    return TARGET_FORMAT.test(each.format ?? '') || TARGET_NAME.test(flagName(name));
  });
}

function refuseUngivable({ type, coerce }: { type: string; coerce?: boolean }): void {
  if (type === 'date' && !coerce)
    throw new VarysError('z.date() cannot be given as text; use z.coerce.date() or z.iso.date()');
  if (type === 'bigint')
    throw new VarysError('JSON cannot hold z.bigint(); use z.number() or z.string()');
}

function withoutDefaults<T>(schema: T): T {
  return JSON.parse(
    JSON.stringify(schema, (key, value) => (key === 'default' ? undefined : value)),
  );
}

function describeInput(
  input: CheckDefinition['input'],
): Pick<CheckDescription, 'fields' | 'definitions'> {
  if (input === undefined) return { fields: [] };
  if (input?._zod?.def.type !== 'object') {
    throw new VarysError("input must be z.object({ … }), with the z that 'varys' exports");
  }
  const whole = z.toJSONSchema(input, {
    io: 'input',
    unrepresentable: 'any',
    override: ({ zodSchema }) => refuseUngivable(zodSchema._zod.def),
  });
  const definitions = definitionsOf({ ...whole });
  const root = inlined({ $ref: '#' }, definitions) as FieldSchema & { required?: string[] };
  const { properties = {}, required = [] } = root;
  const flags = new Set<string>();
  const fields = Object.entries(properties).map(([name, schema]) => {
    const flag = flagName(name);
    if (
      !/^[a-z]\w*$/i.test(name.replaceAll('-', '_')) ||
      RESERVED_FIELD.test(flag) ||
      flags.has(flag)
    ) {
      throw new VarysError(
        `the input "${name}" cannot be a flag, or that flag is taken; rename it`,
      );
    }
    flags.add(flag);
    const isRestricted = schema.restricted ?? looksLikeTarget(name, schema);
    const [kind = schema] = schema.secret === undefined ? (schema.anyOf ?? []) : [];
    const isSecret = isMarkedSecret(schema) || isNamedSecret(name, kind.type, kind);
    const secrets = secretDefaultsOf(schema, isSecret);
    return {
      name,
      schema: isSecret || secrets.length ? withoutDefaults(schema) : schema,
      fallback: schema.default,
      isRequired: required.includes(name),
      isRestricted,
      isSecret,
      secrets,
    };
  });
  if (!JSON.stringify(root).includes('"$ref"')) return { fields };
  const hasSecret = fields.some(({ isSecret, secrets }) => isSecret || secrets.length);
  return { fields, definitions: hasSecret ? withoutDefaults(definitions) : definitions };
}

/** Checks a definition, which may come from JavaScript, and describes it. */
export function describeCheck(definition: CheckDefinition): CheckDescription {
  if (typeof definition?.info !== 'function') {
    throw new VarysError('it must `export default defineCheck({ name, info })`');
  }
  // A misspelt `test` would pass for ever.
  const unknown = Object.keys(definition).find((key) => !MEMBERS.includes(key));
  if (unknown) throw new VarysError(`"${unknown}" is unknown; a check has ${MEMBERS.join(', ')}`);
  const { name, description = '', deadline: given = 10_000 } = definition;
  const problem = nameProblem(name);
  if (problem) throw new VarysError(problem);
  const deadline = typeof given === 'string' ? parseDuration(given) : given;
  if (!deadline || !(deadline > 0 && deadline <= LONGEST_DEADLINE)) {
    throw new VarysError(`deadline must be milliseconds or ${DURATION_HINT}, up to 1h`);
  }
  return { name, description: String(description), deadline, ...describeInput(definition.input) };
}
