import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/files.js';

const SOURCES = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => [name, readFileSync(join(ROOT, 'src', name), 'utf8')]);

/** The folders in the table of docs/architecture.md, top first. */
const LAYERS = [
  ...readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8').matchAll(/^\| `src\/([\w/]+)`/gm),
].map(([, folder]) => folder);

const layerOf = (file) => LAYERS.findIndex((folder) => file.startsWith(folder));

test('imports point down the list of folders, never back up', () => {
  const upward = SOURCES.flatMap(([file, text]) =>
    [...text.matchAll(/^(?:import|export) (?!type )[^;]*? from '(\.[^']+)';/gm)]
      .map(([, specifier]) => join(dirname(file), specifier))
      .filter((target) => target !== 'index.ts' && layerOf(target) < layerOf(file))
      .map((target) => `${file} > ${target}`),
  );
  expect(upward).toEqual([]);
  expect(SOURCES.filter(([file]) => layerOf(file) < 0).map(([file]) => file)).toEqual(['index.ts']);
});

test('only core/tape moves the position', () => {
  const moving = SOURCES.filter(([, text]) =>
    /\b(?:out|state)\.(?:end|origin|pinned|left|uncounted) *[-+]?=[^=]/.test(text),
  );
  expect(new Set(moving.map(([file]) => dirname(file)))).toEqual(new Set(['core/tape']));
});

test('no feature above the streams sees the output, or an offset in it', () => {
  const above = SOURCES.filter(([file]) => layerOf(file) < layerOf('stream/'));
  const seeing = above.filter(
    ([file, text]) => !file.startsWith('compiler') && /core\/tape\/|\bout\.end\b/.test(text),
  );
  expect(seeing.map(([file]) => file)).toEqual([]);
});

test.each(['stream', 'outlets', 'cache', 'forms'])(
  'no files of %s form a circle, of types either',
  (folder) => {
    const imports = new Map(
      SOURCES.filter(([file]) => dirname(file) === folder).map(([file, text]) => [
        file,
        [...text.matchAll(/ from '(\.\/[^']+)';/g)].map(([, specifier]) => join(folder, specifier)),
      ]),
    );
    // Takes away the files that import none of those left, until only circles remain.
    for (let left; left !== imports.size; ) {
      left = imports.size;
      for (const [file, targets] of imports)
        if (!targets.some((target) => imports.has(target))) imports.delete(file);
    }
    expect([...imports.keys()]).toEqual([]);
  },
);

test('the core names no feature above it', () => {
  const naming = SOURCES.filter(
    ([file, text]) =>
      /^core.(?!errors)/.test(file) && /outlet|fillForm|audit|session|recording/i.test(text),
  );
  expect(naming.map(([file]) => file)).toEqual([]);
});
