// A view's export that has the name of a tag.
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { everyWayGives, renderEveryWay } from '../support/every-way.js';
import { projectWith } from '../support/files.js';
import { view, viewsWith } from '../support/views.js';

const moduleView = (exports, page) => ({
  'views/v/bou.ts': `import { Template } from 'caribou';
${exports}
export default class extends Template {}`,
  'views/v/page.bou': page,
});
const TYPESCRIPT = ['typescript', '@types/node'];

test('the export wins, unless the file imports the tag', async () => {
  const cwd = projectWith(
    moduleView(
      `export const title = 'Mine', summary = (text: string) => text.length;
export { p } from 'caribou/html';`,
      "import { title as titleTag } from 'caribou/html';\ntitleTag(title); p(summary('More'));",
    ),
    TYPESCRIPT,
  );
  expect(await renderEveryWay(cwd, 'v')).toEqual(everyWayGives('<title>Mine</title><p>4</p>'));
  expect((await caribou(cwd, 'check')).stdout).toContain('no errors');
});

const CLASHES = [
  ['title', "'Mine'", 'title(title)'],
  ['link', '{}', "(link)({ href: '/' })"],
  ['raw', '1', "p(() => raw('<br>'))"],
  ['javascript', '[1]', 'javascript`f()`'],
  ['template_', 'null', 'template_()'],
  ['showParent', '0', 'showParent()'],
];
const clashing = (name, value, call) =>
  view(name, `hr();\n${call};`, `export const ${name} = ${value};`);

test.each(CLASHES)('with %s = %s exported, %s names the clash', async (name, ...rest) => {
  const { views } = await viewsWith(clashing(name, ...rest));
  await expect(views.render(name)).rejects.toThrow(
    new RegExp(`exports "${name}", which hides[^]*page.bou:2:`),
  );
});

test('the clash is named when built or bundled too, and check reports each', async () => {
  const files = Object.assign({}, ...CLASHES.map((each) => clashing(...each)));
  const cwd = projectWith(
    { ...files, ...moduleView("export const title = 'Mine';", 'hr();\ntitle(title);') },
    TYPESCRIPT,
  );
  for (const { stderr } of await renderEveryWay(cwd, 'v'))
    expect(stderr).toContain('exports "title", which hides');
  const { stdout } = await caribou(cwd, 'check');
  expect(stdout.match(/\w+(?=.page\.bou:2:\d+ - error HIDDEN_NAME)/g)?.sort(), stdout).toEqual(
    [...CLASHES.map(([name]) => name), 'v'].sort(),
  );
});
