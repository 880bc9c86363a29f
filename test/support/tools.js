import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe } from 'vitest';

/** The first of the named programs that is on the PATH or in `folders`. */
export function findProgram(names, folders = []) {
  return [...process.env.PATH.split(delimiter), ...folders]
    .flatMap((folder) => [names].flat().map((name) => join(folder, name)))
    .find(existsSync);
}

/** A suite that needs a program. Without it the suite is skipped and says so, except in CI. */
export function describeWith(program, what, title, suite) {
  const isSkipped = !program && !process.env.CI;
  if (isSkipped) process.stderr.write(`Skipped "${title}": it needs ${what}.\n`);
  describe.skipIf(isSkipped)(title, suite);
}
