// Runs Prettier and ESLint with the settings that the manual gives.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { projectWith, ROOT } from '../support/files.js';
import { run } from '../support/process.js';

const MANUAL = readFileSync(join(ROOT, 'docs/editors.md'), 'utf8');
const fromManual = (file) => ({ [file]: MANUAL.split(`// ${file}\n`)[1].split('```')[0] });

const VIEWS = {
  'views/a/bou': "has<string[]>( 'names',{default:['x']} )",
  'views/a/page.bou': `if(!props.names.length) return;
<h1   class='a'>Names</h1>;
for(const name of props.names) show('row',name)`,
  'views/a/row.td': '(self,name:string)=>p(self.uriFor(name))',
};

test('Prettier formats each kind of file, and the page stays the same', async () => {
  const cwd = projectWith({ ...VIEWS, ...fromManual('prettier.config.js') });
  const before = await caribou(cwd, 'render a');
  expect(before.stdout).toContain('Names</h1><p>/x</p>');
  const prettier = join(ROOT, 'node_modules/prettier/bin/prettier.cjs');
  expect(await run(prettier, ['--write', 'views'], { cwd })).toMatchObject({ status: 0 });
  for (const [file, text] of Object.entries(VIEWS))
    expect(readFileSync(join(cwd, file), 'utf8').trim()).not.toBe(text);
  expect(await caribou(cwd, 'render a')).toEqual(before);
}, 30_000);

test('ESLint passes sound templates, and finds a mistake in each kind of file', async () => {
  const wrong = ['views/b/bou', 'views/b/page.bou', 'views/b/row.td'];
  const cwd = projectWith(
    {
      ...VIEWS,
      ...Object.fromEntries(wrong.map((file) => [file, 'const unused = 1;'])),
      ...fromManual('eslint.config.js'),
      // typescript-eslint cannot run on TypeScript 7, which has no such API.
      'older.cjs': `const Module = require('node:module');
const resolve = Module._resolveFilename;
Module._resolveFilename = (name, ...rest) => resolve.call(Module, name.replace(/^typescript(?=$|\\/)/, 'typescript6'), ...rest);`,
    },
    ['typescript-eslint'],
  );
  const eslint = join(ROOT, 'node_modules/eslint/bin/eslint.js');
  const args = ['--require', './older.cjs', eslint, '--format', 'json', 'views'];
  const { stdout, stderr } = await run(process.execPath, args, { cwd });
  expect(stdout, stderr).not.toBe('');
  const found = JSON.parse(stdout).map(({ filePath, messages }) => [
    filePath.slice(cwd.length + 1),
    messages.map(({ ruleId, message }) => ruleId ?? message),
  ]);
  expect(Object.fromEntries(found)).toEqual({
    ...Object.fromEntries(Object.keys(VIEWS).map((file) => [file, []])),
    ...Object.fromEntries(wrong.map((file) => [file, ['@typescript-eslint/no-unused-vars']])),
  });
}, 30_000);
