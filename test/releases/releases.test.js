// The examples of the last release's manual, which keep working. One that CHANGELOG.md gives a step
// for has had that step applied.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf, runExamples, typeErrorsIn } from '../support/examples.js';
import { ROOT } from '../support/files.js';

const RELEASE = 'test/releases/0.2.0';
const PAGES = readdirSync(join(ROOT, RELEASE), { recursive: true }).filter((name) =>
  name.endsWith('.md'),
);

const examplesIn = (page) =>
  JSON.stringify(blocksOf(page).map(({ language, code }) => [language, code]));
// Where today's page has the same examples, docs.test.js runs them.
const CHANGED = PAGES.filter(
  (page) => !existsSync(join(ROOT, page)) || examplesIn(page) !== examplesIn(join(RELEASE, page)),
);

for (const page of CHANGED)
  test(`the released examples in ${page} work`, () => runExamples(join(RELEASE, page)));

test('every released example in TypeScript compiles', async () => {
  expect(await typeErrorsIn(PAGES.map((page) => join(RELEASE, page)))).toEqual([]);
});
