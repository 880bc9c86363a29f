// Runs the examples in the manuals, as support/examples.js describes.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf, runExamples, typeErrorsIn } from './support/examples.js';
import { ROOT } from './support/files.js';

const inFolder = (folder) =>
  readdirSync(join(ROOT, folder)).flatMap((name) =>
    name.endsWith('.md') ? join(folder, name) : [],
  );
const PAGES = ['.', 'docs', 'varys', 'varys/docs'].flatMap(inFolder);

// The tutorial's steps are run, and its types checked, by starter/tutorial.test.js.
const MANUAL = PAGES.filter((page) => page !== join('docs', 'tutorial.md'));

const runnableIn = (page) =>
  blocksOf(page).filter(({ language }) => /^(?:tsx?|js|sh)$/.test(language));

for (const page of MANUAL.filter((each) => runnableIn(each).length > 0)) {
  test(`the examples in ${page} work`, () => runExamples(page));
}

test('every example in TypeScript compiles', async () => {
  expect(await typeErrorsIn(MANUAL)).toEqual([]);
});

/** As GitHub makes them from headings: punctuation is dropped, and spaces become hyphens. */
const anchorsIn = (file) =>
  Array.from(readFileSync(file, 'utf8').matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link leads to a file, and to a heading in it', () => {
  for (const page of PAGES) {
    for (const [link, path, anchor] of readFileSync(join(ROOT, page), 'utf8').matchAll(
      /\]\((?!https?:)([^)#]*)#?([^)]*)\)/g,
    )) {
      const target = join(ROOT, path ? join(dirname(page), path) : page);
      expect(existsSync(target), `${page}: ${link}`).toBe(true);
      if (anchor) expect(anchorsIn(target), `${page}: ${link}`).toContain(anchor);
    }
  }
});
