import { join } from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { render } from 'caribou';
import { compile } from 'caribou/compiler';
import caribou from 'caribou/unplugin';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import * as vite from 'vite';
import { describe, expect, test } from 'vitest';
import { thrown } from '../support/errors.js';
import { projectWith } from '../support/files.js';
import { output, run } from '../support/process.js';
import { evaluate } from './run.js';

const withTags = (code) => `import { p } from 'caribou/html';\n${code}`;

test.each([
  [
    'a renamed import',
    "import { p as para } from 'caribou/html'; export default () => para('x')",
    '<p>x</p>',
  ],
  [
    'a namespace',
    "import * as h from 'caribou/html'; export default () => h.var_('x')",
    '<var>x</var>',
  ],
  [
    'SVG',
    "import { feBlend } from 'caribou/svg'; export default () => feBlend()",
    '<feBlend></feBlend>',
  ],
  [
    'no semicolons',
    withTags("export default () => {\n const a = 'x' // note\n p(a)\n p(() => (\n p(a) ))\n}"),
    '<p>x</p><p><p>x</p></p>',
  ],
  [
    'its own $c names',
    withTags("const $c0 = 'x', $cout = 1; export default () => p($c0, $cout)"),
    '<p>x1</p>',
  ],
  ['text that ends a comment', withTags("export default () => p('*/ ${x}')"), '<p>*/ ${x}</p>'],
  [
    'a long fixed text',
    withTags(`export default () => p('${'😀<'.repeat(40_000)}')`),
    `<p>${'😀&lt;'.repeat(40_000)}</p>`,
  ],
  [
    'many empty pieces',
    withTags(
      `const e = ''; export default () => { for (let n = 0; n < 9; n++) p(\`${`\${e}${'x'.repeat(60)}`.repeat(300)}\`) }`,
    ),
    `<p>${'x'.repeat(18_000)}</p>`.repeat(9),
  ],
])('%s is compiled', (_, source, html) => {
  const { code } = compile(source, 'page.js');
  expect(code).toContain('caribou/internal/compiled');
  expect(render(evaluate(code))).toBe(html);
});

test('TypeScript stays TypeScript, and this stays this', () => {
  const source =
    withTags(`class Page<T> { constructor(private word: T) {} page(): void { p(() => { const w = this.word as string; p(w!) }) } }
    export default () => new Page('x').page()`);
  expect(render(evaluate(compile(source, 'page.ts').code, 'page.ts'))).toBe('<p><p>x</p></p>');
});

test.each([
  ['a parameter', 'function f(p) { p(1) }'],
  ['a later constant', 'function f() { p(1); const p = g; }'],
  ['a hoisted variable', 'function f() { p(1); { var p; } }'],
  ['a function', '{ p(1); function p() {} }'],
  ['a pattern', 'for (const { a: [p] } of all) p(1)'],
  ['a caught error', 'try {} catch (p) { p(1) }'],
  ['a function’s own name', 'const f = function p() { p(1) }'],
  ['a property', 'other.p(1)'],
  ['an await', 'async function f() { p(await x) }'],
  ['a spread', 'p(...all)'],
  ['a value', 'const printed = p(1)'],
])('%s is left alone', (_, code) => {
  expect(compile(withTags(code), 'page.js').code).toBe(withTags(code));
});

test('a hashbang and directives stay first', () => {
  expect(compile(`#!/usr/bin/env node\n'use server';\n${withTags('p()')}`, 'a.js').code).toMatch(
    /^#!.*\n'use server';\nimport/,
  );
});

test('a block is written once, and its expressions map to it', () => {
  const { code, map } = compile(withTags('p(() => {\n  p(needle);\n});'), 'page.js');
  const places = code
    .split('\n')
    .flatMap((text, index) =>
      [...text.matchAll(/needle/g)].map((match) =>
        originalPositionFor(new TraceMap(map), { line: index + 1, column: match.index }),
      ),
    );
  expect(places).toEqual([{ source: 'page.js', line: 3, column: 4, name: null }]);
});

test('a syntax error names its place', () => {
  expect(thrown(() => compile(withTags('p((;'), 'page.js')).message).toContain('page.js:2:4');
});

describe('in a project', () => {
  const cwd = projectWith({
    'page.js': withTags(`import { render } from 'caribou';
      export function page(item) {
        p({ id: 1 }, item.name);
      }
      console.log(render(() => page({ name: '<' })), String(page).includes('pen.'));`),
    'fails.js':
      "import { render } from 'caribou'; import { page } from './page.js'; render(() => page());",
    // The inner module runs first, and calls the outer one before that has started.
    'outer.js': withTags("import './inner.js'; export function early() { p('early'); }"),
    'inner.js':
      "import { render } from 'caribou'; import { early } from './outer.js'; console.log(render(early));",
  });
  const entry = join(cwd, 'page.js');
  const external = /^caribou/;
  const PRINTED = '<p id="1">&lt;</p> true\n';

  test.each([
    [
      'esbuild',
      (outfile) =>
        esbuild.build({
          entryPoints: [entry],
          outfile,
          bundle: true,
          format: 'esm',
          packages: 'external',
          plugins: [caribou.esbuild()],
        }),
    ],
    [
      'Rollup',
      async (file) =>
        (await rollup({ input: entry, external, plugins: [caribou.rollup()] })).write({ file }),
    ],
    [
      'Vite',
      (file) =>
        vite.build({
          root: cwd,
          configFile: false,
          logLevel: 'silent',
          plugins: [caribou.vite()],
          build: { ssr: entry, outDir: join(file, '..'), rollupOptions: { external } },
        }),
    ],
  ])('%s compiles it', async (name, bundle) => {
    const file = join(cwd, name, 'page.js');
    await bundle(file);
    expect(await output(process.execPath, [file], { cwd })).toBe(PRINTED);
  });

  test('caribou/register compiles it, and errors keep their place', async () => {
    const node = (file) => run(process.execPath, ['--import', 'caribou/register', file], { cwd });
    expect(await node('page.js')).toEqual({ status: 0, stdout: PRINTED, stderr: '' });
    expect((await node('fails.js')).stderr).toContain('page.js:4:27');
    expect((await node('outer.js')).stdout).toBe('<p>early</p>\n');
  });
});

test('a misspelt option is an error that names the near one', () => {
  expect(() => compile('', 'a.js', { jxs: true })).toThrow(/compile\(\) takes \{ jsx \}, not jxs/);
});
