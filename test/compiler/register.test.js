import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { output, run } from '../support/process.js';

const PAGE = `import { render } from 'caribou';
import { div, p } from 'caribou/html';

interface User { name: string }
const user = undefined as unknown as User;
render(() => div(() => {
  p(user.name);
}));`;

test.each([
  ['--import tsx --import caribou/register page.ts'],
  ['--import caribou/register --import tsx page.ts'],
  ['--import caribou/register dist/page.js'],
])('an error keeps its own line under node %s', async (line) => {
  const compilerOptions = { module: 'nodenext', outDir: 'dist', sourceMap: true, noCheck: true };
  const cwd = projectWith(
    { 'page.ts': PAGE, 'tsconfig.json': JSON.stringify({ compilerOptions }) },
    ['tsx'],
  );
  await output(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd });
  const { stderr } = await run(process.execPath, line.split(' '), { cwd });
  expect(stderr).toContain(`${cwd}/page.ts:7:10`);
});
