// Time to the first page in a fresh process: importing the engine, loading views and one render.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { alternate } from './lib/load.js';
import { formatNumber, formatTable } from './lib/table.js';

const ENGINES = ['caribou-compiled', 'caribou', 'caribou-built', 'pug', 'eta'];
const ROUNDS = 7;
const options = { cwd: import.meta.dirname, env: { ...process.env, NODE_ENV: 'production' } };
const node = (...args) => execFileSync(process.execPath, args, options);

const command = join(import.meta.dirname, '..', 'dist', 'cli', 'main.js');
node(command, 'build', 'engines/caribou/views', '-o', 'build/views.js');

const tasks = ENGINES.map((name) => [name, () => Number(node('first-render/probe.js', name))]);
const times = await alternate(Object.fromEntries(tasks), ROUNDS);
console.log(`The large view, without Node's own start. Medians of ${ROUNDS} processes.\n`);
console.log(
  formatTable([
    ['', ...ENGINES],
    ['first render, ms', ...Object.values(times).map((time) => formatNumber(time))],
  ]),
);
