import {
  attr,
  cached,
  capture,
  defer,
  each,
  fieldErrors,
  fillForm,
  fragment,
  myTag,
  print,
  render,
  renderAsync,
  renderStream,
} from 'caribou';
import { div, form, input, option, select, textarea } from 'caribou/html';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { thrown } from '../support/errors.js';

const filled = (values, content, errors) => render(() => fillForm(values, content, { errors }));
const valuesIn = (html) => [...html.matchAll(/value="(.*?)"/g)].map(([, value]) => value);
const inputs = (name, count) => () => {
  for (let index = 0; index < count; index++) input({ name });
};
const upload = new FormData();
upload.append('a', new File(['text'], 'a.txt'));

test.each([
  ['a', { a: 0 }, '0'],
  ['a', { a: null }, ''],
  ['a', { a: false }, 'false'],
  ['a', { a: '"<' }, '&quot;&lt;'],
  ['a[b]', { a: { b: 'x' } }, 'x'],
  ['a[b]', { 'a[b]': 'x' }, 'x'],
  ['a.b[c]', { 'a.b': { c: 'x' } }, 'x'],
  ['a[1].b', { a: [{}, { b: 'x' }] }, 'x'],
  ['a[]', { a: { 0: 'x' } }, 'x'],
  ['a[]', { a: [] }, ''],
  ['a[]', new URLSearchParams('a[]=x'), 'x'],
  ['constructor', { constructor: 'x' }, 'x'],
  ['constructor', {}, 'default'],
  ['__proto__.toString.name', {}, 'default'],
  ['a.length', { a: ['x'] }, 'default'],
  ['a[]', {}, 'default'],
  ['a', { a: { b: 'x' } }, 'default'],
  ['a', upload, 'default'],
  ['a', undefined, 'default'],
])('the name %s in %j gives %j', (name, values, expected) => {
  expect(valuesIn(filled(values, () => input({ name, value: 'default' })))).toEqual([expected]);
});

test('a date takes the form of its input', () => {
  const html = filled({ a: new Date(0) }, () => input({ name: 'a', type: 'date' }));
  expect(valuesIn(html)).toEqual(['1970-01-01']);
});

test.each(['password', 'PASSWORD', 'file', 'hidden', 'submit', 'reset', 'button', 'image'])(
  'the type %s is never filled, however it is set',
  (type) => {
    const html = filled({ a: 'secret', b: 'secret', c: 'secret' }, () => {
      input({ name: 'a', type });
      input({ name: 'b' }, () => attr('type', type));
      myTag({ tag: 'input', attr: { type } })({ name: 'c' });
    });
    expect(html).not.toContain('secret');
  },
);

test.each([
  ['checkbox', undefined, { a: 'on' }, true],
  ['checkbox', 'yes', { a: true }, true],
  ['checkbox', undefined, { a: false }, false],
  ['checkbox', 2, { a: [1, 2] }, true],
  ['checkbox', 'x', {}, false],
  ['checkbox', 'x', undefined, true],
  ['radio', 'false', { a: false }, true],
  ['radio', 'false', { a: true }, false],
  ['radio', 'x', { a: null }, false],
])('a %s of value %j with %j is checked: %j', (type, value, values, expected) => {
  const html = filled(values, () => input({ name: 'a', type, value, checked: true }));
  expect(html.includes('checked')).toBe(expected);
});

test('controls of one name take its values in turn', () => {
  expect(valuesIn(filled({ a: ['x', 'y'] }, inputs('a[]', 3)))).toEqual(['x', 'y', '']);
  expect(valuesIn(filled({ a: [{}, { b: 'y' }] }, inputs('a[][b]', 2)))).toEqual(['', 'y']);
});

test('a block that throws gives its values back', () => {
  const failing = () => {
    input({ name: 'a' });
    throw new Error('Failed');
  };
  const html = filled({ a: ['x', 'y'] }, () => {
    thrown(() => div(failing));
    inputs('a', 2)();
  });
  expect(valuesIn(html)).toEqual(['x', 'y']);
});

test('each form, and each fragment, has its values', () => {
  const forms = () => [form(inputs('a', 1)), form(inputs('a', 1))];
  expect(valuesIn(filled({ a: 'x' }, forms))).toEqual(['x', 'x']);
  const second = () => [input({ name: 'a' }), fragment('last', inputs('a', 1))];
  const html = render(() => fillForm({ a: ['x', 'y'] }, second), { fragment: 'last' });
  expect(valuesIn(html)).toEqual(['y']);
});

test("a textarea's text is replaced, and keeps a first newline", () => {
  const note = () => textarea('default', () => attr('name', 'a'));
  expect(filled({ a: '\n</textarea>' }, note)).toBe(
    '<textarea name="a">\n\n&lt;/textarea&gt;</textarea>',
  );
  expect(filled({}, note)).toBe('<textarea name="a">default</textarea>');
  expect(render(() => fillForm({ a: '\nx' }, note), { format: 'xml' })).toBe(
    '<textarea name="a">\nx</textarea>',
  );
});

test("a select's own value is its default", () => {
  const size = (multiple) => () =>
    select({ name: 'a', value: 'S', multiple }, () => [option('S'), option('M')]);
  expect(filled({ a: 'M' }, size(false))).toContain('<option>S</option><option selected>M');
  expect(filled({}, size(false))).toContain('<option selected>S');
  expect(filled(undefined, size(true))).toContain('<option selected>S');
  expect(filled({}, size(true))).not.toContain('selected');
});

test('an inner fillForm stands alone', () => {
  const html = filled({ a: 'outer' }, () => {
    fillForm({ a: 'inner' }, inputs('a', 1));
    fillForm(undefined, inputs('a', 1));
    print(capture(inputs('a', 1)));
  });
  expect(valuesIn(html)).toEqual(['inner', 'outer']);
});

test('a fallback leaves the values for the content that replaces it', async () => {
  const later = new Promise((resolve) => setTimeout(resolve, 20));
  const control = inputs('a', 1);
  const page = () => fillForm({ a: 'x' }, () => defer(later, control, { fallback: control }));
  expect(valuesIn(await new Response(renderStream(page)).text())).toEqual(['x', 'x']);
});

test('overlapping renders never share values or errors', async () => {
  const after = (turns) =>
    turns ? Promise.resolve().then(() => after(turns - 1)) : Promise.resolve();
  const page = (id) => () => {
    const controls = () => {
      defer(after((id * 7) % 11), () => cached('control', inputs('a', 1)));
      each([id % 3, id % 5].map(after), () => {
        input({ name: 'b' });
        print(fieldErrors('c'));
      });
    };
    fillForm({ a: id, b: [id, -id] }, controls, { errors: { c: `(${id})` } });
    defer(after(id % 4), inputs('a', 1));
  };
  const ids = Array.from({ length: 30 }, (_, index) => index + 1);
  const pages = ids.map((id) =>
    id % 2 ? renderAsync(page(id)) : new Response(renderStream(page(id))).text(),
  );
  expect(await Promise.all(pages)).toEqual(
    ids.map(
      (id) =>
        `<input name="a" value="${id}"><input name="b" value="${id}">(${id})<input name="b" value="${-id}">(${id})<input name="a">`,
    ),
  );
});

const { error } = z
  .object({ a: z.array(z.object({ b: z.string('Wrong') })) })
  .safeParse({ a: [{}] });

test.each([
  ['a ZodError', error],
  ['its issues', error.issues],
  ['keys in objects', [{ message: 'Wrong', path: [{ key: 'a' }, { key: 0 }, 'b'] }]],
  ['a message', { 'a.0.b': 'Wrong', issues: ['Other'] }],
  ['a list', { 'a[0][b]': ['Wrong'], constructor: undefined }],
  ['nested messages', { a: [{ b: 'Wrong' }] }],
])('errors may be %s', (_, errors) => {
  const controls = () => {
    for (const name of ['a[0][b]', 'constructor']) {
      input({ name });
      print(fieldErrors(name));
    }
  };
  expect(filled(undefined, controls, errors)).toBe(
    '<input name="a[0][b]" aria-invalid="true">Wrong<input name="constructor">',
  );
});

test("an item's error marks its own control, and one with no path is the form's", () => {
  const errors = [{ message: 'Item', path: ['a', 1] }, { message: 'Form' }];
  const content = [inputs('a[]', 2), () => fieldErrors('a[]'), () => fieldErrors()];
  expect(filled({ a: ['x', 'y'] }, content, errors)).toBe(
    '<input name="a[]" value="x"><input name="a[]" aria-invalid="true" value="y">ItemForm',
  );
  expect(render(() => fieldErrors('a'))).toBe('');
});

const circle = {};
circle.a = circle;

test.each([
  ['a query as text', () => fillForm('a=1', ''), 'INVALID_OPTION'],
  ['a block for values', () => fillForm(() => {}), 'INVALID_OPTION'],
  ['a promise', () => fillForm(Promise.resolve({}), ''), 'INVALID_OPTION'],
  ['errors in place of options', () => fillForm({}, '', { a: 'Wrong' }), 'INVALID_OPTION'],
  ['messages with no names', () => fillForm({}, '', { errors: ['Wrong'] }), 'INVALID_OPTION'],
  ['another error', () => fillForm({}, '', { errors: new Error('Wrong') }), 'INVALID_OPTION'],
  ['endless errors', () => fillForm({}, '', { errors: circle }), 'INVALID_OPTION'],
  ['a tag for content', () => fillForm({}, input()), 'TAG_AS_VALUE'],
  ['a path for a name', () => fieldErrors(['a']), 'INVALID_NAME'],
  [
    'a select that is named after its options',
    () => fillForm({}, () => select(() => [option('x'), attr('name', 'a')])),
    'INVALID_ATTRIBUTE',
  ],
])('%s is refused', (_, content, code) => {
  expect(thrown(() => render(content)).code).toBe(code);
});
