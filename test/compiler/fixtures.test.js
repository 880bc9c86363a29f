// Each folder holds a template, the code that it compiles to, and its page. `vitest -u` renews them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { render } from 'caribou';
import { compile } from 'caribou/compiler';
import { transformSync } from 'oxc-transform';
import { expect, test } from 'vitest';
import { projectWith } from '../support/files.js';
import { run } from '../support/process.js';
import { evaluate } from './run.js';

const FOLDER = join(import.meta.dirname, 'fixtures');

test.each(readdirSync(FOLDER))('%s compiles to code that can be read', async (name) => {
  const file = readdirSync(join(FOLDER, name)).find((each) => each.startsWith('template.'));
  const source = readFileSync(join(FOLDER, name, file), 'utf8');
  const { code } = compile(source, file);
  const html = render(evaluate(code));
  expect(html).toBe(render(evaluate(transformSync(file, source).code)));
  await expect(code).toMatchFileSnapshot(join(FOLDER, name, 'compiled.txt'));
  await expect(html).toMatchFileSnapshot(join(FOLDER, name, 'page.txt'));
});

test.each([
  "import * as runtime from 'caribou/internal/compiled/3'",
  "import * as runtime from 'caribou/internal/built-views/4'",
])('a module built for another version says to build it again: %s', async (code) => {
  const { stderr } = await run(process.execPath, ['old.js'], {
    cwd: projectWith({ 'old.js': code }),
  });
  expect(stderr).toContain('another version of Caribou. Build it again.');
});
