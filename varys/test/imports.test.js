import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

// Sources stand in for dist/, since npm may prepare Varys before it has built Caribou.
test("each of Varys's aliases is the source of a public entry of Caribou", () => {
  const { exports } = JSON.parse(read('../../package.json'));
  const { paths } = JSON.parse(read('../tsconfig.json')).compilerOptions;
  for (const [name, [source]] of Object.entries(paths)) {
    expect(name).not.toContain('internal');
    expect(exports[name.replace('caribou', '.')]).toBe(
      source.replace('../src', './dist').replace(/\.ts$/, '.js'),
    );
  }
});

test('no relative import leaves the package', () => {
  const root = new URL('../', import.meta.url).href;
  const files = readdirSync(new URL('src', root), { recursive: true });
  const outside = files
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      [...read(`../src/${file}`).matchAll(/(?:from |import\()'(\.[^']*)'/g)].map(
        ([, specifier]) => new URL(specifier, `${root}src/${file}`).href,
      ),
    )
    .filter((url) => !url.startsWith(root));
  expect(outside).toEqual([]);
});
