// What `caribou build --library` writes, and what it refuses.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { libraryCommand } from '../../dist/cli/library.js';
import { projectWith, withCaribouCopied, writeFiles } from '../support/files.js';
import { output } from '../support/process.js';
import { caribou } from './caribou.js';

const build = (cwd) => caribou(cwd, 'build --library src -o dist');
/** The same without a process, which costs more than the build. */
const buildHere = (cwd, to = 'dist') =>
  libraryCommand({ library: join(cwd, 'src'), output: join(cwd, to) }, []);
const read = (cwd, name) => readFileSync(join(cwd, name), 'utf8');

test('it builds file for file, with imports that Node can follow', async () => {
  const cwd = projectWith(
    {
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      'src/index.ts': `export { default as a } from './deep/a.td'; export * from './more';
        export const later = () => import('@/deep/a.td');`,
      'src/more.jsx': '/** @param {{ n: number }} props */ export const B = ({ n }) => <b>{n}</b>;',
      'src/deep/a.td': `import words from '../words.json'; import type { Size } from '../types';
        (self, size: Size) => p(words.hi, size)`,
      'src/types.d.ts': "export type Size = 's' | 'l';",
      'src/words.json': '{ "hi": "Hi " }',
      'src/look.css': 'p {}',
      'src/a.test.ts': "import 'vitest';",
      'src/__tests__/b.ts': '',
      'app.js': `import { render } from 'caribou'; import { B, later } from './dist/index.js';
        const a = (await later()).default; console.log(render(() => a('s')), render(B({ n: 1 })));`,
    },
    ['typescript'],
  );
  expect(await build(cwd)).toMatchObject({ stderr: 'Wrote 1 part and 2 modules to dist.\n' });
  const built = ['deep/a', 'index', 'more'].flatMap((name) =>
    ['.d.ts', '.js', '.js.map'].map((ending) => name + ending),
  );
  const others = ['.caribou-library.json', 'look.css', 'types.d.ts', 'words.json'];
  expect(readdirSync(join(cwd, 'dist'), { recursive: true }).sort()).toEqual(
    [...built, ...others, 'deep'].sort(),
  );
  for (const name of built) expect(read(cwd, `dist/${name}`)).not.toContain('caribou/internal');
  expect(read(cwd, 'dist/more.d.ts')).toContain('n: number');
  expect(read(cwd, 'dist/deep/a.d.ts')).toContain('"../types.js"');
  expect(readdirSync(join(cwd, 'src')).filter((name) => name.startsWith('.'))).toEqual([]);
  expect(await output(process.execPath, ['app.js'], { cwd })).toBe('<p>Hi s</p> <b>1</b>\n');
});

const PART = { 'src/a.bou': 'p(1)' };

test.each([
  [PART, 'src/out', /-o .*out is inside .*src\. Name a folder beside/],
  [PART, '.', /-o .* holds .*src/],
  [PART, 'package.json', /is no folder/],
  [{ ...PART, 'package.json': '{}' }, 'dist', /Add "type": "module"/],
  [{ ...PART, 'src/A.ts': '' }, 'dist', /would both become a\.js\. Rename one/i],
  [{ ...PART, 'src/v/bou': '' }, 'dist', /v.bou makes its folder a view/],
  [{ 'src/a.css': '' }, 'dist', /holds no part and no module/],
  [{ 'src/a.bou': "\nimport '../x.js'", 'x.js': '' }, 'dist', /leaves .*Move.*a\.bou:2:8/s],
  [{ 'src/a.ts': "import './b.test.js'", 'src/b.test.ts': '' }, 'dist', /is a test.*a\.ts:1:8/s],
  [{ 'src/a.ts': "export * from './no.bou'" }, 'dist', /names no file.*a\.ts:1:15/s],
  [{ 'src/a.ts': "import 'caribou/internal/built-views'" }, 'dist', /Import a public entry/],
  [{ 'src/a.bou': "import { x } from './x.json'", 'src/x.json': '{}' }, 'dist', /only a default/],
  [{ 'src/a.ts': "import './c#.bou'", 'src/c#.bou': '' }, 'dist', /as a URL. Rename.*a\.ts:1:8/s],
  [{ 'src/a.bou': '\np(1 1)' }, 'dist', /a\.bou:2:5/],
  [{ 'src/a.ts': 'export const a = Date.now();' }, 'dist', /-D typescript.*a\.ts:1:14/s],
])('%j with -o %s is refused, and nothing is written', async (files, to, message) => {
  const cwd = projectWith(files);
  await expect(buildHere(cwd, to)).rejects.toThrow(message);
  expect(existsSync(join(cwd, 'dist'))).toBe(false);
});

test('a later build replaces and removes its own files, and no others', async () => {
  const cwd = projectWith({ ...PART, 'src/b.bou': 'p(2)', 'dist/mine.js': 'mine' });
  await buildHere(cwd);
  rmSync(join(cwd, 'src/b.bou'));
  writeFiles(cwd, { 'src/a.bou': 'p(3)', 'dist/b.d.ts': 'edited' });
  await buildHere(cwd);
  expect(read(cwd, 'dist/a.js')).toContain('p(3)');
  expect(existsSync(join(cwd, 'dist/b.js'))).toBe(false);
  expect(read(cwd, 'dist/b.d.ts')).toBe('edited');
  writeFiles(cwd, { 'src/a.bou': 'p(4)', 'src/mine.bou': '' });
  expect(await build(cwd)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('mine.js is in the way'),
  });
  expect(read(cwd, 'dist/mine.js')).toBe('mine');
  expect(read(cwd, 'dist/a.js')).toContain('p(3)');
});

test("a component's inferred type is named through a public entry", async () => {
  const source = "import { hr } from 'caribou/html'; export const rule = () => hr();";
  const cwd = withCaribouCopied(projectWith({ 'src/a.ts': source }, ['typescript']));
  await buildHere(cwd);
  expect(read(cwd, 'dist/a.d.ts')).toContain('import("caribou").Printed');
});
