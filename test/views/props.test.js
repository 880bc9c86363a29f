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

test('a default is copied afresh at any depth', async () => {
  const { views } = await viewsWith(
    view(
      'v',
      `const { map, set, date, deep, ring } = props.m;
      for (const list of [map.get('a'), [...set][0], deep[0][0], ring.self.list]) print(list.push(0));
      print(date.setTime(+date + 1), String(ring.self === ring));`,
      `const ring = { list: [] }; Object.assign(ring, { self: ring });
      has('m', { default: { map: new Map([['a', []]]), set: new Set([[]]), date: new Date(0), deep: [[[]]], ring } });`,
    ),
  );
  expect([await views.render('v'), await views.render('v')]).toEqual(['11111true', '11111true']);
});

test('a function or an instance is a default as it is', async () => {
  const bou = `has('f', { default: () => 'f' }); has('n', { default: new Intl.NumberFormat('en') });`;
  const { views } = await viewsWith(view('v', 'p(props.f(), props.n.format(1e3))', bou));
  expect(await views.render('v')).toBe('<p>f1,000</p>');
});

test('the data around a function or an instance is copied afresh', async () => {
  const { views } = await viewsWith(
    view(
      'v',
      `const [{ format, seen }, map, url] = props.m;
      url.searchParams.append('a', '1');
      p(format(seen.push(0)), map.get('money').text(), map.get('list').push(0), url.search);`,
      `class Money { text() { return '$'; } }
      const map = new Map([['money', new Money()], ['list', []]]);
      has('m', { default: [{ format: (n) => n + ':', seen: [] }, map, new URL('https://a.test')] });`,
    ),
  );
  for (const _ of 'ab') expect(await views.render('v')).toBe('<p>1:$1?a=1</p>');
});

test.each([
  ['a module', "import * as value from '../../words.js';"],
  ['a proxy', "const value = new Proxy({ text: () => 'ok', list: new Proxy([], {}) }, {});"],
  ['a ring that holds a function', "const value = { text: () => 'ok' }; value.ring = value;"],
  ['a class named Map', "const value = new (class Map { text() { return 'ok'; } })();"],
  ['a subclass of Set', "const value = new (class extends Set { text() { return 'ok'; } })();"],
])('%s is a default', async (_, code) => {
  const { views } = await viewsWith({
    ...view(
      'v',
      'p(props.m.text(), props.n.word)',
      `${code} import * as word from '../../word.js';
      has('m', { default: value }); has('n', { default: word });`,
    ),
    'words.js': "export const text = () => 'ok';",
    'word.js': "export const word = '!';",
  });
  expect(await views.render('v')).toBe('<p>ok!</p>');
});

test('a class view with an unknown option is named', async () => {
  const loading = viewsWith({
    'views/v/bou.js': `import { Template } from 'caribou';
      export default class extends Template { static options = { indnet: true }; page() {} }`,
  });
  await expect(loading).rejects.toThrow(/In view "v", static options .* mean indent\?/);
});
