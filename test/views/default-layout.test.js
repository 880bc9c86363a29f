import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { everyWayGives, renderEveryWay } from '../support/every-way.js';
import { projectWith } from '../support/files.js';
import { LAYOUT, view, viewsWith } from '../support/views.js';

const classWith = (members) =>
  `import { Template } from 'caribou';\nexport default class extends Template { ${members} }`;

const FILES = {
  ...LAYOUT,
  'views/layouts/main/bou': "has('site', { default: 'Huts' }); has('user', { required: true });",
  'views/inside/bou': "template('inner', () => p('in'));",
  'views/method/bou.js': classWith("inner() { return 'in'; }"),
  'views/field/bou.js': classWith("page = () => 'own';"),
  ...view('own', "p(props.site ?? 'alone');"),
};

test('what init makes renders with no layout named', { timeout: 60_000 }, async () => {
  const cwd = projectWith({});
  await caribou(cwd, 'init');
  const { stdout } = await caribou(cwd, 'render index');
  expect(stdout).toContain('<html');
  expect(await renderEveryWay(cwd, 'index')).toEqual(everyWayGives(stdout));
});

test('only a view with no page gets main', async () => {
  const { views } = await viewsWith(FILES);
  expect(await views.render('inside', { user: 1 })).toBe('<main><p>in</p></main>');
  expect(await views.render('method', { user: 1 })).toBe('<main>in</main>');
  expect(await views.render('own')).toBe('<p>alone</p>');
  expect(await views.render('field', { user: 1 })).toBe('own');
  expect(await views.render('inside', {}, { layout: false })).toBe('<p>in</p>');
});

test('layout: false turns the default off', async () => {
  const { views } = await viewsWith(FILES, { layout: false });
  await expect(views.render('inside')).rejects.toThrow('no layout gives it one');
});

test.each([true, false])('a class is made once a render (autoReload: %s)', async (autoReload) => {
  const inner = 'inner() { return [this.site, this.n]; }';
  const { views } = await viewsWith(
    {
      ...FILES,
      'views/counted/bou.js': classWith(
        `static made = [0]; n = ++this.constructor.made[0]; site = this.props.site; ${inner}`,
      ),
    },
    { autoReload },
  );
  expect(await views.render('counted', { user: 1 })).toBe('<main>Huts1</main>');
  expect(await views.render('counted', { user: 1 })).toBe('<main>Huts2</main>');
});

test('the commands choose a layout as loadViews does', async () => {
  const cwd = projectWith(FILES);
  expect(await renderEveryWay(cwd, 'own')).toEqual(everyWayGives('<p>alone</p>'));
  await caribou(cwd, 'build -o built.js');
  const types = readFileSync(join(cwd, 'built.d.ts'), 'utf8');
  expect(types).toMatch(/"own": .*layouts: \[\]/);
  expect(types).toMatch(/"inside": .*layouts: \["main"\]/);
  expect(types).toMatch(/"field": .*layouts: \["main"\]/);
});

test('check refuses what a view with its own page takes from main, unless main is named', async () => {
  const cwd = projectWith(
    {
      ...LAYOUT,
      'views/layouts/main/bou': "has('site'); template('menu', () => 'm');",
      ...view('own', "p(`${props.site}`);\nshow('menu');"),
    },
    ['typescript'],
  );
  const [alone, named] = await Promise.all(
    ['check', 'check --layout main'].map((line) => caribou(cwd, line)),
  );
  expect(alone.stdout.match(/page\.bou:\d(?=:\d+ - error)/g)).toEqual(['page.bou:1', 'page.bou:2']);
  expect(named.stdout).toContain('no errors');
});
