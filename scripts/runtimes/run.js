// Builds the example's views, then runs the smoke suite on current Node, Bun and Deno.
import { execFileSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { programOf } from './programs.js';

const here = import.meta.dirname;
const root = join(here, '../..');
const RUNTIMES = {
  node: [],
  bun: ['run', '--no-install'],
  deno: ['run', '--no-lock', '--node-modules-dir=manual'],
};
const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
const run = (command, args) => String(execFileSync(command, args, { cwd: here, env })).trim();

const link = join(here, 'node_modules/caribou');
if (!existsSync(link)) symlinkSync(root, link, 'junction');
run(process.execPath, [
  join(root, 'dist/cli/main.js'),
  'build',
  join(root, 'examples/shop/views'),
  // The shop's server does not run here, so there is nothing to share these with.
  ...['money', 'orders', 'visits'].flatMap((name) => [
    '--copy',
    join(root, `examples/shop/lib/${name}.ts`),
  ]),
  '-o',
  'dist/views.js',
]);

for (const [name, args] of Object.entries(RUNTIMES)) {
  const program = name === 'node' ? programOf('node26') : join(here, 'node_modules/.bin', name);
  console.log(
    `${name} ${/[\d.]+/.exec(run(program, ['--version']))}: ${run(program, [...args, 'smoke.js'])}`,
  );
}
