// Installs the packed package, and runs the application in app/ under each host.
// An argument picks the hosts whose names contain it.
import { deepStrictEqual, rejects } from 'node:assert';
import { execFile } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { HOSTS, pagesOf } from './hosts.js';
import { programOf } from './programs.js';

const here = import.meta.dirname;
const root = join(here, '../..');
const work = realpathSync(mkdtempSync(join(tmpdir(), 'caribou-hosts-')));
const LINKED = [
  [root, ['express', 'vite', 'vitest']],
  [here, ['@nestjs', '@babel', 'babel-jest']],
];
const programsIn = (folder, names) =>
  Object.fromEntries(names.map((name) => [name, join(folder, 'node_modules/.bin', name)]));
const PROGRAMS = {
  ...programsIn(root, ['tsc', 'tsx', 'vitest']),
  ...programsIn(here, ['bun', 'jest', 'workerd']),
  node: programOf('node26'),
  node22: programOf('node22'),
  ...programsIn(work, ['caribou']),
  // The project's own Node, which in CI is the oldest that it supports.
  node20: process.execPath,
};

async function run([command, ...args], cwd, variables = {}) {
  const env = { ...process.env, DO_NOT_TRACK: '1', NO_COLOR: '1', ...variables };
  return promisify(execFile)(command, args, { cwd, env, timeout: 120_000 });
}

/** Replaces the program's name with its path, and likewise Jest's or tsx's, where Node is given it. */
function commandOf(line) {
  return line
    .split(' ')
    .map((word, at) => (at === 0 || /^(?:jest|tsx)$/.test(word) ? PROGRAMS[word] : word));
}

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

async function install() {
  const pack = ['npm', 'pack', '--ignore-scripts', '--silent', root, join(here, 'app/basket')];
  const tarballs = (await run(pack, work)).stdout.trim().split('\n');
  write(work, { 'package.json': '{}' });
  await run(['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...tarballs], work);
  for (const [folder, names] of LINKED) {
    for (const name of names)
      symlinkSync(join(folder, 'node_modules', name), join(work, 'node_modules', name), 'junction');
  }
}

async function check(host, autoReload) {
  const cwd = mkdtempSync(join(work, 'app-'));
  if (!host.isEmpty) cpSync(join(here, 'app'), cwd, { recursive: true });
  rmSync(join(cwd, 'basket'), { recursive: true, force: true });
  write(cwd, { 'package.json': '{ "type": "module" }', ...host.files });
  for (const line of host.build ?? []) await run(commandOf(line), cwd);
  if (host.built) {
    for (const name of ['src', 'views/index/bou', 'views/index/page.bou'])
      rmSync(join(cwd, name), { recursive: true });
  }
  const running = run(commandOf(host.start), cwd, { AUTO_RELOAD: autoReload });
  if (host.error)
    return rejects(running, ({ stdout, stderr }) => (stdout + stderr).includes(host.error));
  const { stdout, stderr } = await running;
  deepStrictEqual((stdout + stderr).match(/(?<=page: )<.*/g), pagesOf(host, autoReload));
}

const queue = Object.entries(HOSTS)
  .filter(([name]) => name.includes(process.argv[2] ?? ''))
  .flatMap(([name, host]) =>
    (host.once || host.built ? ['off'] : ['off', 'on']).map((mode) => ({ name, host, mode })),
  )
  .values();

async function checkQueued() {
  for (const { name, host, mode } of queue) {
    const title = mode === 'on' ? `${name}, with autoReload` : name;
    try {
      await check(host, mode);
      console.log(`${title}: passed`);
    } catch (error) {
      console.error(`${title}: FAILED\n${error.message}\n${error.stdout ?? ''}`);
      process.exitCode = 1;
    }
  }
}

try {
  await install();
  await Promise.all([checkQueued(), checkQueued()]);
} finally {
  rmSync(work, { recursive: true, force: true });
}
