// Reads the shapes in which validators report errors, as one list.
import { describe, fail } from '../core/errors.ts';
import { isNothing, isPlainObject } from '../core/values.ts';
import { keyOf } from './names.ts';

/** An issue, as any Standard Schema validator reports one. */
interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | undefined;
}

/** An error of express-validator. Those with no path concern several fields, or unknown ones. */
interface ExpressError {
  readonly type: 'field' | 'alternative' | 'alternative_grouped' | 'unknown_fields';
  readonly msg: string;
  readonly path?: string;
}

type Nested = string | MessagesByName | false | null | undefined;

interface MessagesByName {
  readonly [name: string]: Nested | readonly Nested[];
}

/** Standard Schema issues, messages by name, Zod's or Valibot's summary, or express-validator's errors. */
export type FormErrors =
  | readonly (Issue | ExpressError)[]
  | { readonly issues: readonly Issue[] }
  | { array(): readonly ExpressError[] }
  | { readonly [name: string]: ExpressError }
  | MessagesByName;

/** One message of a form. */
export interface FormError {
  /** A path with dots, a key as it was given, or `''` for the form as a whole. */
  readonly name: string;
  readonly message: string;
}

export interface ReadError extends FormError {
  /** Its name if what looks like a validator's key, such as `root`, is a control's after all. */
  readonly literalName?: string;
}

/** A message, and the keys that lead to it. */
interface Leaf {
  readonly keys: readonly string[];
  readonly message: string;
  readonly isInList: boolean;
}

interface Shape {
  fits(errors: Record<string, unknown>): boolean;
  /** The path of the field that keys lead to. Undefined if the shape has no such keys. */
  pathOf(keys: readonly string[]): readonly string[] | undefined;
}

function flatShape(formKeys: readonly string[], fieldsKey: string): Shape {
  return {
    fits: (errors) =>
      Object.keys(errors).every((key) => key === fieldsKey || formKeys.includes(key)),
    pathOf: ([first, ...rest]) =>
      rest.length === (first === fieldsKey ? 1 : 0) ? rest : undefined,
  };
}

function pathInTree([first, key, ...rest]: readonly string[]): string[] | undefined {
  if (key === undefined) return first === 'errors' ? [] : undefined;
  const below = first === 'properties' || first === 'items' ? pathInTree(rest) : undefined;
  return below && [key, ...below];
}

const SHAPES: readonly Shape[] = [
  // Zod's flattenError, treeifyError and formatError.
  /* @__PURE__ */ flatShape(['formErrors'], 'fieldErrors'),
  { fits: ({ errors }) => Array.isArray(errors), pathOf: pathInTree },
  {
    fits: ({ _errors }) => Array.isArray(_errors),
    pathOf: (keys) => (keys.at(-1) === '_errors' ? keys.slice(0, -1) : undefined),
  },
  // Valibot's flatten.
  /* @__PURE__ */ flatShape(['root', 'other'], 'nested'),
];

const DEEPEST = 32;

/** Where other libraries say which field an issue concerns. */
const OTHER_PLACES = ['field', 'param', 'property', 'instancePath', 'dataPath', 'pointer', 'loc'];

/** Keys that lead into another library's issue or wrapper, unless the form has such a field. */
const OTHER_KEYS = /^(?:errors|value)\.|\.(?:message|msg)$|\.\d+\.(?:field|param|property|path)$/;

function failErrors(found: string): never {
  return fail(
    'INVALID_OPTION',
    `The errors of fillForm() are issues, as in [{ message, path: ['email'] }], or messages by name, as in { email: 'Required', 'address.city': ['Too long'] }. Found ${found}.`,
  );
}

function addLeaves(leaves: Leaf[], found: object, keys: readonly string[]): Leaf[] {
  if (keys.length > DEEPEST) failErrors(`objects that nest more than ${DEEPEST} deep`);
  const isInList = Array.isArray(found);
  for (const key of Object.keys(found)) {
    const each = (found as Record<string, unknown>)[key];
    if (each === '' || (isNothing(each) && each !== true)) continue;
    if (typeof each === 'string')
      leaves.push({ keys: isInList ? keys : [...keys, key], message: each, isInList });
    else if (Array.isArray(each) || isPlainObject(each)) addLeaves(leaves, each, [...keys, key]);
    else failErrors(`${describe(each)} under "${[...keys, key].join('.')}"`);
  }
  return leaves;
}

function isIssue(value: unknown): value is Issue {
  const issue = value as Issue | null | undefined;
  if (typeof issue?.message !== 'string') return false;
  return issue.path == null ? !OTHER_PLACES.some((key) => key in issue) : Array.isArray(issue.path);
}

function isExpressError(value: unknown): value is ExpressError {
  const { msg, type = '' } = (value ?? {}) as Partial<ExpressError>;
  return (
    typeof msg === 'string' && /^(?:field|alternative(?:_grouped)?|unknown_fields)$/.test(type)
  );
}

function readItem(item: unknown): FormError {
  if (isExpressError(item)) return { name: keyOf(item.path ?? ''), message: item.msg };
  if (!isIssue(item)) failErrors(`a list that holds ${describe(item)}`);
  const keys = item.path?.map((step) => String(typeof step === 'object' ? step?.key : step));
  return { name: keys?.join('.') ?? '', message: item.message };
}

function listIn(errors: unknown): unknown[] | undefined {
  if (Array.isArray(errors)) return errors;
  const { issues, array } = errors as Record<string, unknown>;
  // A form may have a field named `issues`.
  if (Array.isArray(issues) && issues.every(isIssue)) return issues;
  // express-validator's result, and its `mapped()`.
  if (typeof array === 'function') return array.call(errors);
  const items = isPlainObject(errors) ? Object.values(errors) : failErrors(describe(errors));
  return items.every(isExpressError) ? items : undefined;
}

export function readErrors(errors: unknown, hasValue: (name: string) => boolean): ReadError[] {
  const list = listIn(errors);
  if (list) return list.map(readItem);
  const byName = errors as Record<string, unknown>;
  const leaves = addLeaves([], byName, []);
  const shape = SHAPES.find(
    ({ fits, pathOf }) =>
      leaves.every(({ keys, isInList }) => isInList && pathOf(keys)) && fits(byName),
  );
  return leaves.map(({ keys, message }) => {
    const literalName = keys.join('.');
    if (shape) return { name: shape.pathOf(keys)?.join('.') ?? '', message, literalName };
    if (keys.length > 1 && OTHER_KEYS.test(literalName) && !hasValue(literalName))
      failErrors(`text under "${literalName}". If that is a control's name, write it as one key`);
    return { name: literalName, message };
  });
}
