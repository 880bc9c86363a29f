// A password's value is never printed.
import { attr, capture, defer, fillForm, print, render, renderAsync } from 'caribou';
import { fieldset, form, input, select, textarea } from 'caribou/html';
import { describe, expect, test } from 'vitest';
import { rejected } from '../support/errors.js';

const control = (attributes) => () => input({ name: 'v', ...attributes });
const [text, password] = [control(), control({ type: 'password' })];

describe.each([
  ['a text box', text],
  ['a disabled text box', control({ disabled: true })],
  ['a checkbox', control({ type: 'checkbox' })],
  ['a textarea', () => textarea({ name: 'v' })],
  ['a select', () => select({ name: 'v' })],
  ['another spelling', control({ name: 'v[]' })],
  ['a name from attr', () => input(() => attr('name', 'v'))],
  ['a box in a disabled fieldset', () => fieldset({ disabled: true }, text)],
  ['a box in another form', () => form(text)],
  ['a box in a capture', () => print(capture(text))],
  ['a box in a wait', () => defer(Promise.resolve(), text)],
])('a password that shares its name with %s', (_, other) => {
  test.each([[undefined], [{ v: 'SECRET' }], [{ v: ['a', 'SECRET'] }]])(
    'is refused, with the values %j',
    async (values) => {
      for (const secret of [password, control({ autocomplete: 'new-password' })]) {
        for (const content of [
          [other, secret],
          [secret, other],
        ]) {
          const error = await rejected(renderAsync(() => fillForm(values, content)));
          expect(error.code).toBe('INVALID_NAME');
          expect(error.message).not.toContain('SECRET');
        }
      }
    },
  );
});

test('a password may share its name with what is never filled', () => {
  const others = ['password', 'hidden', 'submit'].map((type) => control({ type }));
  const controls = [password, others, control({ autocomplete: 'current-password' })];
  expect(render(() => fillForm({ v: ['SECRET', 'SECRET'] }, controls))).toBe(render(controls));
});

test('a password whose block gives it its type is no text box, wherever it stands', async () => {
  const late = () => input({ name: 'v' }, () => attr('type', 'password'));
  const controls = [() => fieldset({ disabled: true }, late), () => defer(Promise.resolve(), late)];
  expect(await renderAsync(() => fillForm({ v: ['SECRET'] }, controls))).toBe(
    await renderAsync(controls),
  );
});

test('a box whose attributes are written out, as the compiler sees them, is not filled', () => {
  const controls = () => {
    input({ name: 'v', autocomplete: 'current-password' });
    input({ name: 'to', type: 'email', multiple: true });
  };
  const html = render(() => fillForm({ v: 'SECRET', to: ['a', 'b'] }, controls));
  expect(html.match(/value=".*?"/g)).toEqual(['value="a,b"']);
});

test.each(['current-password', 'NEW-PASSWORD', ['section-a', 'current-password', 'webauthn']])(
  'a text box with the autocomplete %j is not filled, but shows its error',
  (autocomplete) => {
    for (const box of [
      control({ autocomplete }),
      () => input({ name: 'v' }, () => attr('autocomplete', autocomplete)),
      () => textarea({ name: 'v', autocomplete }),
    ]) {
      const html = render(() => fillForm({ v: 'SECRET' }, box, { errors: { v: 'Wrong' } }));
      expect(html).not.toContain('SECRET');
      expect(html).toContain('aria-invalid');
    }
  },
);
