// The ways in which people run an application, and what each must print for the one in app/.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const VIEWS = readFileSync(join(import.meta.dirname, 'app/src/views.ts'), 'utf8');
const COMMONJS = {
  'package.json': '{ "type": "commonjs" }',
  'src/views.ts': VIEWS.replace('await ', ''),
};
const LENT = {
  'src/views.ts': VIEWS.replace(
    '({',
    '({ importModule: (file) => import(/* @vite-ignore */ file),',
  ),
};
const JEST_COMMONJS = `const options = {
  presets: ['@babel/preset-typescript'],
  plugins: ['@babel/plugin-transform-modules-commonjs'],
};
module.exports = { transform: { '[.][jt]s$': ['babel-jest', options] } };`;
const INIT = `import { loadViews } from 'caribou/views';
loadViews({ layout: 'main' }).then(async (views) => {
  const page: string = await views.render('index');
  console.log('page:', /<h1>.*<\\/h1>/.exec(page)?.[0]);
});`;

const APART = () => 'default 0';
const MOCKED = () => 'app mock';
const SHARED = (count) => `app ${count}`;

/** The view shows a context and a count from TypeScript, from JavaScript and from a package. */
export function pagesOf({ sees = [SHARED, SHARED, SHARED], pages }, autoReload) {
  const page = (count, draft) =>
    `<p>${sees.map((each) => `${each(count)}, `).join('')}${draft}</p>`;
  return pages ?? [page(1, 'first'), page(2, autoReload === 'on' ? 'second' : 'first')];
}

const VITEST = 'vitest run --globals --disableConsoleIntercept';
const BUILD_VIEWS = ['tsc', 'caribou build -o dist/views.js'];

/**
 * `build` and `start` are commands, and `files` replace those of the application. A host runs with
 * autoReload off and on, unless it runs `once`; one that is `built` runs with no views folder.
 */
export const HOSTS = {
  'tsx, ES modules': { start: 'tsx src/main.ts' },
  'tsx, CommonJS': { files: COMMONJS, start: 'tsx src/main.ts' },
  'plain Node 20': { start: 'node20 src/plain.js', sees: [APART, SHARED, SHARED] },
  'current Node': { start: 'node src/main.ts' },
  ...Object.fromEntries(
    ['node22', 'node22 tsx', 'node'].map((runner) => [
      `caribou/register and Express (${runner})`,
      { start: `${runner} --import caribou/register src/express.js`, once: true },
    ]),
  ),
  Bun: { start: 'bun run --no-install src/main.ts' },
  Vitest: { files: LENT, start: `${VITEST} test/page` },
  'Vitest, mocks': {
    files: LENT,
    start: `${VITEST} test/vitest-mocks`,
    sees: [MOCKED, SHARED, MOCKED],
    once: true,
  },
  'Vitest, no importModule': {
    start: `${VITEST} test/page`,
    error: 'Pass importModule',
    once: true,
  },
  'Vite, ssrLoadModule': { files: LENT, start: 'node20 vite-ssr.js' },
  'Vite, module runner': { files: LENT, start: 'node20 vite-ssr.js runner' },
  'Jest, ES modules': { start: 'node20 --experimental-vm-modules jest test/page' },
  'Jest, CommonJS': {
    files: { ...COMMONJS, 'jest.config.js': JEST_COMMONJS },
    start: 'node --experimental-vm-modules jest test/page',
  },
  'tsc, ES modules': { build: ['tsc'], start: 'node20 dist/main.js' },
  'tsc, CommonJS': { files: COMMONJS, build: ['tsc'], start: 'node20 dist/main.js' },
  NestJS: { files: COMMONJS, build: ['tsc'], start: 'node dist/nest.js' },
  'tsc and caribou build, ES modules': {
    build: BUILD_VIEWS,
    start: 'node20 dist/main.js',
    built: true,
  },
  'tsc and caribou build, CommonJS': {
    files: COMMONJS,
    build: BUILD_VIEWS,
    start: 'node20 dist/main.js',
    built: true,
  },
  'Vite build': {
    build: ['node20 bundle.js vite src/main.ts'],
    start: 'node20 dist/main.js',
    built: true,
  },
  Workers: {
    build: ['node20 bundle.js esbuild src/worker.ts'],
    start: 'workerd test worker.capnp',
    built: true,
  },
  ...Object.fromEntries(
    ['module', 'commonjs'].map((type) => [
      `caribou init, then tsx (${type})`,
      {
        isEmpty: true,
        files: { 'package.json': JSON.stringify({ type }), 'app.ts': INIT },
        build: ['caribou init'],
        start: 'tsx app.ts',
        pages: ['<h1>Hello, world!</h1>'],
        once: true,
      },
    ]),
  ),
};
