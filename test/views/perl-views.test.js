// The examples of Template::Declare in files and of the Dancer plugins, in this API.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { raw, role, show, Template } from 'caribou';
import { p } from 'caribou/html';
import { loadTemplates, loadViews } from 'caribou/views';
import { expect, test } from 'vitest';
import { folderWith, projectWith } from '../support/files.js';
import { viewsWith } from '../support/views.js';

const document = (content) =>
  `<html><head><title>My App</title></head><body>${content}</body></html>`;
const pageAround = (content) =>
  `html(() => { head(() => title('My App')); body(() => ${content}); })`;

test('templates shipped beside a module, on their own and in a class', async () => {
  const folder = folderWith({
    'auto/simple.td': 'html(() => body(() => h1(`Hello ${args.name}`)));',
    'auto/sub/foo.td': `p('foo')`,
  });
  const templates = await loadTemplates(new URL('auto/', pathToFileURL(`${folder}/`)));
  expect(templates.render('simple', { name: 'world' })).toBe(
    '<html><body><h1>Hello world</h1></body></html>',
  );
  expect(templates.render('sub/foo')).toBe('<p>foo</p>');
  class MyTemplates extends Template.with(templates) {}
  expect(new MyTemplates().render('simple', { name: 'class' })).toContain('Hello class');
});

test.each([
  [
    'in its bou file',
    {
      'views/welcome/bou': `has('name'); template('page', (self) => ${pageAround("h1('hi ' + self.props.name)")});`,
    },
  ],
  [
    'in a file',
    {
      'views/welcome/bou': `has('name')`,
      'views/welcome/page.bou': pageAround("h1('hi ' + props.name)"),
    },
  ],
  [
    'in a file that holds a function',
    {
      'views/welcome/bou': `has('name')`,
      'views/welcome/page.bou': `function (self) { ${pageAround("h1('hi ' + self.props.name)")} }`,
    },
  ],
  [
    'from a layout',
    {
      'views/layouts/main/bou': '',
      'views/layouts/main/page.bou': pageAround("show('inner')"),
      'views/welcome/bou': `has('name')`,
      'views/welcome/inner.bou': "h1('hi ' + props.name)",
    },
    'main',
  ],
])('a view with its page %s', async (_, files, layout) => {
  const { views } = await viewsWith(files, { layout });
  expect(await views.render('welcome', { name: 'Ada' })).toBe(document('<h1>hi Ada</h1>'));
});

test('config.yml names a namespace of classes', async () => {
  const folder = projectWith({
    'config.yml':
      'template: Caribou\nengines:\n  template:\n    Caribou:\n      namespace: MyApp::View\n      auto_reload: 1\n',
    'lib/MyApp/View/MyView.ts': `import { Template } from 'caribou';
      export default class extends Template<{ word: string }> { page() { return this.props.word; } }`,
  });
  const views = await loadViews({ config: join(folder, 'config.yml') });
  expect(await views.render('MyView', { word: 'found' })).toBe('found');
});

test('a hand-written view has uriFor and context', async () => {
  class MyView extends Template {
    page() {
      raw(`${this.uriFor('/foo')} ${this.context().method}`);
    }
  }
  const views = await loadViews({ root: [], namespace: { MyView } });
  const request = { baseUrl: 'https://example.org/app', context: { method: 'GET' } };
  expect(await views.render('MyView', {}, request)).toBe('https://example.org/app/foo GET');
});

test.each([
  [['Dancer2', 'Dancer'], 'Dancer2'],
  [['Dancer'], 'Dancer'],
])('with no namespace named and %j under lib, %s is the one', async (folders, expected) => {
  const classes = folders.map((name) => [
    `lib/${name}/View/MyView.js`,
    `import { Template } from 'caribou'; export default class extends Template { page() { return '${name}'; } }`,
  ]);
  const folder = projectWith({ 'config.yml': 'template: Caribou', ...Object.fromEntries(classes) });
  const views = await loadViews({ config: join(folder, 'config.yml') });
  expect(await views.render('MyView')).toBe(expected);
});

test('classes, instances, roles and folders are dispatched to in their order', async () => {
  class Base extends Template {
    inherited() {
      p('base');
    }
  }
  class Theme extends Base {
    #word = `theme ${this.props.name}`;
    header() {
      p(this.#word);
      show('footer');
    }
  }
  const folder = folderWith({
    'page.td': "show('header')",
    'header.td': "p('file')",
    'footer.td': "p('foot')",
  });
  const page = async (...sources) => (await loadTemplates(sources)).render('page', { name: 'Ada' });
  expect(await page(Theme, folder)).toBe('<p>theme Ada</p><p>foot</p>');
  expect(await page(folder, Theme)).toBe('<p>file</p>');
  expect(await page(role({ footer: () => p('role') }), new Theme({ name: 'Bo' }), folder)).toBe(
    '<p>theme Bo</p><p>role</p>',
  );
  expect((await loadTemplates(Theme)).render('inherited')).toBe('<p>base</p>');
});

test.each([[3], [null], [{}], [class {}], [['nested']]])(
  'loadTemplates refuses %o',
  async (item) => {
    await expect(loadTemplates(['.', item])).rejects.toThrow(/takes folders.* Item 2 is/);
  },
);

test('a template called as a method is told of render', () => {
  class Page extends Template {
    bar() {
      p('hello');
    }
  }
  expect(() => new Page().bar()).toThrow("render('name')");
});
