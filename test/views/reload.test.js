import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { loadViews } from 'caribou/views';
import { expect, test } from 'vitest';
import { rejected } from '../support/errors.js';
import { folderWith, projectWith, writeFiles } from '../support/files.js';
import { output } from '../support/process.js';
import { LAYOUT, view, viewsWith } from '../support/views.js';

const reloading = (files, options) => viewsWith(files, { autoReload: true, ...options });

test('an edit, a new file and a removal each show in the next render', async () => {
  const { views, edit, folder } = await reloading(
    { ...LAYOUT, 'views/v/bou': '', 'views/v/inner.bou': '1' },
    { layout: 'main' },
  );
  expect(await views.render('v')).toBe('<main>1</main>');
  edit({ 'views/v/inner.bou': '2' });
  expect(await views.render('v')).toBe('<main>2</main>');
  edit({ 'views/layouts/main/page.bou': "div(() => show('inner'))" });
  expect(await views.render('v')).toBe('<div>2</div>');
  edit({ 'views/v/page.bou': "'own'", ...view('new', "'new'") });
  expect([await views.render('v'), await views.render('new')]).toEqual(['own', 'new']);
  rmSync(join(folder, 'views/v/page.bou'));
  rmSync(join(folder, 'views/new'), { recursive: true });
  expect(await views.render('v')).toBe('<div>2</div>');
  expect((await rejected(views.render('new'))).code).toBe('UNKNOWN_VIEW');
});

test.each([
  ['ts', "export { word } from './deep.ts'", (word) => `export const word: string = '${word}'`],
  ['js', "export { word } from './deep.js'", (word) => `export const word = '${word}'`],
  ['cjs', "exports.word = require('./deep.cjs').word", (word) => `exports.word = '${word}'`],
])(
  'an edit to a .%s helper’s own import stops the views that use it',
  async (ending, helper, deep) => {
    const page = (tag) => `import { word } from '../../helper.${ending}'; ${tag}(word)`;
    const { views, edit } = await reloading({
      ...view('a', page('p')),
      ...view('b', page('i')),
      [`helper.${ending}`]: helper,
      [`deep.${ending}`]: deep('one'),
    });
    const both = async () => (await views.render('a')) + (await views.render('b'));
    expect(await both()).toBe('<p>one</p><i>one</i>');
    edit(view('a', page('b')));
    expect(await both()).toBe('<b>one</b><i>one</i>');
    edit({ [`deep.${ending}`]: deep('two') });
    edit({ ...view('c', page('u')), ...view('d', "'apart'") });
    for (const name of ['a', 'b', 'c']) {
      expect(await rejected(views.render(name))).toMatchObject({
        code: 'STALE_MODULE',
        message: expect.stringMatching(/deep\.\w+ was edited.*Restart/),
      });
    }
    expect(await views.render('d')).toBe('apart');
    edit({ [`deep.${ending}`]: deep('one') });
    expect(await both()).toBe('<b>one</b><i>one</i>');
  },
);

test('a broken edit gives its error, spares other views, and the next good one recovers', async () => {
  const { views, edit } = await reloading({ ...view('v', 'p(('), ...view('other', "'fine'") });
  expect((await rejected(views.render('v'))).code).toBe('SYNTAX');
  expect(await views.render('other')).toBe('fine');
  edit(view('v', "import { w } from './w.js'; w"));
  expect((await rejected(views.render('v'))).code).toBe('IMPORT');
  edit({ 'views/v/w.js': "throw new Error('at load'); export const w = 1" });
  expect((await rejected(views.render('v'))).message).toContain('at load');
  edit({ 'views/v/w.js': "export const w = 'back'" });
  expect((await rejected(views.render('v'))).code).toBe('STALE_MODULE');
  edit(view('v', "'back'"));
  expect(await views.render('v')).toBe('back');
});

test('a module whose missing import has since been written asks for a restart', async () => {
  const { views, edit } = await reloading({
    ...view('v', "import './a.js'"),
    'views/v/a.js': "import './b.js'",
  });
  expect((await rejected(views.render('v'))).message).toContain('b.js');
  edit({ 'views/v/b.js': '' });
  expect((await rejected(views.render('v'))).code).toBe('STALE_MODULE');
});

test('old versions are freed, on plain Node', async () => {
  const cwd = projectWith({
    ...view('v', "import { big } from '../../big.ts'; big.length"),
    'part.bou': '',
    'run.js': `import { writeFileSync } from 'node:fs'; import { loadViews } from 'caribou/views';
      const views = await loadViews({ autoReload: true });
      async function heapAfter(reloads) {
        for (let n = 0; n < reloads; n++) {
          writeFileSync('big.ts', 'import "./part.bou"; export const big: number[] = new Array(20000).fill(' + Math.random() + ')');
          await views.render('v');
        }
        gc();
        return process.memoryUsage().heapUsed;
      }
      const before = await heapAfter(40);
      console.log(await heapAfter(100) - before);`,
  });
  // Keeping them would hold 16 MB.
  expect(Number(await output(process.execPath, ['--expose-gc', 'run.js'], { cwd }))).toBeLessThan(
    4e6,
  );
});

test('an edit inside `cached` shows, whether it is to the view or to what that imports', async () => {
  const page = (word) => `import mark from '../mark.bou';
    template('page', () => cached('edited', () => p('${word}', () => mark(), ++globalThis.runs)));`;
  globalThis.runs = 0;
  const root = folderWith({ 'a/bou.bou': page('one'), 'mark.bou': `'!'` });
  const views = await loadViews({ root, autoReload: true });
  expect([await views.render('a'), await views.render('a')]).toEqual(Array(2).fill('<p>one!1</p>'));
  writeFiles(root, { 'a/bou.bou': page('two') });
  expect([await views.render('a'), await views.render('a')]).toEqual(Array(2).fill('<p>two!2</p>'));
  writeFiles(root, { 'mark.bou': `'?'` });
  expect(await views.render('a')).toBe('<p>two?3</p>');
});
