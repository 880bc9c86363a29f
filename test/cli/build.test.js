import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadViews } from 'caribou/views';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { projectWith } from '../support/files.js';
import { output } from '../support/process.js';
import { LAYOUT, view } from '../support/views.js';
import { caribou } from './caribou.js';

test('a built module gives the same pages, with no file system, parser or eval', async () => {
  const cwd = projectWith({
    ...LAYOUT,
    'config.yml': 'layout: main\nengines: { template: { Caribou: { namespace: classes } } }',
    'views/a/bou': "has('name', { default: 'you' })",
    'views/a/inner.bou':
      "import { shout } from '../../lib/shout.ts'; h1(shout(props.name)); show('./parts/x')",
    'views/a/parts/x.bou': "import data from '../../../lib/data.json'; p(data.word)",
    'views/b/bou.ts':
      "import { Template } from 'caribou'; export default class extends Template { inner() { return 'b' } }",
    'classes/Own.ts':
      "import { Template } from 'caribou'; export class Own extends Template { page() { return 'own' } }",
    'classes/helper.ts': 'export const n = 1',
    'lib/shout.ts': 'export const shout = (text: string) => text.toUpperCase()',
    'lib/data.json': '{ "word": "é" }',
    'use.js': `import views from './out/views.js';
      console.log(JSON.stringify(await Promise.all(views.names().map((name) => views.render(name)))))`,
  });
  const loaded = await loadViews({ config: pathToFileURL(join(cwd, 'config.yml')) });
  const pages = await Promise.all(loaded.names().map((name) => loaded.render(name)));
  expect(pages).toEqual(['own', '<main><h1>YOU</h1><p>é</p></main>', '<main>b</main>']);

  expect(await caribou(cwd, 'build config.yml -o out/views.js')).toMatchObject({ status: 0 });
  for (const folder of ['views', 'lib', 'classes']) rmSync(join(cwd, folder), { recursive: true });
  const printed = await output(
    process.execPath,
    ['--disallow-code-generation-from-strings', 'use.js'],
    { cwd },
  );
  expect(JSON.parse(printed)).toEqual(pages);

  const entryPoints = [join(cwd, 'out/views.js')];
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    platform: 'neutral',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((file) => /oxc|yaml|magic-string/.test(file))).toEqual(
    [],
  );
});

test('a module named with --external is shared with the application', async () => {
  const cwd = projectWith({
    ...view('a', "import { state } from '../../state.js'; state.n"),
    'state.js': 'export const state = { n: 0 }',
    'use.js':
      "import { state } from './state.js'; import views from './out/views.js'; state.n = 5; console.log(await views.render('a'))",
  });
  expect((await caribou(cwd, 'build -o out/views.js')).stderr).toContain('own copy of state.js');
  await caribou(cwd, 'build -o out/views.js --external state.js');
  expect(await output(process.execPath, ['use.js'], { cwd })).toBe('5\n');
});

test('a name that Node would read as CommonJS is refused', async () => {
  const cwd = projectWith({ ...view('a', ''), 'package.json': '{ "type": "commonjs" }' });
  expect((await caribou(cwd, 'build -o out.js')).stderr).toContain('.mjs');
});

test('a mistake is reported at its line, and nothing is written', async () => {
  const cwd = projectWith(view('a', '\np(('));
  expect(await caribou(cwd, 'build -o out.js')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('page.bou:2:4'),
  });
  expect(existsSync(join(cwd, 'out.js'))).toBe(false);
});
