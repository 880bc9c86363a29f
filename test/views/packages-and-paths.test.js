import { expect, test } from 'vitest';
import { everyWayGives, renderEveryWay } from '../support/every-way.js';
import { projectWith } from '../support/files.js';
import { view, viewsWith } from '../support/views.js';

const CASES = [
  [{ paths: { kit: ['./types/kit.d.ts'] } }, 'package'],
  [{ paths: { '*': ['./*'] } }, 'project'],
  [{ paths: { '*': ['./types/*'] } }, 'package'],
  [{ baseUrl: '.' }, 'project'],
  [{ paths: { kit: ['./types/kit.d.ts', './kit.js'] } }, 'project'],
];

test('paths and baseUrl come before packages, if they give code', async () => {
  const folders = CASES.flatMap(([compilerOptions], at) => [
    [`${at}/tsconfig.json`, JSON.stringify({ compilerOptions })],
    [`${at}/types/kit.d.ts`, 'export declare const whose: string;'],
    [`${at}/kit.js`, "export const whose = 'project';"],
    [`${at}/part.bou`, "import { whose } from 'kit';\np(whose);"],
  ]);
  const calls = CASES.map((_, at) => `import part${at} from '../../${at}/part.bou'; part${at}();`);
  const cwd = projectWith({
    ...Object.fromEntries(folders),
    'node_modules/kit/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/kit/index.js': "export const whose = 'package';",
    ...view('v', calls.join('\n')),
  });
  const page = CASES.map(([, whose]) => `<p>${whose}</p>`).join('');
  expect(await renderEveryWay(cwd, 'v')).toEqual(everyWayGives(page));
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
