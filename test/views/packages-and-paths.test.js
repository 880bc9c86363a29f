import { expect, test } from 'vitest';
import { everyWayGives, renderEveryWay } from '../support/every-way.js';
import { projectWith } from '../support/files.js';
import { view, viewsWith } from '../support/views.js';

test.each([
  [{ paths: { kit: ['./types/kit.d.ts'] } }, 'kit', 'package'],
  [{ paths: { '*': ['./*'] } }, 'kit', 'project'],
  [{ paths: { '*': ['./types/*'] } }, 'kit', 'package'],
  [{ baseUrl: '.' }, 'kit', 'project'],
  [{ paths: { kit: ['./types/kit.d.ts', './kit.js'] } }, 'kit', 'project'],
])('with %j, %s is the %s’s', { timeout: 60_000 }, async (compilerOptions, specifier, whose) => {
  const cwd = projectWith({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'node_modules/kit/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/kit/index.js': "export const whose = 'package';",
    'types/kit.d.ts': 'export declare const whose: string;',
    'kit.js': "export const whose = 'project';",
    ...view('v', `import { whose } from '${specifier}';\np(whose);`),
  });
  expect(await renderEveryWay(cwd, 'v')).toEqual(everyWayGives(`<p>${whose}</p>`));
});

test.each(['../../kit.d.ts', '@/kit'])('%s, a .d.ts file, is never run', async (specifier) => {
  const loading = viewsWith({
    'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./*.d.ts"] } } }',
    'kit.d.ts': "throw new Error('ran');",
    ...view('v', `import '${specifier}';`),
  });
  await expect(loading).rejects.toThrow(/holds no code.*\n.*page\.bou:1:1/);
});

test('baseUrl takes no file without an ending, and no import of a package’s own', async () => {
  const { views } = await viewsWith({
    'tsconfig.json': '{ "compilerOptions": { "baseUrl": "." } }',
    kit: '#!/bin/sh',
    'word.js': "export default 'project';",
    'node_modules/kit/package.json': '{ "type": "module", "exports": "./part.bou" }',
    'node_modules/kit/part.bou': "import word from 'word'; p(word);",
    'node_modules/word/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/word/index.js': "export default 'package';",
    ...view('v', "import part from 'kit'; part();"),
  });
  expect(await views.render('v')).toBe('<p>package</p>');
});
