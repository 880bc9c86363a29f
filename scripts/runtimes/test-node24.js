// Runs Caribou's and Varys's tests on Node 24. Arguments go to Vitest.
import { join } from 'node:path';
import { runOn } from './programs.js';

const root = join(import.meta.dirname, '../..');
const vitest = join(root, 'node_modules/vitest/vitest.mjs');

const projects = ['--project=caribou', '--project=varys'];
process.exitCode = runOn('node24', [vitest, 'run', ...projects, ...process.argv.slice(2)], {
  cwd: root,
});
