import * as z from 'zod';
import { DURATION_HINT, parseDuration } from '../duration.ts';
import { VarysError } from '../errors.ts';
import type { CheckDescription, Field, FieldSchema } from './check.ts';
import type { CheckDefinition } from './define.ts';
import { flagName, nameProblem } from './names.ts';

export const LONGEST_DEADLINE = 3_600_000;
const RESERVED_FIELD =
  /^(?:check-name|checks|config|deadline|format|help|run-test|store|timestamp)$/;
const TARGET_NAME =
  /(?:^|-)(?:address|args?|cmd|command|dir|directory|domain|endpoint|file|filename|folder|host|hostname|ip|path|port|script|server|socket|uri|url)(?:e?s)?$/;
const TARGET_FORMAT = /^(?:uri|hostname|ipv[46]|cidrv[46])$/;

/** A field and the schemas nested in it. */
export function alternativesOf(schema: FieldSchema): FieldSchema[] {
  return [schema, ...(schema.anyOf ?? []).flatMap(alternativesOf)];
}

/** Errs on the safe side for a check whose author did not think to say. */
function looksLikeTarget(name: string, schema: FieldSchema): boolean {
  return alternativesOf(schema).some((each) => {
    if (each.items) return looksLikeTarget(name, each.items);
    if (each.enum || each.anyOf || each.type === 'boolean') return false;
    const isNumber = each.type === 'number' || each.type === 'integer';
    if (isNumber) return /(?:^|-)ports?$/.test(flagName(name));
    return TARGET_FORMAT.test(each.format ?? '') || TARGET_NAME.test(flagName(name));
  });
}

function fieldsOf(input: CheckDefinition['input']): Field[] {
  if (input === undefined) return [];
  if (input?._zod?.def.type !== 'object') {
    throw new VarysError("input must be z.object({ … }), with the z that 'varys' exports");
  }
  const { properties = {}, required = [] } = z.toJSONSchema(input, {
    io: 'input',
    unrepresentable: 'any',
  });
  const flags = new Set<string>();
  return Object.entries(properties as Record<string, FieldSchema>).map(([name, schema]) => {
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
    return { name, schema, isRequired: required.includes(name), isRestricted };
  });
}

/** Checks a definition, which may come from JavaScript, and describes it. */
export function describeCheck(definition: CheckDefinition): CheckDescription {
  if (typeof definition?.info !== 'function') {
    throw new VarysError('it must `export default defineCheck({ name, info })`');
  }
  const { name, description = '', deadline: given = 10_000 } = definition;
  const problem = nameProblem(name);
  if (problem) throw new VarysError(problem);
  const deadline = typeof given === 'string' ? parseDuration(given) : given;
  if (!deadline || !(deadline > 0 && deadline <= LONGEST_DEADLINE)) {
    throw new VarysError(`deadline must be milliseconds or ${DURATION_HINT}, up to 1h`);
  }
  return { name, description: String(description), deadline, fields: fieldsOf(definition.input) };
}
