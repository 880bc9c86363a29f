import { expect, test } from 'vitest';
import { view, viewsWith } from '../support/views.js';

test('a prop named __proto__ is a prop, and lends nothing', async () => {
  const page = "p(Object.keys(props).join(), ' ', String(props.isAdmin))";
  const { views } = await viewsWith(view('home', page));
  const props = JSON.parse('{ "__proto__": { "isAdmin": true } }');
  expect(await views.render('home', props)).toBe('<p>__proto__ undefined</p>');
});

test("defaults are not written into the caller's props", async () => {
  const { views } = await viewsWith(
    view('home', 'p(props.a, props.b)', "has('b', { default: 2 })"),
  );
  expect(await views.render('home', Object.freeze({ a: 1 }))).toBe('<p>12</p>');
});
