import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/files.js';
import { run } from '../support/process.js';
import { wrongLines } from '../support/types.js';

export const COMPILERS = ['typescript5', 'typescript6', 'typescript'];

export const tsconfig = (compilerOptions = {}, include = ['src', '.caribou/*.d.ts']) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      exactOptionalPropertyTypes: true,
      module: 'nodenext',
      target: 'es2023',
      types: [],
      skipLibCheck: true,
      ...compilerOptions,
    },
    include,
  });

/** What the project's tsc prints. */
export async function tsc(cwd, compiler = 'typescript', ...args) {
  const main = join(ROOT, 'node_modules', compiler, 'bin/tsc');
  const { stdout, stderr } = await run(process.execPath, [main, '--pretty', 'false', ...args], {
    cwd,
  });
  return stdout + stderr;
}

/** Expects an error on each line of `files` that is marked as wrong, and on no other. */
export function expectWrongLines(output, files) {
  const places = [...output.matchAll(/^(?:(.+?)\((\d+),\d+\): )?error /gm)];
  expect([...new Set(places.map(([, file, line]) => `${file}:${line}`))].sort(), output).toEqual(
    Object.entries(files)
      .flatMap(([file, source]) => wrongLines(file, source))
      .sort(),
  );
}

export const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();
