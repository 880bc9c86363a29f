// A filled form gives its values back, by the HTML standard's list of what a form submits.
import {
  capture,
  defer,
  fieldValue,
  fillForm,
  into,
  outlet,
  print,
  render,
  renderAsync,
} from 'caribou';
import {
  details,
  div,
  fieldset,
  form,
  input,
  option,
  select,
  template,
  textarea,
} from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

const filled = (values, content) => render(() => fillForm(values, content));
const valuesIn = (html) => [...html.matchAll(/value="(.*?)"/g)].map(([, value]) => value);

test('a hidden input uses up its turn', () => {
  const html = filled({ v: ['host', 'SECRET', 'port'] }, () => {
    for (const type of ['text', 'hidden', 'text']) input({ type, name: 'v[]' });
  });
  expect(valuesIn(html)).toEqual(['host', 'port']);
});

test.each([
  ['a disabled fieldset', (content) => fieldset({ disabled: true }, content)],
  ['a template', (content) => template(content)],
])('a control in %s stays as written, and uses up nothing', async (_, holder) => {
  const controls = () => {
    input({ name: 'a', value: 'own' });
    input({ name: 'b', type: 'checkbox', value: 'x' });
  };
  const page = () => fillForm({ a: 'live', b: 'x' }, [() => holder(controls), controls]);
  const live = '<input name="a" value="live"><input name="b" type="checkbox" value="x" checked>';
  expect(await renderAsync(page)).toBe(render(() => holder(controls)) + live);
});

test('each form that a form attribute names has its own turns', () => {
  const html = filled({ q: 'x' }, () => {
    for (const id of ['a', 'b']) input({ name: 'q', form: id });
  });
  expect(valuesIn(html)).toEqual(['x', 'x']);
});

test.each([
  ['defer', (content) => defer(Promise.resolve(), content)],
  ['into', (content) => [outlet('o'), into('o', content)]],
])('captured controls in %s take turns', async (_, elsewhere) => {
  const captured = () => print(capture(() => [input({ name: 't' }), input({ name: 't' })]));
  const html = await renderAsync(() => fillForm({ t: ['a', 'b'] }, () => elsewhere(captured)));
  expect(valuesIn(html)).toEqual(['a', 'b']);
});

test('radios and options spell out true and false', () => {
  const radios = () => {
    for (const value of [true, false]) input({ type: 'radio', name: 'ok', value });
  };
  const options = () =>
    select({ name: 'ok' }, () => {
      for (const value of [true, false]) option({ value });
    });
  expect(valuesIn(render([radios, options]))).toEqual(['true', 'false', 'true', 'false']);
  expect(filled({ ok: true }, radios)).toBe(
    '<input type="radio" name="ok" value="true" checked><input type="radio" name="ok" value="false">',
  );
  expect(filled({ ok: true }, options)).toContain(
    '<option value="true" selected></option><option value="false"></option>',
  );
});

test('1, as SQLite gives true, ticks a checkbox with no value', () => {
  expect(filled({ c: 1 }, () => input({ type: 'checkbox', name: 'c' }))).toContain('checked');
});

test('true does not tick a checkbox whose value is false', () => {
  expect(filled({ ok: true }, () => input({ type: 'checkbox', name: 'ok', value: false }))).toBe(
    '<input type="checkbox" name="ok" value="false">',
  );
});

test('a select chooses among options that come from into', () => {
  const html = filled({}, () => {
    select({ value: 'b' }, () => outlet('o'));
    into('o', () => [option('a'), option('b')]);
  });
  expect(html).toBe('<select><option>a</option><option selected>b</option></select>');
});

test('a disabled checkbox keeps its default, since it was never submitted', () => {
  const box = (disabled) => () => input({ type: 'checkbox', name: 'a', checked: true, disabled });
  expect(filled({}, box(true))).toContain('checked');
  expect(filled({}, box(false))).not.toContain('checked');
});

test('a read-only form in a disabled fieldset shows its values', () => {
  const controls = () => {
    input({ name: 'a' });
    input({ name: 'b', type: 'checkbox' });
    select({ name: 'c' }, () => [option('S'), option('M')]);
    textarea({ name: 'd' });
  };
  const values = { a: 'x', b: 'on', c: 'M', d: 'Note' };
  expect(filled(values, () => fieldset({ disabled: true }, controls))).toBe(
    `<fieldset disabled>${filled(values, controls)}</fieldset>`,
  );
  expect(filled(values, controls)).toMatch(/value="x".*checked.*selected>M.*Note/);
});

test('fieldValue opens a panel whose box is ticked', () => {
  const panel = () => details({ open: fieldValue('gift') === 'on' });
  expect(filled({ gift: 'on' }, panel)).toBe('<details open></details>');
  expect(filled({}, panel)).toBe('<details></details>');
  expect(render(panel)).toBe('<details></details>');
});

test('the only control of a name gives its value back if its block throws', () => {
  const failing = () => {
    input({ name: 'a' });
    throw new Error('Failed');
  };
  const html = filled({ a: 'x' }, () => {
    thrown(() => div(failing));
    input({ name: 'a' });
  });
  expect(valuesIn(html)).toEqual(['x']);
});

test.each([2, 20, 300])('a repeated name is noticed among %i others', (length) => {
  const names = Array.from({ length }, (_, index) => `rows[${index}][id]`);
  const html = filled(Object.fromEntries(names.map((name) => [name, 'x'])), () => {
    for (const name of [...names, ...names]) input({ name });
  });
  expect(valuesIn(html)).toEqual([...names.map(() => 'x'), ...names.map(() => '')]);
});

test('forms that share a name cost in proportion to their number', () => {
  // Reads are counted, since times would depend on the machine.
  const readsFor = (length) => {
    let reads = 0;
    const list = new Proxy(Array(length).fill('x'), {
      get(target, key) {
        reads++;
        return target[key];
      },
    });
    filled({ id: list }, () => {
      for (let index = 0; index < length; index++) form(() => input({ name: 'id' }));
    });
    return reads;
  };
  expect(readsFor(2500)).toBeLessThanOrEqual(10 * readsFor(250));
});
