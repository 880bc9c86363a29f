import { mergeAttributes, render, renderTag } from 'caribou';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';
import { ROOT } from '../support/files.js';
import { typeErrors, wrongLines } from '../support/types.js';

test('mergeAttributes adds classes up, and lets the last other value win', () => {
  const first = Object.freeze({ class: 'a b', id: 'x', title: 't' });
  expect(
    mergeAttributes(first, false, { class: ['c'], id: 'y' }, null, {
      class: { a: false },
      id: undefined,
      title: null,
    }),
  ).toEqual({ class: 'b c', id: 'y', title: null });
  expect(mergeAttributes()).toEqual({});
  expect(thrown(() => mergeAttributes({}, 'a')).message).toContain('Argument 2');
});

test('a link with content points to XML', () => {
  expect(thrown(() => render(() => renderTag('link', '/a'))).message).toContain("format: 'xml'");
});

test('fillForm is in a bundle only if it is used', async () => {
  const bundle = async (names) => {
    const contents = `export { ${names} } from 'caribou'; export { input, select } from 'caribou/html';`;
    const stdin = { contents, resolveDir: ROOT };
    const { outputFiles } = await build({ stdin, platform: 'neutral', bundle: true, write: false });
    return outputFiles[0].text;
  };
  expect(await bundle('render, mergeAttributes')).not.toMatch(/fillForm|aria-invalid/);
  expect(await bundle('render, fillForm')).toContain('aria-invalid');
});

test('the types take what works, and refuse what does not', async () => {
  const source = `import { fieldErrors, fillForm, mergeAttributes } from 'caribou';
import { a, type AAttributes, select } from 'caribou/html';
interface Order { email: string }
declare const order: Order | undefined, given: AAttributes, maybe: AAttributes | undefined, isOn: boolean;
fillForm(order, () => select({ value: [1, 'a'] }), { errors: { email: ['Required'] } });
fillForm(new FormData(), () => fieldErrors('a'), { errors: [{ message: '', path: [{ key: 1 }] }] });
a(mergeAttributes({ class: 'a', href: '/' }, given, maybe, isOn && { class: { on: true } }));
export const id: number = mergeAttributes({ id: 'a' }, { id: 1 }).id;
a(mergeAttributes({ class: 'a' }, { onclick: 'run()' })); // wrong
mergeAttributes({}, 'a'); // wrong
fillForm('a=1', () => {}); // wrong
fillForm({}, () => {}, { errors: ['Required'] }); // wrong
`;
  const errors = await typeErrors({ 'page.ts': source });
  expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(
    wrongLines('page.ts', source),
  );
});
