import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { programOf } from '../../scripts/runtimes/programs.js';
import { ROOT } from '../../test/support/files.js';
import { output } from '../../test/support/process.js';
import { ECHO, folderWith } from './support/varys.js';

let tarball;
// Packed from a copy, so that its build never disturbs the dist/ that other tests use.
beforeAll(async () => {
  const cwd = folderWith();
  for (const name of ['package.json', 'dist'])
    cpSync(join(ROOT, 'varys', name), join(cwd, name), { recursive: true });
  await output('npm', ['pkg', 'delete', 'scripts'], { cwd });
  await output('npm', ['pack'], { cwd });
  tarball = join(
    cwd,
    readdirSync(cwd).find((name) => name.endsWith('.tgz')),
  );
});

test('the packed package is clean, and neither package depends on the other', async () => {
  await output('npx', ['publint', '--strict', tarball], { cwd: ROOT });
  await output('npx', ['attw', '--profile', 'esm-only', tarball], { cwd: ROOT });
  const dependenciesOf = (folder) =>
    Object.keys(JSON.parse(readFileSync(join(ROOT, folder, 'package.json'))).dependencies);
  expect(dependenciesOf('varys')).not.toContain('caribou');
  expect(
    dependenciesOf('.').filter((name) => /^(?:varys|.*sqlite.*|pg|kysely)$/.test(name)),
  ).toEqual([]);
});

test('installed alone and with no install scripts, it keeps the results of a TypeScript check', async () => {
  const prefix = folderWith();
  const flags = ['--global', '--ignore-scripts', '--prefer-offline', '--prefix', prefix];
  await output('npm', ['install', ...flags, tarball]);
  const cwd = folderWith({ 'checks/echo.ts': ECHO });
  const ids = [];
  // One installation serves every Node.
  for (const node of ['node20', 'node24', 'node26'].map(programOf)) {
    const varys = async (command) =>
      JSON.parse(
        await output(node, [join(prefix, 'bin/varys'), command, '--format', 'json'], { cwd }),
      );
    const result = await varys('echo');
    expect(result).toMatchObject({ check: 'Echo', info: { limit: 100 } });
    ids.unshift(result.id);
    expect((await varys('history')).map(({ id }) => id)).toEqual(ids);
  }
}, 240_000);
