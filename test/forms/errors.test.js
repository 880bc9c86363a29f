import { allErrors, fieldErrors, fieldValue, fillForm, render } from 'caribou';
import { form, input } from 'caribou/html';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { thrown } from '../support/errors.js';
import { typeErrors, wrongLines } from '../support/types.js';
import { view, viewsWith } from '../support/views.js';

/** What `read` gives in a filled form. */
function inForm(values, errors, read) {
  let result;
  const content = () => {
    result = read();
  };
  render(() => fillForm(values, () => form(content), { errors }));
  return result;
}

const listed = (errors, values) =>
  inForm(values, errors, allErrors).map(({ name, message }) => `${name}: ${message}`);

const VALUES = { email: 1, rows: [{ id: 'a' }, { id: 2 }] };
const { error } = z
  .object({ email: z.string('Email'), rows: z.array(z.object({ id: z.string('Id') })) })
  .refine(() => false, { error: 'Form', when: () => true })
  .safeParse(VALUES);
const { issues } = v.safeParse(
  v.pipe(
    v.object({ email: v.string('Email'), rows: v.array(v.object({ id: v.string('Id') })) }),
    v.rawCheck(({ addIssue }) => addIssue({ message: 'Form' })),
  ),
  VALUES,
);

describe.each([
  ["Zod's issues", error.issues],
  ["Zod's tree", z.treeifyError(error)],
  ["Zod's tree after JSON", JSON.parse(JSON.stringify(z.treeifyError(error)))],
  ["Zod's format", error.format()],
  ["Valibot's issues", issues],
  ["Valibot's flattened errors", v.flatten(issues)],
])('%s', (_, errors) => {
  test('are listed under dotted names', () => {
    expect(listed(errors, VALUES).sort()).toEqual([': Form', 'email: Email', 'rows.1.id: Id']);
  });

  test('are found by name', () => {
    const read = () => ['', 'email', 'rows[0][id]', 'rows[1][id]'].map((name) => fieldErrors(name));
    expect(inForm(VALUES, errors, read)).toEqual([['Form'], ['Email'], [], ['Id']]);
  });

  test('mark the right one of the controls named rows[][id]', () => {
    const rows = () => VALUES.rows.map(() => input({ name: 'rows[][id]' }));
    expect(render(() => fillForm(VALUES, rows, { errors }))).toBe(
      '<input name="rows[][id]" value="a"><input name="rows[][id]" aria-invalid="true" value="2">',
    );
  });
});

test("Zod's flattened errors have only the first step of each path", () => {
  expect(listed(z.flattenError(error), VALUES)).toEqual([': Form', 'email: Email', 'rows: Id']);
});

test("Valibot's other errors are the form's", () => {
  const found = v.safeParse(v.set(v.string('Item')), new Set([1]));
  expect(listed(v.flatten(found.issues))).toEqual([': Item']);
});

describe.each([
  ['root', { root: ['Wrong'] }],
  ['root', { root: 'Wrong' }],
  ['other', { other: ['Wrong'] }],
  ['nested', { nested: ['Wrong'] }],
  ['nested[a]', { nested: { a: ['Wrong'] } }],
  ['errors', { errors: ['Wrong'] }],
  ['_errors', { _errors: ['Wrong'] }],
  ['formErrors', { formErrors: ['Wrong'] }],
  ['fieldErrors', { fieldErrors: ['Wrong'] }],
  ['fieldErrors.a', { formErrors: [], fieldErrors: { a: ['Wrong'] } }],
  ['items[0][errors]', { errors: [], items: [{ errors: ['Wrong'] }] }],
])('a control named %s, with %j', (name, errors) => {
  test('gets its message', () => {
    expect(inForm(undefined, errors, () => fieldErrors(name))).toEqual(['Wrong']);
  });

  test('is the only one to get it, if it has a value', () => {
    const read = () => [name, '', 'a', '0'].map((each) => fieldErrors(each));
    for (const values of [{ [name]: '' }, new URLSearchParams({ [name]: '' })])
      expect(inForm(values, errors, read)).toEqual([['Wrong'], [], [], []]);
  });
});

test.each(['root', 'nested', 'errors', 'properties', 'items', 'fieldErrors'])(
  "a field named %s is read from inside a validator's shape",
  (name) => {
    const values = { [name]: 1 };
    const zod = z.object({ [name]: z.string('Wrong') }).safeParse(values).error;
    const valibot = v.safeParse(v.object({ [name]: v.string('Wrong') }), values).issues;
    for (const errors of [
      z.flattenError(zod),
      z.treeifyError(zod),
      zod.format(),
      v.flatten(valibot),
    ])
      expect(listed(errors, values)).toEqual([`${name}: Wrong`]);
  },
);

test('allErrors keeps the order, and the spelling of a key', () => {
  const errors = { 'b[0]': ['One', 'Two'], '': 'Form', a: { c: 'Three' }, d: null };
  expect(listed(errors)).toEqual(['b[0]: One', 'b[0]: Two', ': Form', 'a.c: Three']);
  expect(listed(undefined)).toEqual([]);
  expect(render(() => allErrors().length)).toBe('0');
  expect(thrown(allErrors).code).toBe('OUTSIDE_RENDER');
});

test.each([
  [{ root: [1] }],
  [{ errors: [], properties: { a: true } }],
  [{ fieldErrors: new Map() }],
])('%j is refused', (errors) => expect(thrown(() => listed(errors)).code).toBe('INVALID_OPTION'));

test.each([
  [{ details: [{ text: 'Wrong', field: 'a' }] }],
  [{ a: { type: 'required', message: 'Wrong' } }],
  [{ message: 'Not valid', errors: { a: ['Wrong'] } }],
  [{ errors: [{ type: 'field', path: 'a', msg: 'Wrong', value: 'SECRET' }] }],
  [{ value: { a: 'SECRET' } }],
  [[{ field: 'a', rule: 'required', message: 'Wrong' }]],
  [[{ instancePath: '/a', keyword: 'type', message: 'Wrong' }]],
  [[{ loc: ['body', 'a'], type: 'missing', msg: 'Wrong' }]],
  [[{ path: '/a', message: 'Wrong' }]],
  ['Wrong'],
])('the unknown shape %j is refused, even if the page lists every error', (errors) => {
  const error = thrown(() => listed(errors, { a: '' }));
  expect(error).toMatchObject({
    code: 'INVALID_OPTION',
    message: expect.stringContaining('by name'),
  });
  expect(error.message).not.toContain('SECRET');
});

test('a nested field may be named message', () => {
  const values = { contact: { message: '' } };
  expect(listed({ contact: { message: 'Wrong' } }, values)).toEqual(['contact.message: Wrong']);
  expect(listed({ 'contact.message': 'Wrong', message: 'Too' })).toHaveLength(2);
});

test('an error that no control shows does not fail the page', () => {
  const errors = { b: 'Wrong' };
  const page = ['a', 'b'].map((name) => () => fillForm({}, () => input({ name }), { errors }));
  expect(render(page)).toBe('<input name="a"><input name="b" aria-invalid="true">');
});

test("express-validator's list, result and map are read, without the values in them", () => {
  const field = (path, msg) => ({ type: 'field', value: 'SECRET', msg, path, location: 'body' });
  const list = [
    field('email', 'Email'),
    field('rows[1].id', 'Id'),
    { type: 'alternative_grouped', msg: 'Form', nestedErrors: [[field('phone', 'Phone')]] },
  ];
  const mapped = { email: list[0], 'rows[1].id': list[1], _alternative_grouped: list[2] };
  for (const errors of [list, mapped, Object.create({ array: () => list })])
    expect(listed(errors)).toEqual(['email: Email', 'rows.1.id: Id', ': Form']);
});

test('fieldValue gives what is held for a name', () => {
  const read = (names) => () => names.map((name) => fieldValue(name));
  const values = { on: false, a: { b: 1 }, one: ['x'], none: [] };
  expect(inForm(values, null, read(['on', 'a[b]', 'one', 'none', 'missing']))).toEqual([
    false,
    1,
    ['x'],
    [],
    undefined,
  ]);
  expect(inForm(new URLSearchParams('a=1&b=1&b=2'), null, read(['a', 'b']))).toEqual([
    '1',
    ['1', '2'],
  ]);
  expect(render(() => typeof fieldValue('a'))).toBe('undefined');
});

test('allErrors and fieldValue need no import in a template file', async () => {
  const page =
    "fillForm({ a: 1 }, () => p(fieldValue('a'), allErrors()[0].message), { errors: { a: '!' } })";
  const { views } = await viewsWith(view('v', page));
  expect(await views.render('v')).toBe('<p>1!</p>');
});

test("the types take each validator's shapes", async () => {
  const source = `import { allErrors, type FormError, type FormErrors } from 'caribou';
import * as v from 'valibot';
import { z } from 'zod';
declare const error: z.ZodError<{ a: string; rows: { id?: string }[]; pair: [string, number] }>;
const schema = v.object({ a: v.array(v.string()) });
declare const issues: [v.InferIssue<typeof schema>];
export const zod: FormErrors[] = [z.flattenError(error), z.treeifyError(error), z.formatError(error)];
export const valibot: FormErrors[] = [issues, v.flatten(issues), v.flatten<typeof schema>(issues)];
export const all: FormError[] = allErrors();
export const codes: FormErrors = z.flattenError(error, () => 1); // wrong
`;
  const options = { skipLibCheck: true };
  const errors = await typeErrors({ 'page.ts': source }, { packages: ['zod', 'valibot'], options });
  expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(
    wrongLines('page.ts', source),
  );
});
