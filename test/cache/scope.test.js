// What Caribou hands a block never reaches another view or request.
import { cached, createContext, defer, render, renderAsync, Template } from 'caribou';
import { p } from 'caribou/html';
import { describe, expect, test, vi } from 'vitest';
import { turn } from '../support/streams.js';
import { view, viewsWith } from '../support/views.js';

const IMPORTS = "import { cached, defer, render } from 'caribou';\n";
const nav = (content) => `${IMPORTS}cached('nav', () => ${content});`;

test('a key belongs to one view, one template and one set of views', async () => {
  const site = async (name) =>
    (
      await viewsWith({
        ...view('admin', nav(`'${name} admin'`)),
        ...view('home', `${nav(`'${name} home'`)} show('foot');`),
        'views/home/foot.bou': nav("'+foot'"),
      })
    ).views;
  const [one, two] = [await site('one'), await site('two')];
  for (const _ of ['miss', 'hit']) {
    expect(await one.render('admin')).toBe('one admin');
    expect(await one.render('home')).toBe('one home+foot');
    expect(await two.render('home')).toBe('two home+foot');
  }
});

test("a layout's block, which shows the view's templates, is kept for each view", async () => {
  const { views } = await viewsWith({
    'views/layouts/main/bou': '',
    'views/layouts/main/page.bou': nav("show('inner')"),
    'views/a/bou': '',
    'views/a/inner.bou': "print('a', args.count ?? props.count)",
    'views/b/bou': '',
    'views/b/inner.bou': "print('b')",
  });
  const pages = [];
  for (const [count, name] of ['a', 'b', 'a'].entries())
    pages.push(await views.render(name, { count }));
  expect(pages).toEqual(['a0', 'b', 'a0']);
});

test('two classes do not share a key', () => {
  const classOf = (text) =>
    class extends Template {
      page() {
        cached('k', text);
      }
    };
  expect(['a', 'b'].map((text) => new (classOf(text))().render())).toEqual(['a', 'b']);
});

test.each([
  ['its host', "self.uriFor('/')", 'https://a/', 'https://b/'],
  ['the request', 'self.context().user', 'a', 'b'],
  ['the request in a wait', 'defer(Promise.resolve(), () => self.context().user)', 'a', 'b'],
  [
    'the request after an await',
    'defer(async () => (await 0, self.context().user), (x) => x)',
    'a',
    'b',
  ],
  [
    'its host after an await',
    "defer(async () => (await 0, self.uriFor('/')), (x) => x)",
    'https://a/',
    'https://b/',
  ],
  ['the request in another render', 'render(() => self.context().user)', 'a', 'b'],
  ['the request in an inner block', "cached('inner', () => self.context().user)", 'a', 'b'],
])('a block that reads %s shows each request its own', async (_, code, ...pages) => {
  const { views } = await viewsWith(view('home', nav(code)));
  const visit = (user) =>
    views.render('home', {}, { context: { user }, baseUrl: `https://${user}` });
  expect([await visit('a'), await visit('b'), await visit('a')]).toEqual([...pages, pages[0]]);
});

test.each([
  "self.uriFor('/')",
  "cached('inner', () => self.uriFor('/'))",
  'defer(async () => (await 0, self.context().site), (x) => x)',
])('a block around a view with %s shows each request its own', async (code) => {
  const { views } = await viewsWith(view('home', IMPORTS + code));
  const store = new Map();
  for (const site of ['https://a/', 'https://b/']) {
    const page = await views.block('home', {}, { context: { site }, baseUrl: site });
    expect(await renderAsync(() => cached('page', page, { store }))).toBe(site);
  }
});

test('a block in an inner render shows each request its own host', async () => {
  const code = "render(() => cached('link', () => self.uriFor('/')))";
  const { views } = await viewsWith(view('home', IMPORTS + code));
  for (const baseUrl of ['https://a/', 'https://b/'])
    expect(await views.render('home', {}, { baseUrl })).toBe(baseUrl);
});

describe('a context that a block reads', () => {
  const [language, unread] = [createContext('en'), createContext()];
  const pageWith = (content) => {
    const store = new Map();
    const block = () => cached('k', () => content(store), { store });
    return (value) =>
      renderAsync(() => unread.provide({}, value ? () => language.provide(value, block) : block));
  };

  test.each([
    ['directly', () => language.get()],
    ['in a wait', () => defer(turn(), () => language.get())],
    [
      'in a source',
      () =>
        defer(
          async () => language.get(),
          (text) => text,
        ),
    ],
    ['in an inner block', (store) => cached('inner', () => language.get(), { store })],
  ])('%s is a part of its key', async (_, read) => {
    const content = vi.fn(read);
    const page = pageWith(content);
    const pages = [];
    for (const value of [undefined, 'fr', 'de', 'fr', undefined]) pages.push(await page(value));
    expect(pages).toEqual(['en', 'fr', 'de', 'fr', 'en']);
    expect(content).toHaveBeenCalledTimes(3);
  });

  test('through an inner hit is a part of its key', () => {
    const inner = () => cached('inner hit', () => language.get());
    const outer = () => cached('outer of it', inner);
    const within = (value, block) => render(() => language.provide(value, block));
    expect([within('fr', inner), within('fr', outer), within('de', outer)]).toEqual([
      'fr',
      'fr',
      'de',
    ]);
  });

  test('is not kept if it is an object', async () => {
    const page = pageWith(() => language.get().name);
    const user = { name: 'a' };
    expect([await page(user), await page(Object.assign(user, { name: 'b' }))]).toEqual(['a', 'b']);
  });

  test('does not count if the block provides it', async () => {
    const content = vi.fn(() => language.provide({ name: 'own' }, () => language.get().name));
    const page = pageWith(content);
    expect([await page('fr'), await page('de')]).toEqual(['own', 'own']);
    expect(content).toHaveBeenCalledTimes(1);
  });
});

test.each([
  [['account', undefined]],
  [['account', Number.NaN]],
  [['account', new Date(Number.NaN)]],
  [`account ${undefined}`],
  [`account_${undefined}`],
  [`account${Number.NaN}`],
  [`account ${{}}`],
])('the key %j lacks a value, so its block is printed and not kept', (key) => {
  const page = (name) => render(() => cached(key, () => p(name)));
  expect([page('a'), page('b')]).toEqual(['<p>a</p>', '<p>b</p>']);
});
