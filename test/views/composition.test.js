// Shared parts, nested layouts and a view's own options, as loaded and as built.
import { join } from 'node:path';
import { render, role, show, showParent, Template } from 'caribou';
import { b, i, p } from 'caribou/html';
import { loadTemplates } from 'caribou/views';
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { rejected } from '../support/errors.js';
import { projectWith } from '../support/files.js';
import { output } from '../support/process.js';
import { wrongLines } from '../support/types.js';
import { compile, LAYOUT, view, viewsWith } from '../support/views.js';

const inner = (name, text, bou = '') => ({
  [`views/${name}/bou`]: bou,
  [`views/${name}/inner.bou`]: text,
});

const SITE = {
  ...view(
    'layouts/main',
    "main(() => { show('menu'); show('inner'); })",
    "has('who', { default: 'main' }); has('site', { default: 'S' })",
  ),
  'views/layouts/main/menu.bou': "i('main', args.mark)",
  ...view(
    'layouts/admin',
    "section(() => defer(Promise.resolve(), () => show('inner')))",
    "options({ layout: 'main' }); has('who', { default: 'admin' }); export const x = 1;",
  ),
  'views/layouts/admin/menu.bou': "i('admin'); showParent({ mark: '!' })",
  'views/layouts/deep/bou.ts': `import { role, show } from 'caribou'; import { div } from 'caribou/html';
export default role({ page() { div(() => show('inner')); } }, { layout: 'admin' });`,
  ...view(
    'layouts/xml',
    "myTag({ tag: 'feed' })(() => show('inner'))",
    "options({ format: 'xml', layout: false })",
  ),
  ...inner('users', 'p(props.who, props.site)', "options({ layout: 'deep' })"),
  'views/users/menu.bou': "show('box', () => showParent())",
  'views/users/box.bou': '(self, content) => nav(content)',
  ...inner('feed', 'br()', "options({ layout: false, format: 'xml' })"),
  ...inner('atom', 'br()', "options({ layout: 'xml' })"),
  ...view(
    'own',
    "show('inner'); showParent()",
    "options({ layout: 'admin' }); template('inner', () => 'x')",
  ),
  'views/field/bou.ts': `import { Template } from 'caribou'; import { card } from '../../lib/index.ts';
export default class extends Template { static options = { layout: 'admin' }; inner = () => card({ title: 'c' }); }`,
  'lib/index.ts': "export * from './cards.ts';",
  'lib/cards.ts': "export { default as card } from '../views/parts/card.bou';",
  'views/parts/card.bou': 'article(args.title, props.who, args.children)',
  'views/parts/even.bou':
    "import odd from './odd.bou'; if (args.n) odd({ n: args.n - 1 }); b(args.n)",
  'views/parts/odd.bou':
    "import even from './even.bou'; import same from './odd.bou'; if (args.n > 1) same({ n: 1 }); else even({ n: 0 })",
  ...inner(
    'books',
    `import Card from '../parts/card.bou'; import even from '../parts/even.bou';
import price from '../shop/price.bou'; import row from './rows/row.bou';
for (const title of ['<']) Card({ title, children: () => show('rows/cell') });
<Card title="j"><u>k</u></Card>; Card({ children: <s /> }); even({ n: 4 }); price(); row();`,
    'options({ layout: false }); has("who", { default: "W" })',
  ),
  'views/books/rows/row.bou': "show('./cell')",
  'views/books/rows/cell.bou': 'hr()',
  ...inner(
    'shop',
    "const options = 1; show('options', options)",
    "export const unit = '$'; const options = [];",
  ),
  'views/shop/options.bou': 'p(args)',
  'views/shop/price.bou': 'em(unit)',
};

const MENU = '<i>admin</i><i>main!</i>';
const PAGES = {
  atom: '<feed><br /></feed>',
  books:
    '<article>&lt;W<hr></article><article>jW<u>k</u></article><article>W<s></s></article><b>0</b><b>4</b><em>$</em><hr>',
  feed: '<br />',
  field: `<main>${MENU}<section><article>cadmin</article></section></main>`,
  own: `x<main>${MENU}<section>x</section></main>`,
  shop: '<main><i>main</i><p>1</p></main>',
  users: `<main><nav>${MENU}</nav><section><div><p>adminS</p></div></section></main>`,
};

test('parts and nested layouts print the same when loaded, built and rendered by the command', async () => {
  const { views, folder } = await viewsWith(
    {
      ...SITE,
      'use.js': `import views from './out.mjs';
const pages = views.names().map(async (name) => [name, await views.render(name)]);
console.log(JSON.stringify(Object.fromEntries(await Promise.all(pages))));`,
    },
    { layout: 'main' },
  );
  expect(views.names()).toEqual(Object.keys(PAGES));
  for (const name of views.names()) expect(await views.render(name)).toBe(PAGES[name]);
  expect(await caribou(folder, 'build -o out.mjs')).toMatchObject({ status: 0 });
  expect(JSON.parse(await output(process.execPath, ['use.js'], { cwd: folder }))).toEqual(PAGES);
  expect((await caribou(folder, 'render field')).stdout).toBe(PAGES.field);

  expect(await views.render('feed', {}, { format: 'html', layout: 'admin' })).toBe(
    `<main>${MENU}<section><br></section></main>`,
  );
  expect(await views.render('users', { who: 'I' }, { layout: false })).toBe('<p>I</p>');
});

test('an edit to a part, or to which layout is around which, shows in the next render', async () => {
  const { views, edit } = await viewsWith(SITE, { autoReload: true });
  await views.render('field');
  edit({
    'views/parts/card.bou': 'q(args.title)',
    'views/layouts/admin/bou': '',
    'views/layouts/admin/page.bou': "show('inner')",
  });
  expect(await views.render('field')).toBe('<q>c</q>');
  expect(await views.render('books')).toContain('<q>j</q>');
});

test.each([
  ['\n  args.missing.name', /page > part[\s\S]*part\.bou:2:16/],
  ["show('./other')", /Import "\.\/other\.bou" and call it/],
  ["import again from './part.bou'; again();", /maxDepth|deep/],
  ['showParent()', /"page" overrides no template/],
])('a mistake in a part is explained: %s', async (text, message) => {
  const { views } = await viewsWith({
    ...view('v', "import part from '../part.bou'; part();"),
    'views/part.bou': text,
  });
  expect((await rejected(views.render('v'))).message).toMatch(message);
});

const WRONG_LAYOUTS = [
  [{ a: 'b', b: 'a' }, /circle: "(a" in "b" in "a|b" in "a" in "b)"/],
  [{ c: 'c' }, /circle: "c" in "c"/],
  [{ d: 'mian' }, /no layout "mian"[\s\S]*Did you mean "main"/],
];

const layoutsIn = (outers) =>
  Object.assign(
    { ...LAYOUT, ...view('v', '') },
    ...Object.entries(outers).map(([name, outer]) =>
      view(`layouts/${name}`, '', `options({ layout: '${outer}' })`),
    ),
  );

test.each(WRONG_LAYOUTS)('loading refuses the layouts %j', async (outers, message) => {
  expect((await rejected(viewsWith(layoutsIn(outers)))).message).toMatch(message);
});

test('check reports each of them, and build the first', async () => {
  const all = Object.assign({}, ...WRONG_LAYOUTS.map(([outers]) => outers));
  const cwd = projectWith(layoutsIn(all), ['typescript']);
  expect((await caribou(cwd, 'build -o out.mjs')).stderr).toMatch(/circle[\s\S]*bou:1:19/);
  const { status, stdout } = await caribou(cwd, 'check');
  expect(status).toBe(1);
  for (const [, message] of WRONG_LAYOUTS) expect(stdout).toMatch(message);
});

test.each(["{ layuot: 'a' }", '{ layout: true }', "{ format: 'rss' }"])(
  'options(%s) is refused at its line',
  async (options) => {
    const error = await rejected(viewsWith(view('v', '', `\noptions(${options})`)));
    expect(error).toMatchObject({ code: 'INVALID_OPTION', line: 2 });
  },
);

test('showParent goes through base classes, then each role', () => {
  class Base extends Template {
    page() {
      show('word', 'a');
    }
    word(text) {
      b(text, () => showParent('c'));
    }
  }
  const first = role({ word: (text) => i(text, () => showParent('d')) });
  class Sub extends Base.with(first, role({ word: (text) => text })) {
    word(text) {
      p(text, () => showParent('b'));
    }
  }
  expect(new Sub().render()).toBe('<p>a<b>b<i>cd</i></b></p>');
  expect(() => new Base().render()).toThrow('overrides no template');
  expect(() => render(showParent)).toThrow('outside a template');
});

test('showParent goes through the sources of loadTemplates', async () => {
  class Base extends Template {
    word() {
      i(() => showParent());
    }
  }
  class Theme extends Base {
    word() {
      b(() => showParent());
    }
  }
  const cwd = projectWith({
    'a/word.bou': "u(() => showParent({ text: 'x' }))",
    'b/word.bou': 'args.text',
    'c/word.bou': 'p((',
  });
  const templates = await loadTemplates(
    [Theme, ...['a', 'b', 'c'].map((each) => join(cwd, each))],
    { compile },
  );
  expect(templates.render('word')).toBe('<b><i><u>x</u></i></b>');
  expect(new (Template.with(templates))().render('word')).toBe('<b><i><u>x</u></i></b>');
});

test('check types the arguments of parts, options, and the props of outer layouts', async () => {
  const files = {
    ...view(
      'layouts/main',
      "show('inner')",
      "has('site', { default: 'S' }); template('menu', () => 'm')",
    ),
    ...view(
      'layouts/admin',
      "p(props.site.length); show('menu');\np(props.other); // wrong",
      "options({ layout: 'main' })",
    ),
    'views/parts/card.bou':
      "(self, { title }: { title: string; children?: () => void }) => h2(title, () => show('menu'))",
    'views/parts/free.bou':
      "mergeAttributes({}, { id: 'a' }); p({}, args.anything, args.children); showParent();",
    'outside.bou': 'hr()',
    'views/m/bou.ts':
      "import { Template } from 'caribou'; import free from '../parts/free.bou';\nexport default class extends Template { inner() { free({}); } }",
    ...inner(
      'v',
      `import Card from '../parts/card.bou'; import Free from '../parts/free.bou'; import out from '../../outside.bou';
import gone from './gone.bou'; // wrong
Card({ title: 'a' }); <Card title="a" />; <Free x={1}>y</Free>; Free(); out();
Card({ title: 1 }); // wrong
<Card titel="a" />; // wrong`,
      "options({ layout: 'admin', indent: 2 });\noptions({ format: 'rss' }); // wrong",
    ),
  };
  const { stdout } = await caribou(projectWith(files, ['typescript']), 'check');
  const reported = [...stdout.matchAll(/^(\S+:\d+):\d+ - error/gm)].map(([, place]) => place);
  const expected = Object.entries(files).flatMap(([file, text]) => wrongLines(file, text));
  expect(reported.sort(), stdout).toEqual(expected.sort());
});
