// The runtimes that this folder's package.json installs, for the tests and the benchmarks.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

const here = import.meta.dirname;

// Every Node claims .bin/node, so each is reached through its own package.
const PACKAGES = {
  node20: 'node20',
  node22: 'node22',
  node24: 'node24',
  node26: 'node',
  bun: 'bun',
};

// Node 22 is here only for its broken `registerHooks`, so it is not measured.
export const RUNTIME_NAMES = Object.keys(PACKAGES).filter((name) => name !== 'node22');

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The path of a runtime's program. Installs the runtimes unless it is there at the pinned version. */
export function programOf(runtime) {
  const name = PACKAGES[runtime];
  const folder = join(here, 'node_modules', name);
  const pinned = manifestIn(here).dependencies[name].split('@').at(-1);
  // npm prints to standard error here, since a caller's output may be a file.
  if (!existsSync(folder) || manifestIn(folder).version !== pinned)
    execFileSync('npm', ['ci', '--prefix', here], { stdio: ['ignore', 2, 2] });
  const { bin } = manifestIn(folder);
  return join(folder, bin.node ?? bin.bun);
}

/** Gives the exit status. The runtime leads the PATH, so a child started as `node` is the same Node. */
export function runOn(runtime, args, { env, ...options } = {}) {
  const program = programOf(runtime);
  const PATH = dirname(program) + delimiter + process.env.PATH;
  const { status, error } = spawnSync(program, args, {
    stdio: 'inherit',
    env: { ...process.env, DO_NOT_TRACK: '1', PATH, ...env },
    ...options,
  });
  if (error) throw error;
  return status ?? 1;
}
