import { render } from 'caribou';
import { div } from 'caribou/html';
import { parseFragment } from 'parse5';
import { beforeAll, describe, expect, test } from 'vitest';
import { typeErrors, wrongLines } from '../support/types.js';
import { view, viewsWith } from '../support/views.js';

const NAMES = ['data-props', 'hx-vals', 'hx-headers', 'data-hx-vals'];
const WAYS = {
  written: (name) => `div({ '${name}': props.value })`,
  literal: (name) => `div({ '${name}': { ...props.value } }, 'a')`,
  spread: (name) => `const all = { '${name}': props.value }; div({ ...all })`,
  attr: (name) => `div(() => { attr('${name}', props.value); })`,
  late: (name) => `div({ '${name}': { a: 1 } }, () => { p(); attr({ '${name}': props.value }); })`,
  live: (name) => `div((attrs) => { attrs['${name}'] = props.value; })`,
  jsx: (name) => `<div ${name}={props.value} />`,
  merged: (name) => `div(mergeAttributes({ '${name}': { a: 1 } }, { '${name}': props.value }))`,
  own: (name) => `myTag({ tag: 'div', attr: { '${name}': { a: 1 } } })({ '${name}': props.value })`,
  control: (name) => `fillForm({ a: 1 }, () => input({ name: 'a', '${name}': props.value }))`,
};
const CASES = NAMES.flatMap((name) => Object.keys(WAYS).map((way) => [name, way]));

describe.each([false, true])('compile: %s', (compile) => {
  let views;
  beforeAll(async () => {
    const files = CASES.map(([name, way]) => view(`${name}-${way}`, WAYS[way](name)));
    ({ views } = await viewsWith(Object.assign({}, ...files), { compile }));
  });

  test.each(CASES)('%s takes an object as JSON: %s', async (name, way) => {
    const page = (value) => views.render(`${name}-${way}`, { value });
    for (const value of [{}, { text: `"'<&amp;>\n é`, list: [1, null, {}], on: new Date(0) }]) {
      const [{ attrs }] = parseFragment(await page(value)).childNodes;
      expect(attrs).toContainEqual({ name, value: JSON.stringify(value) });
    }
    if (way !== 'literal')
      await expect(page([[{ id: 1 }]])).rejects.toThrow('put the list in an object');
    await expect(page({ user: { roles: new Set() } })).rejects.toThrow(
      `In the attribute ${name}, value.user.roles is`,
    );
  });
});

test('what JSON would lose is refused, and so is an object on any other attribute', () => {
  const circle = {};
  circle.self = circle;
  for (const a of [Number.NaN, 1n, () => {}, Promise.resolve(), new Map(), circle])
    expect(() => render(() => div({ 'data-a': { a } }))).toThrow(/no JSON form/);
  for (const name of ['title', 'hx-get', 'hx-valsx', 'aria-label'])
    expect(() => render(() => div({ [name]: { a: 1 } }))).toThrow(/Pass a string/);
  expect(render(() => div({ 'data-a': ['b', 'c'] }))).toBe('<div data-a="b c"></div>');
});

test('the types take an object there', async () => {
  const source = `import { attr } from 'caribou';
import { div, p } from 'caribou/html';
import { createMarkdown } from 'caribou/markdown';
interface User { name: string }
declare const user: User;
div({ 'data-user': user, 'hx-vals': { a: [1] }, 'hx-headers': { 'X-Token': 'a' } });
attr('data-user', user);
<div data-user={user} />;
div({ title: user }); // wrong
div({ 'aria-label': user }); // wrong
div({ 'data-a': () => 1 }); // wrong
div({ 'data-a': Promise.resolve(1) }); // wrong
div({ 'data-a': new Map() }); // wrong
div({ 'data-a': p() }); // wrong
div(() => createMarkdown((md) => md.disable('image'), { breaks: true })('a'));
createMarkdown((md) => md.disabel('image')); // wrong
`;
  const options = { jsx: 'react-jsx', jsxImportSource: 'caribou' };
  const errors = await typeErrors({ 'app.tsx': source }, { options });
  expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(
    wrongLines('app.tsx', source),
  );
});
