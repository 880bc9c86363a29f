import { mergeAttributes, myTag, render } from 'caribou';
import { img, p } from 'caribou/html';
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { everyWayGives, renderEveryWay } from '../support/every-way.js';
import { projectWith } from '../support/files.js';
import { run } from '../support/process.js';
import { view, viewsWith } from '../support/views.js';

const TAGS = `import { myTag } from 'caribou';
export const heading = myTag({ tag: 'h2' });
export const ui = { heading, groomed: myTag({ groom() {} }) };`;

const START = `import { heading, ui } from '../../tags.js';
import { p as para } from 'caribou/html';
import * as h from 'caribou/html';
import * as x from 'caribou/extended';
import { circle, svg, text } from 'caribou/svg';
const data = JSON.parse('{ "x-init": "run()" }'), body = { name: data }, yes = true;`;

/** The pages of many cases, from one view. An error gives its message. */
async function pagesOf(cases) {
  const blocks = cases.map((code) => `() => { ${code}; }`).join(',\n');
  const { views } = await viewsWith({
    'tags.js': TAGS,
    ...view('v', `${START}\nprint([${blocks}][props.index]);`, "has('index');"),
  });
  const pages = cases.map((_, index) =>
    views.render('v', { index }).catch((error) => error.message),
  );
  return Object.fromEntries((await Promise.all(pages)).map((page, index) => [cases[index], page]));
}

test('data that is alone in a tag of a template file never becomes attributes', async () => {
  const pages = await pagesOf([
    'p(body.name)',
    'table(() => tr(() => td(body?.name as string)))',
    'textarea(data)',
    'select(() => option(data))',
    'script(data)',
    'para(data)',
    'h.p(data)',
    'p?.(data)',
    'p(yes ? data : { id: 1 })',
    'p(data ?? {})',
    'p(yes && data)',
    'p((0, data))',
    'p(structuredClone(data))',
    'p(Object.assign(Object.create(null), data))',
    'p(...[data])',
    'h.p(...[], ...[data])',
    'heading(data)',
    'ui.groomed(data)',
    "ui['head' + 'ing'](data)",
    "myTag({ tag: 'b' })(data)",
    'myTag()(...[data])',
    '(yes ? h1 : h2)(data)',
    'const tag = p; tag(data)',
    '[data].map((item) => li(item))',
    'svg(() => text(data))',
    "image('/a', data)",
    "x.image('/a', yes ? data : '')",
  ]);
  for (const [code, page] of Object.entries(pages))
    expect(page, code).toMatch(/plain object \{x-init\}.*\{ \.\.\.attrs \}.*mergeAttributes/);
});

test('attributes that are written as such, and all other calls, are left alone', async () => {
  const expected = {
    'p({ ...data })': '<p x-init="run()"></p>',
    'p(yes ? { id: 1 } : data)': '<p id="1"></p>',
    'p(null ?? ({ id: 1 } as const))': '<p id="1"></p>',
    'const all = { attrs: mergeAttributes(data) }; heading(all.attrs)': '<h2 x-init="run()"></h2>',
    "p(data, 'a')": '<p x-init="run()">a</p>',
    "p(...[data, 'a'])": '<p x-init="run()">a</p>',
    'p(data, ...[])': '<p x-init="run()"></p>',
    'hr(data)': '<hr x-init="run()">',
    "myTag({ tag: 'hr' })(data)": '<hr x-init="run()">',
    'svg(() => circle(data))': '<svg><circle x-init="run()"></circle></svg>',
    "image('/a', { ...data })": '<img src="/a" x-init="run()">',
    "const list = ['a', () => b()]; p(list)": '<p>a<b></b></p>',
    'const p = (each) => Object.keys(each); print(p(data))': 'x-init',
    'const rows = []; rows.push(data); rows.push(...rows); print(rows.length)': '2',
    'let n = 0; const next = () => (n++, []); next().push(data); print(n)': '1',
    'const none = () => undefined; print(none()?.(data), body.none?.call(data))': '',
  };
  expect(await pagesOf(Object.keys(expected))).toEqual(expected);
});

test("the rule holds for a prop, and in a bou file's templates", async () => {
  const { views } = await viewsWith({
    'views/v/bou': "has('given'); template('page', (self) => div(self.props.given));",
  });
  expect(await views.render('v', { given: mergeAttributes({ id: 1 }) })).toBe('<div id="1"></div>');
  await expect(views.render('v', { given: { id: 1 } })).rejects.toThrow('{ ...attrs }');
});

test('the rule holds when views are loaded, built and bundled', async () => {
  const page = `const data = { id: 1 };
try { p(data); } catch (error) { print(error.code); }
p(mergeAttributes(data));`;
  expect(await renderEveryWay(projectWith(view('v', page)), 'v')).toEqual(
    everyWayGives('INVALID_CONTENT<p id="1"></p>'),
  );
});

test('the rule holds in a built library', async () => {
  const cwd = projectWith({
    'kit/note.bou': 'p(args.text);',
    'app.js': `import { render } from 'caribou';
import note from './built/note.js';
console.log(render(() => note({ text: 'a' })));
render(() => note({ text: { id: 1 } }));`,
  });
  expect(await caribou(cwd, 'build --library kit -o built')).toMatchObject({ status: 0 });
  const { stdout, stderr } = await run(process.execPath, ['app.js'], { cwd });
  expect(stdout, stderr).toBe('<p>a</p>\n');
  expect(stderr).toContain('p({ ...attrs })');
});

test.each([p, img, myTag(), myTag({ groom() {} })])(
  'an object that reaches a tag as a callback is an error (%#)',
  (tag) => {
    const data = { 'x-init': 'run()' };
    for (const items of [[data], new Set([data]), new Map([['a', data]])])
      expect(() => render(() => items.forEach(tag))).toThrow('li({ ...item })');
    expect(() => render(() => [data].map(tag))).toThrow('li({ ...item })');
  },
);
