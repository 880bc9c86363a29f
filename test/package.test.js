import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { folderWith, ROOT } from './support/files.js';
import { output } from './support/process.js';

const USE = `console.log(render(() => p({ class: 'a' }, '<é>')))`;
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
let repository;

// A copy of the checkout, so that building it never disturbs the dist/ that other tests use.
beforeAll(async () => {
  repository = folderWith();
  const listed = execFileSync('git', ['ls-files', '-co', '--exclude-standard'], { cwd: ROOT });
  for (const file of String(listed).trim().split('\n')) {
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.org'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'copy']]) {
    await output('git', args, { cwd: repository });
  }
});

async function expectToRenderFrom(source) {
  const cwd = folderWith({
    'package.json': '{}',
    'use.mjs': `import { render } from 'caribou'; import { p } from 'caribou/html'; ${USE}`,
    'use.cjs': `const { render } = require('caribou'); const { p } = require('caribou/html'); ${USE}`,
  });
  await output('npm', [...INSTALL, source], { cwd });
  for (const file of ['use.mjs', 'use.cjs']) {
    expect(await output(process.execPath, [file], { cwd })).toBe('<p class="a">&lt;é&gt;</p>\n');
  }
  return cwd;
}

test('the packed package is clean, and renders through import and require', async () => {
  const folder = folderWith();
  cpSync(repository, folder, { recursive: true });
  cpSync(join(ROOT, 'dist'), join(folder, 'dist'), { recursive: true });
  await output('npm', ['pkg', 'delete', 'scripts'], { cwd: folder });
  await output('npm', ['pack'], { cwd: folder });
  const tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
  await output('npx', ['publint', '--strict', tarball], { cwd: ROOT });
  await output('npx', ['attw', '--profile', 'esm-only', tarball], { cwd: ROOT });
  await expectToRenderFrom(tarball);
}, 240_000);

// This install builds the package with every development dependency, which takes a while.
test.runIf(process.env.CI)(
  'the package installs from a git URL (in CI only)',
  () => expectToRenderFrom(`git+${pathToFileURL(repository)}`),
  900_000,
);

test('the core with ten tags bundles for any platform, without the features that it does not use', async () => {
  const contents = `export { attr, print, raw, render, renderBytes, trusted } from 'caribou';
    export { a, body, div, h1, head, html, img, li, p, ul } from 'caribou/html';`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    platform: 'neutral',
    bundle: true,
    minify: true,
    write: false,
  });
  expect(outputFiles[0].text).not.toMatch(/\beval\(|\bFunction\(|"marquee"|"video"/);
  expect(outputFiles[0].text).toContain('OUTSIDE_RENDER');
  expect(outputFiles[0].text).not.toMatch(/CANNOT_WAIT|UNKNOWN_TEMPLATE|\$caribou|myTag/);
});
