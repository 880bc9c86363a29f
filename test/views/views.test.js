import { rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { render, role, show, Template } from 'caribou';
import { loadViews } from 'caribou/views';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { rejected } from '../support/errors.js';
import { folderWith, projectWith } from '../support/files.js';
import { LAYOUT, utf16, view, viewsWith } from '../support/views.js';

describe('layouts', () => {
  const files = {
    'views/layouts/main/bou':
      "has('site', { default: 'Site' }); template('heading', () => 'default');",
    'views/layouts/main/page.bou': "h1(props.site, ' ', () => show('heading')); show('inner')",
    'views/layouts/bare/bou.ts':
      "import { role, show } from 'caribou'; export default role({ page: () => show('inner') });",
    'views/admin/users/bou': '',
    'views/admin/users/inner.bou': "show('parts/row')",
    'views/admin/users/parts/row.bou': "p('row')",
    'views/admin/bou': "template('heading', () => 'own'); template('inner', () => {});",
    ...view('whole', "p('whole')"),
  };

  test('are roles, chosen when loading or for one render', async () => {
    const { views } = await viewsWith(files, { layout: 'main' });
    expect(views.names()).toEqual(['admin', 'admin/users', 'whole']);
    expect(await views.render('admin/users')).toBe('<h1>Site default</h1><p>row</p>');
    expect(await views.render('admin', { site: 'Mine' })).toBe('<h1>Mine own</h1>');
    expect(render(views.block('admin/users', {}, { layout: 'bare' }))).toBe('<p>row</p>');
    expect(await views.render('whole')).toBe('<p>whole</p>');
    expect(await views.render('admin/users', {}, { layout: false })).toBe('<p>row</p>');
  });

  test('and options are never picked by a prop', async () => {
    const { views } = await viewsWith(files, { layout: 'main' });
    const props = Object.freeze({
      layout: '../x',
      settings: {},
      cache: 1,
      indent: true,
      format: 'xml',
    });
    expect(await views.render('admin/users', props)).toBe('<h1>Site default</h1><p>row</p>');
  });
});

test('has gives defaults, requires and validates', async () => {
  const bou = `import { z } from 'zod';
    has('a', { default: 1 }); has('b', { required: true });
    has('c', { schema: z.coerce.number() }); has('d', { schema: z.string().default('d') });`;
  const { views } = await viewsWith(view('v', 'JSON.stringify(props)', bou), {}, ['zod']);
  expect(JSON.parse(await views.render('v', { b: 0, c: '3', other: 4 }))).toEqual({
    a: 1,
    b: 0,
    c: 3,
    d: 'd',
    other: 4,
  });
  expect((await rejected(views.render('v'))).message).toContain('"v". b: required');
  expect((await rejected(views.render('v', { b: 1, c: 'x' }))).message).toContain('"v". c: ');
});

test('a default list is fresh for each render', async () => {
  const { views } = await viewsWith(
    view('v', 'print(props.all.seen.push(1))', "has('all', { default: { seen: [] } })"),
  );
  expect([await views.render('v'), await views.render('v')]).toEqual(['1', '1']);
});

test('a module is a view, and takes the files beside it', async () => {
  const { views } = await viewsWith({
    'views/orders/bou.ts': `import { show, Template } from 'caribou';
      export default class Orders extends Template<{ n: number }> { page() { show('row', this.props); } }`,
    'views/orders/row.bou': 'p(args.n)',
  });
  expect(await views.render('orders', { n: 2 })).toBe('<p>2</p>');
});

test('the namespace is looked in first, and a schema hides nothing from the layout', async () => {
  class Home extends Template {
    static schema = z.object({ n: z.coerce.number() });
    inner() {
      return this.props.n + 1;
    }
  }
  const framed = role({
    page() {
      return [this.props.user, () => show('inner')];
    },
  });
  const namespace = { Home, helper: () => 1, 'layouts/framed': framed };
  const { views } = await viewsWith(view('Home', "'file'"), { namespace, layout: 'framed' });
  expect(await views.render('Home', { n: '1', user: 'u' })).toBe('u2');
  expect((await rejected(views.render('helper'))).code).toBe('UNKNOWN_VIEW');
});

test('an earlier root replaces a view, or one template of it', async () => {
  const base = folderWith({
    'a/bou': '',
    'a/page.bou': "show('x')",
    'a/x.bou': "'base'",
    'b/bou': '',
    'b/page.bou': "'base'",
  });
  const theme = folderWith({ 'a/x.bou': "'theme'", 'b/bou': "template('page', () => 'theme')" });
  const views = await loadViews({ root: [theme, base] });
  expect([await views.render('a'), await views.render('b')]).toEqual(['theme', 'theme']);
});

test('two sets in one process each render their own', async () => {
  const sets = await Promise.all(
    ['one', 'two'].map((word) => viewsWith(view('index', `'${word}'`))),
  );
  expect(await Promise.all(sets.map(({ views }) => views.render('index')))).toEqual(['one', 'two']);
});

test('a JavaScript module is shared with the application', async () => {
  const { views, folder } = await viewsWith({
    'state.js': 'export const state = {};',
    ...view('v', "import { state } from '../../state.js'; state.word"),
  });
  createRequire(import.meta.url)(join(folder, 'state.js')).state.word = 'shared';
  expect(await views.render('v')).toBe('shared');
});

test('without autoReload a render needs no file', async () => {
  const { views, folder } = await viewsWith(
    {
      ...LAYOUT,
      'views/v/bou': '',
      'views/v/inner.bou': "import { w } from '../../w.ts'; w",
      'w.ts': "export const w = 'kept'",
    },
    { layout: 'main' },
  );
  rmSync(folder, { recursive: true });
  expect(await views.render('v')).toBe('<main>kept</main>');
});

test('uriFor stays under the base', async () => {
  const { views } = await viewsWith(view('v', 'raw(self.uriFor(props.path, props.query))'));
  const uri = (path, query, baseUrl = 'https://example.org/app/') =>
    views.render('v', { path, query }, { baseUrl });
  expect(await uri('a b?x=1#f', { q: 'a&b', n: [1, 2], none: null })).toBe(
    'https://example.org/app/a%20b?x=1&q=a%26b&n=1&n=2#f',
  );
  expect(await uri('../../x')).toBe('https://example.org/app/x');
  expect(await uri('/\\other.example/x', undefined, '')).toBe('/other.example/x');
});

describe('files', () => {
  test('left by editors are ignored', async () => {
    const droppings = ['.page.bou.swp', 'page.bou~', '._page.bou', '#page.bou#', '.#page.bou'];
    const { views } = await viewsWith({
      ...view('v', "'fine'"),
      ...Object.fromEntries(droppings.map((name) => [`views/v/${name}`, '\0((('])),
    });
    expect(await views.render('v')).toBe('fine');
  });

  test.each([false, true])(
    'outside the roots are out of reach (autoReload %s)',
    async (autoReload) => {
      const folder = projectWith({
        ...view('v', 'show(props.name)'),
        'secret/bou': '',
        'secret/page.bou': "'secret'",
      });
      symlinkSync(join(folder, 'secret'), join(folder, 'views/link'));
      symlinkSync(join(folder, 'views'), join(folder, 'views/v/loop'));
      symlinkSync('self', join(folder, 'views/self'));
      symlinkSync('v', join(folder, 'views/alias'));
      const views = await loadViews({ root: join(folder, 'views'), autoReload });
      expect(views.names()).toEqual(['alias', 'v']);
      for (const name of [
        '../secret',
        join(folder, 'secret'),
        'v/../../secret',
        'link',
        '__proto__',
        'v\0',
      ]) {
        expect((await rejected(views.render(name))).code).toBe('UNKNOWN_VIEW');
        expect((await rejected(views.render('v', {}, { layout: `../${name}` }))).code).toBe(
          'UNKNOWN_LAYOUT',
        );
        expect((await rejected(views.render('v', { name: `../${name}/page` }))).code).toBe(
          'UNKNOWN_TEMPLATE',
        );
      }
    },
  );

  test.each([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['UTF-16', utf16],
    ['big-endian UTF-16', (text) => utf16(text).swap16()],
  ])('saved with %s give the same page', async (_, save) => {
    const files = {
      'config.yml': 'views: pages\nlayout: café\n',
      'pages/layouts/café/bou': '\n',
      'pages/layouts/café/page.bou': "show('inner')\n",
      'pages/v/bou': "has('w', { default: 'é' })\n",
      'pages/v/inner.bou': "import { sun } from '../../sun.js'\npre(`${props.w}\n${sun}`)\n",
      'sun.js': "export const sun = '日'\n",
    };
    const folder = projectWith(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])),
    );
    const views = await loadViews({ config: join(folder, 'config.yml') });
    expect(await views.render('v')).toBe('<pre>é\n日</pre>');
  });

  test.each([
    ['a legacy code page', Buffer.from("p('a')\np('café')", 'latin1')],
    ['UTF-16 with no mark', Buffer.from("p('a')", 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from("p('a')", 'utf16le').swap16()],
    ['UTF-32', Buffer.from([...'\ufeffp()', ''].join('\0'), 'utf16le')],
  ])('in %s are refused by name', async (_, bytes) => {
    const error = await rejected(viewsWith(view('v', bytes)));
    expect(error.message).toMatch(/page\.bou is not valid UTF-\w+\. Save it as UTF-8/);
  });
});
