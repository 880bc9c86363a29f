// What the site then does is tested in ../starter.
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files.js';
import { output, run } from '../support/process.js';

const make = (cwd, ...args) =>
  run(process.execPath, [join(ROOT, 'dist/cli/main.js'), 'new', ...args], { cwd });
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

test('from a clone, it writes an Express site with a tarball that runs no script', async () => {
  const cwd = folderWith();
  const { stdout } = await make(cwd, "deep/Ada's Site");
  expect(stdout).toContain(`  cd 'deep/Ada'\\''s Site'\n  npm install\n`);
  const folder = join(cwd, "deep/Ada's Site");
  const { name, dependencies, devDependencies } = manifestIn(folder);
  expect(name).toBe('ada-s-site');
  expect(Object.keys(dependencies)).toEqual(['express', 'zod']);
  expect(readdirSync(folder).filter((each) => /^[._]/.test(each))).toEqual(['.gitignore']);
  const tarball = join(folder, devDependencies.caribou.replace('file:', ''));
  const packed = JSON.parse(await output('tar', ['-xOf', tarball, 'package/package.json']));
  expect([packed.name, packed.scripts]).toEqual(['caribou', undefined]);
});

test('an empty folder is used, and a site is not named as one of its dependencies', async () => {
  const cwd = folderWith({ '.git/HEAD': 'mine', '.DS_Store': '' });
  expect((await make(cwd, '.')).stdout).toContain('To run it:\n\n  npm install');
  expect(readFileSync(join(cwd, '.git/HEAD'), 'utf8')).toBe('mine');
  const parent = folderWith();
  await make(parent, 'hono', '--framework', 'hono');
  expect(manifestIn(join(parent, 'hono')).name).toBe('hono-site');
});

test('a site for Workers is the Hono site, under a name that Cloudflare takes', async () => {
  const folder = join(folderWith(), `${'A'.repeat(62)} site`);
  await make(ROOT, folder, '--framework', 'workers');
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  expect(read('src/app.ts')).toBe(readFileSync(join(ROOT, 'starter/hono/src/app.ts'), 'utf8'));
  expect(readdirSync(join(folder, 'src'))).not.toContain('cross-site.ts');
  expect(read('.gitignore')).toMatch(/^node_modules.*^\.wrangler/ms);
  const config = JSON.parse(read('wrangler.jsonc'));
  expect([config.name, config.compatibility_flags]).toEqual(['a'.repeat(62), undefined]);
  // From this date Node's modules are on without a flag, and no test would show that the site needs none.
  expect(config.compatibility_date < '2026-08-04').toBe(true);
});

test('npx, in a clone, leaves the build alone', async () => {
  const { name, version, type, bin, scripts } = manifestIn(ROOT);
  const cwd = folderWith({
    'package.json': JSON.stringify({ name, version, type, bin, scripts }),
    'scripts/build.js': readFileSync(join(ROOT, 'scripts/build.js'), 'utf8'),
    'dist/cli/main.js': "#!/usr/bin/env node\nconsole.log('as built')",
  });
  const flags = ['--offline', '--yes', `--cache=${folderWith()}`];
  expect(await output('npx', [...flags, 'caribou'], { cwd })).toBe('as built\n');
});

test('anything that is there already is refused and left as it is', async () => {
  const cwd = folderWith({ 'hidden/.keep': '', 'full/package.json': 'mine', file: 'mine' });
  symlinkSync('nowhere', join(cwd, 'link'));
  const before = readdirSync(cwd, { recursive: true });
  for (const name of ['hidden', 'full', 'file', 'link', '.']) {
    const { status, stderr } = await make(cwd, name);
    expect([status, stderr]).toEqual([1, expect.stringContaining('so nothing was written')]);
  }
  expect((await make(cwd, 'site', '--framework', 'koa')).stderr).toContain(
    'express, fastify, hono',
  );
  expect(readdirSync(cwd, { recursive: true })).toEqual(before);
  expect(readFileSync(join(cwd, 'full/package.json'), 'utf8')).toBe('mine');
});

test('without npm it says so, and writes nothing', async () => {
  const cwd = folderWith();
  const main = join(ROOT, 'dist/cli/main.js');
  const { stderr } = await run(process.execPath, [main, 'new', 'site'], {
    cwd,
    env: { PATH: cwd },
  });
  expect(stderr).toContain('It needs npm');
  expect(existsSync(join(cwd, 'site'))).toBe(false);
});
