import { join } from 'node:path';
import { ROOT } from '../support/files.js';
import { run } from '../support/process.js';

export const MAIN = join(ROOT, 'dist/cli/main.js');

/** Runs `caribou` with the words of `line`. */
export const caribou = (cwd, line, input) =>
  run(process.execPath, [MAIN, ...line.split(' ')], { cwd, input });
