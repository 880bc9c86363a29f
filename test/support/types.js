import { join } from 'node:path';
import { projectWith, ROOT } from './files.js';
import { run } from './process.js';

/** Type-checks files as a user's project would, and gives each error as `file:line`. */
export async function typeErrors(files, { packages = [], options = {} } = {}) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    exactOptionalPropertyTypes: true,
    module: 'nodenext',
    target: 'es2023',
    types: [],
    ...options,
  };
  const cwd = projectWith(
    { ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) },
    packages,
  );
  const { stdout } = await run(join(ROOT, 'node_modules/.bin/tsc'), ['--pretty', 'false'], { cwd });
  const errors = new Map();
  for (const [text, file, line] of stdout.matchAll(/^(?:(.+?)\((\d+),\d+\): )?error .*/gm)) {
    errors.set(`${file}:${line}`, text);
  }
  return errors;
}

/** The lines of `source` that end in `// wrong`, as `file:line`. */
export function wrongLines(file, source) {
  return source
    .split('\n')
    .flatMap((text, index) => (text.endsWith('// wrong') ? `${file}:${index + 1}` : []));
}
