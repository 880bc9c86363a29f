import { expect, test } from 'vitest';
import { rejected } from '../support/errors.js';
import { view, viewsWith } from '../support/views.js';

const pageOf = async (files, packages) => (await viewsWith(files, {}, packages)).views.render('v');

const PATHS = {
  'tsconfig.json': '// Shared.\n{ "extends": "./config/base.json", }',
  'config/base.json': '{ "compilerOptions": { "paths": { "@/*": ["../none/*", "../src/*"] } } }',
};

test('paths lead to a module, from a template and from a module', async () => {
  const files = {
    ...PATHS,
    ...view('v', "import { word } from '@/lib/x'; import { z } from 'zod'; z.string().parse(word)"),
    'src/lib/x.ts': "export { word } from '@/deep/index.js'",
    'src/deep/index.ts': "export const word: string = 'found'",
  };
  expect(await pageOf(files, ['zod'])).toBe('found');
});

test('an alias that leads nowhere says where it was looked for', async () => {
  const { message } = await rejected(pageOf({ ...PATHS, ...view('v', "import '@/nope'") }));
  expect(message).toMatch(/there is no \S+none\/nope or \S+src\/nope\.\n {2}at \S+page\.bou:1:1/);
});

test('a broken tsconfig.json matters only to an import that needs it', async () => {
  const broken = { 'tsconfig.json': '{ "extends": "./gone.json" }' };
  expect(await pageOf({ ...broken, ...view('v', "import 'zod'; 1") }, ['zod'])).toBe('1');
  const error = await rejected(pageOf({ ...broken, ...view('v', "import '@/x'") }));
  expect(error.message).toMatch(/Cannot read \S+tsconfig\.json.*gone\.json/);
});
