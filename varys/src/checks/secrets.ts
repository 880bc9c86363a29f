// Keeps the secrets of a run's input out of all that is said about the run.
import { unescape as percentDecoded } from 'node:querystring';
import { isJsonObject } from '../json.ts';
import type { Findings } from '../result.ts';
import type { Field, FieldSchema, Values } from './check.ts';
import { argumentMasker, HIDDEN, isSecretName, maskText } from './secret-text.ts';

export { HIDDEN };

/** A shorter text would be found inside ordinary words. */
const SHORTEST = 4;

/** A switch, a choice and a count such as `tokens` are no secrets, whatever their names. */
export function isNamedSecret(name: string, type: unknown, schema?: FieldSchema): boolean {
  const isCount = (type === 'number' || type === 'integer') && /[^s]s$/i.test(name);
  return schema?.secret ?? (type !== 'boolean' && !isCount && !schema?.enum && isSecretName(name));
}

function noteAll(value: unknown, found: Set<string>): string {
  if (typeof value === 'object' && value)
    for (const each of Object.values(value)) noteAll(each, found);
  else if (typeof value === 'string' || typeof value === 'number') {
    found.add(String(value));
    maskText(String(value), found);
  }
  return HIDDEN;
}

/** A value without the secrets that are named inside it. They are added to `found`. */
export function mask(
  value: unknown,
  schema: FieldSchema | undefined,
  found: Set<string>,
  command?: unknown,
): unknown {
  if (schema?.secret === false) return value;
  if (typeof value === 'string') return maskText(value, found);
  const inner = schema?.anyOf?.find((each) => each.properties ?? each.items) ?? schema;
  if (Array.isArray(value)) {
    const maskArgument = argumentMasker(command, found);
    return value.map((each) =>
      typeof each === 'string' || typeof each === 'number'
        ? keepingType(each, maskArgument(String(each)))
        : mask(each, inner?.items, found),
    );
  }
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => {
      // As in a header that is given as { name, value }.
      const name = key === 'value' && typeof value.name === 'string' ? value.name : key;
      const own = inner?.properties?.[key];
      const isSecret = each !== null && isNamedSecret(name, typeof each, own);
      return [
        maskText(key, found),
        isSecret ? noteAll(each, found) : mask(each, own, found, value.command),
      ];
    }),
  );
}

const keepingType = (value: unknown, text: string): unknown =>
  text === String(value) ? value : text;

/** The secrets in the defaults of a field's schema, at any depth. */
export function secretDefaultsOf(schema: FieldSchema, isSecret: boolean): string[] {
  const found = new Set<string>();
  JSON.stringify(schema, (name, part) => {
    if (part?.default === undefined) return part;
    if (isSecret) noteAll(part.default, found);
    else mask({ [name]: part.default }, { properties: { [name]: part } }, found);
    return part;
  });
  return [...found];
}

/** The input as a result shows it: with defaults, even if the check never got to them. */
function maskInput(fields: readonly Field[], input: Values, found: Set<string>): Values {
  const shown: Record<string, unknown> = {};
  for (const { name, schema, fallback, isSecret, secrets } of fields) {
    for (const secret of secrets) found.add(secret);
    const value = input[name] === undefined ? fallback : input[name];
    if (value !== undefined)
      shown[name] = isSecret ? noteAll(value, found) : mask(value, schema, found, input.command);
  }
  return shown;
}

export function secretsIn(fields: readonly Field[], values: Values): string[] {
  const found = new Set<string>();
  maskInput(fields, values, found);
  return [...found];
}

/** As a URL, a form, JSON or a header may hold it, and as a plugin's output is cut up. */
function spellingsOf(secret: string): string[] {
  const meanings = new Set([
    secret,
    percentDecoded(secret),
    percentDecoded(secret.replaceAll('+', ' ')),
  ]);
  return [...meanings]
    .map((text) => Buffer.from(text).toString())
    .flatMap((text) => [
      text,
      text.toLowerCase(),
      ...text.split(/[|\n]/).map((part) => part.trim()),
      JSON.stringify(text).slice(1, -1),
      encodeURI(text),
      encodeURIComponent(text),
      new URLSearchParams({ '': text }).toString().slice(1),
      Object.assign(new URL('http://a'), { search: `?${text}` }).search.slice(1),
      Object.assign(new URL('http://a'), { pathname: `/${text}` }).pathname.slice(1),
      Buffer.from(text).toString('base64').replace(/=+$/, ''),
    ]);
}

/** Gives a function that hides these secrets in a text. */
export function hider(secrets: Iterable<string>): (text: string) => string {
  const long = ({ length }: string): boolean => length >= SHORTEST;
  const spellings = [...new Set([...secrets].filter(long).flatMap(spellingsOf))]
    .filter(long)
    .sort((left, right) => right.length - left.length);
  return (text) => spellings.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
}

export const hideIn = (text: string, secrets: Iterable<string>): string => hider(secrets)(text);

/** Reads findings, hiding secret inputs wherever they turn up: an error often quotes one. */
export function parseWithoutSecrets(
  json: string,
  fields: readonly Field[],
  secrets: readonly string[],
): Findings {
  const findings: Findings = JSON.parse(json);
  // A schema may have changed the values that were given.
  const found = new Set(secrets);
  const masked = { ...findings, input: maskInput(fields, findings.input, found) };
  if (!found.size) return masked;
  const hide = hider(found);
  const clean = (value: unknown, hidesKeys: boolean, name = ''): unknown => {
    if (Array.isArray(value)) return value.map((each) => clean(each, hidesKeys));
    if (isJsonObject(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, each]) => [
          // The keys of a result's own shape stay, even if a password is the same word.
          hidesKeys && key !== 'success' && key !== 'warning' ? hide(key) : key,
          clean(each, hidesKeys || each === findings.info || each === findings.test_result, key),
        ]),
      );
    // A number, or a text too short to look for, is known by its name.
    if (found.has(String(value)) && isSecretName(name)) return HIDDEN;
    return typeof value === 'string' ? hide(value) : value;
  };
  return clean(masked, false) as Findings;
}
