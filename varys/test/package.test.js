import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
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
    dependenciesOf('.').filter((name) => /^(?:varys|better-sqlite3|pg|kysely)$/.test(name)),
  ).toEqual([]);
});

// This install may have to compile SQLite.
test.runIf(process.env.CI)(
  'installed globally and alone, it runs a TypeScript check (in CI only)',
  async () => {
    const prefix = folderWith();
    await output('npm', ['install', '--global', '--prefer-offline', '--prefix', prefix, tarball]);
    const printed = await output(join(prefix, 'bin/varys'), ['echo', '--format', 'json'], {
      cwd: folderWith({ 'checks/echo.ts': ECHO }),
    });
    expect(JSON.parse(printed)).toMatchObject({ check: 'Echo', info: { limit: 100 } });
    expect(printed).not.toContain('store_error');
  },
  900_000,
);
