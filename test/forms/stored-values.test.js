// Values as a program holds them: models, ids, and choices that the form does not offer.
import {
  cached,
  capture,
  defer,
  fillForm,
  into,
  outlet,
  print,
  render,
  renderAsync,
} from 'caribou';
import { audit } from 'caribou/audit';
import { a, input, option, p, script, select, textarea } from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';
import { typeErrors, wrongLines } from '../support/types.js';

const filled = (values, content, errors) => render(() => fillForm(values, content, { errors }));
const roles =
  (content = () => option('admin'), multiple = false) =>
  () =>
    select({ name: 'role', multiple }, content);
const added = (value) => `<option value="${value}" selected>${value}</option></select>`;

class Id {
  constructor(text) {
    this.text = text;
  }
  toJSON() {
    return this.text;
  }
}

class Document {
  hash = 'SECRET';
  toJSON() {
    return { ...this };
  }
  toString() {
    return this.hash;
  }
}

test.each([
  ['viewer', undefined, 'viewer'],
  [null, undefined, ''],
  ['viewer', { role: 'Wrong' }, ''],
])('a select that lacks %j, with the errors %j, gets an option', (role, errors, value) => {
  for (const content of [roles(), () => capture(roles())])
    expect(filled({ role }, content, errors)).toContain(`<option>admin</option>${added(value)}`);
});

test('a select gets no option for a placeholder, a missing name or its own value', () => {
  const placeholder = roles(() => option({ value: '', disabled: true }, 'Choose'));
  expect(filled({ role: null }, placeholder).match(/<option/g)).toHaveLength(1);
  expect(filled({}, roles())).toBe(render(roles()));
  expect(filled({}, () => select({ name: 'role', value: 'viewer' }))).not.toContain('option');
});

test('an option that comes later is not added twice', async () => {
  const viewer = () => option('viewer');
  for (const content of [
    roles(() => defer(Promise.resolve(), viewer)),
    [roles(() => outlet('o')), () => into('o', viewer)],
  ]) {
    expect(await renderAsync(() => fillForm({ role: 'viewer' }, content))).toBe(
      '<select name="role"><option selected>viewer</option></select>',
    );
  }
});

test('a form with an added option can be cached', () => {
  const store = new Map();
  const page = (role) => render(() => cached('form', () => fillForm({ role }, roles()), { store }));
  expect([page('viewer'), page('other')]).toEqual(
    Array(2).fill(expect.stringContaining(added('viewer'))),
  );
});

test('a control that takes several values leaves them to the others of its name', () => {
  const values = { role: ['admin', 'typed'] };
  const box = (attributes) => () => input({ name: 'role', ...attributes });
  const addresses = box({ type: 'email', multiple: true });
  expect(filled(values, roles(undefined, true))).toContain(added('typed'));
  expect(filled(values, [roles(undefined, true), box()])).toContain(
    'admin</option></select><input name="role" value="typed">',
  );
  expect(filled(values, addresses)).toContain('value="admin,typed"');
  expect(filled(values, [addresses, box()])).toMatch(/value="admin".*value="typed"/);
});

test('the audit finds a list that has more values than boxes', async () => {
  const box = (more) => () => input({ name: 'tags', title: 'Tags', ...more });
  const found = (content) => audit(() => fillForm({ tags: ['c++', 'web'] }, content));
  for (const content of [
    box(),
    () => textarea({ name: 'tags', title: 'Tags' }),
    () => defer(Promise.resolve(), box()),
  ]) {
    expect(await found(content)).toMatchObject([
      { code: 'LOST_VALUE', place: { file: expect.stringContaining('stored-values') } },
    ]);
  }
  for (const content of [
    [box(), box()],
    [box(), box({ type: 'checkbox', value: 'web' })],
    box({ type: 'email', multiple: true }),
    box({ 'data-audit-ignore': 'LOST_VALUE' }),
  ])
    expect(await found(content)).toEqual([]);
});

test("an instance's fields and getters are read, and its methods are not", () => {
  class User {
    first = 'Ada';
    get full() {
      return `${this.first} L`;
    }
    save() {}
  }
  const names = ['first', 'full', 'save', 'constructor', '__proto__.full', 'toString'];
  const html = filled(
    new User(),
    names.map((name) => () => input({ name })),
  );
  expect(html.match(/value=".*?"/g)).toEqual(['value="Ada"', 'value="Ada L"']);
});

test('an instance that is text in JSON is text everywhere, and passes no guard', () => {
  const id = new Id('<1>');
  expect(render(() => p({ id, class: ['a', id], style: { order: new Id('1') } }, id, [id]))).toBe(
    render(() => p({ id: '<1>', class: 'a <1>', style: { order: 1 } }, '<1><1>')),
  );
  expect(render(() => a({ href: new Id('javascript:x') }))).not.toContain('javascript');
  expect(thrown(() => render(() => script(id))).code).toBe('UNTRUSTED_CODE');
});

test.each([
  ['content', () => print(new Document())],
  ['an attribute', () => p({ title: new Document() })],
  ["a control's value", () => fillForm({ a: new Document() }, () => input({ name: 'a' }))],
  ["a select's value", () => select({ value: new Document() })],
  ['a plain object', () => print({ toJSON: () => 'SECRET' })],
])('any other object is refused as %s', (_, content) => {
  const { code, message } = thrown(() => render(content));
  expect(code).toMatch(/^INVALID_/);
  expect(message).not.toContain('SECRET');
});

test('the types take an instance that is text in JSON, and no other', async () => {
  const source = `import { b, option, p, select } from 'caribou/html';
declare const id: { toJSON(): string; toHexString(): string };
declare const record: { toJSON(): { a: string } };
select({ value: [id], class: id, style: { order: id } }, () => option({ value: id }, id));
p(() => id, new Date(), new URL('https://example.com'));
p({ id: 'a' }, record); // wrong
p({ title: record }); // wrong
p(b('x')); // wrong
p({ title: b('x') }); // wrong
p({ href: '/' }); // wrong
`;
  const errors = await typeErrors({ 'page.ts': source });
  expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(
    wrongLines('page.ts', source),
  );
});
